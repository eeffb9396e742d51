import type { JSX } from 'preact';
import type { Edges } from '../../server/box-resources.js';
import { clipped, frequencyUnit, tidy } from './edges.js';

interface BoxFieldsProps {
  readonly box: Edges;
  readonly whole: Edges;
  readonly centreHz: number;
  readonly change: (box: Edges) => void;
}

/** The edges of a box, as the axes give them. */
export function BoxFields({ box, whole, centreHz, change }: BoxFieldsProps): JSX.Element {
  const unit = frequencyUnit(centreHz, whole);
  const field = (edge: keyof Edges, label: string, origin = 0, scale = 1): JSX.Element => (
    <label class="field">
      <small>{label}</small>
      <input
        type="number"
        step="any"
        value={tidy((origin + box[edge]) / scale)}
        onChange={({ currentTarget: { valueAsNumber: typed } }) =>
          change(
            clipped({ ...box, [edge]: Number.isNaN(typed) ? whole[edge] : typed * scale - origin }, whole),
          )
        }
      />
    </label>
  );
  return (
    <div class="edges">
      {field('lowHz', `Low (${unit.name})`, centreHz, unit.hertz)}
      {field('highHz', `High (${unit.name})`, centreHz, unit.hertz)}
      {field('startSeconds', 'Start (s)')}
      {field('endSeconds', 'End (s)')}
    </div>
  );
}
