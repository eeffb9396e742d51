import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { rateOf, type Site } from '../daemon/activity.js';
import { catalogue, client } from '../daemon/connection.js';
import { useTopic } from '../daemon/hooks.js';
import { addressOf, hearAlike, keyOf } from '../daemon/sites.js';
import { formatFixed } from '../format.js';
import { chosenLink } from '../links/links.js';
import { Select, SettingSelect } from '../widgets/controls.js';
import { Panel } from '../widgets/panel.js';
import type { Analyser } from './analyser.js';
import { SpectrumDisplay } from './display.js';
import { useLabels } from './labels.js';
import { chosenSpectrumKey, spectra, spectrumTypes } from './sources.js';

interface Command {
  readonly label: string;
  readonly key: string;
  /** What its button shows, if it has one. */
  readonly face?: string;
  readonly run: (analyser: Analyser) => void;
}

const MOST_FRAMES_PER_SECOND = 60;
const AVERAGES = [1, 4, 16, 64].map((frames): [string, string] => [
  String(frames),
  frames > 1 ? `Average ${frames}` : 'No average',
]);
const COMMANDS: readonly Command[] = [
  { label: 'Mark the next peak', key: 'p', face: 'Peak', run: (analyser) => analyser.markPeak() },
  { label: 'Clear the markers', key: 'c', face: 'Clear', run: (analyser) => analyser.clearMarkers() },
  { label: 'Zoom in', key: '+', face: '+', run: (analyser) => analyser.zoom(2) },
  { label: 'Zoom out', key: '-', face: '−', run: (analyser) => analyser.zoom(0.5) },
  {
    label: 'Show the full span',
    key: '0',
    face: 'Full',
    run: (analyser) => analyser.show(analyser.axis.whole),
  },
  { label: 'Pan down', key: 'ArrowLeft', run: (analyser) => analyser.pan(-0.1) },
  { label: 'Pan up', key: 'ArrowRight', run: (analyser) => analyser.pan(0.1) },
];

export function SpectrumPanel({ source }: { source: Site }): JSX.Element {
  const [traceBox, waterfallBox] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [display, setDisplay] = useState<SpectrumDisplay>();
  const [averagedFrames, setAveragedFrames] = useState(16);
  const [holdsPeaks, setHoldsPeaks] = useState(false);
  const [maskName, setMaskName] = useState('');
  const { masks } = catalogue.value;
  const limits = masks.find(({ name }) => name === maskName);
  const link = chosenLink.value;
  const settings = {
    averagedFrames,
    holdsPeaks,
    framesPerSecond: Math.min(framesPerSecondOf(source), MOST_FRAMES_PER_SECOND),
    labels: useLabels(source),
    mask: limits && { limits, offsetHz: link && hearAlike(link.receiver, source) ? link.offsetHz : 0 },
    offsetsHz: source.block.offsetsHz,
  };
  if (display) display.settings = settings;

  useEffect(() => {
    const made = new SpectrumDisplay(
      traceBox.current as HTMLElement,
      waterfallBox.current as HTMLElement,
      settings,
    );
    setDisplay(made);
    return () => made.close();
  }, [keyOf(source), source.block.type]);
  useTopic('spectrum', { ...addressOf(source), framesPerSecond: MOST_FRAMES_PER_SECOND }, (frame) =>
    display?.add(frame),
  );

  const togglePeaks = (): void => {
    display?.act(({ traces }) => traces.resetPeaks());
    setHoldsPeaks(!holdsPeaks);
  };
  const pressKey = (event: KeyboardEvent): void => {
    const command = COMMANDS.find(({ key }) => key === event.key);
    if (!command || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    display?.act(command.run);
  };
  const tools = (
    <>
      <SourceChoice source={source} />
      <Select
        label="Averaging"
        value={String(averagedFrames)}
        options={AVERAGES}
        choose={(frames) => setAveragedFrames(Number(frames))}
      />
      <Select
        label="Mask"
        value={maskName}
        options={[['', 'No mask'], ...masks.map(({ name }) => name)]}
        choose={setMaskName}
      />
      <button type="button" aria-pressed={holdsPeaks} onClick={togglePeaks}>
        Peak hold
      </button>
      <span class="group">
        {COMMANDS.filter(({ face }) => face).map(({ label, key, face, run }) => (
          <button
            key={key}
            type="button"
            aria-label={label}
            title={`${label} (${key})`}
            onClick={() => display?.act(run)}
          >
            {face}
          </button>
        ))}
      </span>
    </>
  );
  return (
    <Panel title="Spectrum" class="spectrum" tools={tools}>
      {display && <Readouts display={display} />}
      <div
        class="plots"
        role="application"
        tabIndex={0}
        aria-label="Power in dBFS against frequency, and over time. Plus and minus zoom, the arrows pan, P marks a peak."
        aria-description={settings.labels.map(({ text }) => text).join(', ')}
        onKeyDown={pressKey}
      >
        <div ref={traceBox} class="plot trace" />
        <div ref={waterfallBox} class="plot waterfall" />
      </div>
    </Panel>
  );
}

/** A user's own block need not have the setting. */
function framesPerSecondOf(source: Site): number {
  return (
    Number(source.block.settings.framesPerSecond) ||
    Math.round(rateOf(source, ({ itemsOut }) => itemsOut)) ||
    1
  );
}

function SourceChoice({ source }: { source: Site }): JSX.Element {
  const { pipeline, block } = source;
  // Of the settings, only the frame rate is common to all types.
  const { framesPerSecond, ...own } = block.settings;
  const cleared = Object.fromEntries(Object.keys(own).map((key) => [key, null]));
  const changeType = (type: string): Promise<unknown> =>
    client.pipelines.changeBlocks(pipeline.name, { [block.name]: { ...cleared, type } });
  return (
    <>
      {spectra.value.length > 1 && (
        <Select
          label="Source"
          value={keyOf(source)}
          options={spectra.value.map(keyOf)}
          choose={(key) => (chosenSpectrumKey.value = key)}
        />
      )}
      <SettingSelect
        key={keyOf(source)}
        label="Mode"
        value={block.type}
        options={spectrumTypes.value}
        change={changeType}
      />
    </>
  );
}

/** A component of its own, since it changes with every frame. */
function Readouts({ display }: { display: SpectrumDisplay }): JSX.Element {
  const { tuning, cursor, markers, maskMarginDb } = display.readout.value;
  return (
    <p class="readouts">
      <span class="tuning">{tuning}</span>
      {markers.map((text, index) => (
        <span key={index} class="marker">
          {text}
        </span>
      ))}
      {maskMarginDb !== undefined && (
        <span class={maskMarginDb < 0 ? 'fault' : 'marker'}>
          Mask margin {formatFixed(maskMarginDb, 'dB')}
        </span>
      )}
      <span class="cursor">{cursor}</span>
    </p>
  );
}
