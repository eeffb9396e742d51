// One recording's spectrogram, and what can be done with a box on it.
import type { JSX, TargetedSubmitEvent } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Recording, Spectrogram } from '../../client/index.js';
import type { Edges } from '../../server/box-resources.js';
import { formatFrequency, parseFrequencyHz } from '../../support/frequency.js';
import { attempt, explain } from '../daemon/actions.js';
import { client } from '../daemon/connection.js';
import { formatRate } from '../format.js';
import { Panel } from '../widgets/panel.js';
import { BoxFields } from './box-fields.js';
import { CutButtons } from './cut-buttons.js';
import { clamp, hasArea, widened } from './edges.js';
import { SpectrogramPlot } from './spectrogram-plot.js';

const MOST_STEPS = 2048;
/** Of the plot's container, what its axes take. */
const AXES_PIXELS = { width: 98, height: 32 };

export function Browser({ name }: { name: string }): JSX.Element {
  const [recording, setRecording] = useState<Recording>();
  const [fault, setFault] = useState<string>();
  useEffect(
    () => void client.recordings.get(name).then(setRecording, (error) => setFault(explain(error))),
    [],
  );
  if (recording?.sampleRateHz)
    return <Explorer {...recording} name={name} sampleRateHz={recording.sampleRateHz} />;
  const takeRate = (event: TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const typed = String(new FormData(event.currentTarget).get('rate'));
    void attempt(async () =>
      setRecording(recording && { ...recording, sampleRateHz: parseFrequencyHz(typed) }),
    );
  };
  return (
    <Panel title={name} tools={<a href="#recordings">All recordings</a>}>
      {fault !== undefined && <p class="fault">{fault}</p>}
      {recording && (
        <form class="row" onSubmit={takeRate}>
          <span class="hint">This file does not tell its sample rate.</span>
          <input name="rate" aria-label="Sample rate" placeholder="1.92M" required />
          <button class="primary">Browse</button>
        </form>
      )}
    </Panel>
  );
}

function Explorer({
  name,
  samples,
  sampleRateHz,
  frequencyHz,
}: Recording & { sampleRateHz: number }): JSX.Element {
  const [whole] = useState<Edges>({
    startSeconds: 0,
    endSeconds: samples / sampleRateHz,
    lowHz: -sampleRateHz / 2,
    highHz: sampleRateHz / 2,
  });
  const [view, setView] = useState(whole);
  const [box, setBox] = useState<Edges>();
  const [plot, setPlot] = useState<SpectrogramPlot>();
  const [shown, setShown] = useState<{ view: Edges; spectrogram?: Spectrogram; fault?: string }>();
  const container = useRef<HTMLDivElement>(null);
  const centreHz = frequencyHz ?? 0;

  useEffect(() => {
    const made = new SpectrogramPlot(container.current as HTMLElement, whole, centreHz, setBox);
    setPlot(made);
    return () => made.close();
  }, []);
  useEffect(() => {
    const { clientWidth, clientHeight } = container.current as HTMLElement;
    const rows = clamp(clientHeight - AXES_PIXELS.height, 1, MOST_STEPS);
    const columns = clamp(clientWidth - AXES_PIXELS.width, 1, MOST_STEPS);
    const request = new AbortController();
    client.recordings.spectrogram(name, { ...view, sampleRateHz, rows, columns }, request.signal).then(
      (spectrogram) => setShown({ view, spectrogram }),
      (error) => request.signal.aborted || setShown((last) => ({ ...last, view, fault: explain(error) })),
    );
    return () => request.abort();
  }, [view]);
  const spectrogram = shown?.spectrogram;
  useLayoutEffect(() => spectrogram && plot?.show(spectrogram), [plot, spectrogram]);
  useLayoutEffect(() => plot?.showBox(box), [plot, spectrogram, box]);

  const chosen = box && hasArea(box) ? box : undefined;
  const isWhole = JSON.stringify(view) === JSON.stringify(whole);
  const zoomToBox = (): void => {
    setView(chosen ?? view);
    setBox(undefined);
  };
  const tools = (
    <>
      <div class="group">
        <button type="button" disabled={isWhole} onClick={() => setView(widened(view, whole))}>
          Zoom out
        </button>
        <button type="button" disabled={isWhole} onClick={() => setView(whole)}>
          Reset
        </button>
      </div>
      <a href="#recordings">All recordings</a>
    </>
  );
  return (
    <Panel title={name} class="browser" tools={tools}>
      <p class="readouts">
        <span>
          {frequencyHz === undefined ? 'Centre not known' : `Centre ${formatFrequency(frequencyHz)}`} ·{' '}
          {formatFrequency(sampleRateHz, 'S/s')}
          {spectrogram && ` · bins of ${formatRate(sampleRateHz / spectrogram.windowSamples, 'Hz')}`}
        </span>
        <span class="cursor">{plot?.cursor}</span>
      </p>
      <div
        ref={container}
        class="plot"
        role="img"
        aria-label="Spectrogram"
        aria-busy={shown?.view !== view}
      />
      <div class="row box-tools">
        <BoxFields box={box ?? view} whole={whole} centreHz={centreHz} change={setBox} />
        <button type="button" disabled={!chosen} onClick={zoomToBox}>
          Zoom to box
        </button>
        <CutButtons name={name} box={chosen && { ...chosen, sampleRateHz }} />
      </div>
      <Remarks box={box} coverage={spectrogram?.coverage} fault={shown?.fault} />
    </Panel>
  );
}

function Remarks({
  box,
  coverage = 1,
  fault,
}: {
  box?: Edges;
  coverage?: number;
  fault?: string;
}): JSX.Element {
  return (
    <div role="status">
      {fault !== undefined && <p class="fault">{fault}</p>}
      {coverage < 1 && (
        <p class="caution">
          Only {Math.min(99, Number((100 * coverage).toPrecision(2)))}% of this time was looked at, so a brief
          signal may be missing. Zoom in to see all of it.
        </p>
      )}
      {box && !hasArea(box) ? (
        <p class="caution">The box is empty: low must be under high, and the start before the end.</p>
      ) : (
        <p class="hint">Drag a box, or type its edges. This recording is never changed.</p>
      )}
    </div>
  );
}
