import type { Client, Pipeline } from '../../src/client/index.js';
import { blocksOf, verdict } from '../figures.js';
import type { Verdict } from '../verdicts.js';
import { comesTrue } from './patience.js';

/** The ends of a run are seen through the API, and so only roughly. It is well under any freeze. */
const CLOCK_TOLERANCE_SECONDS = 0.5;
const CENTRE_HZ = 915e6;

/**
 * Accounts for the samples of every run of the pipeline `receive`, from three sources that know nothing of each
 * other: the radio's time stamps, the auditor's own count, and the counters that the API shows.
 */
export class Ledger {
  private readonly totals = { runs: 0, made: 0, delivered: 0, lost: 0, slippedSeconds: 0 };
  private readonly discrepancies: string[] = [];
  private worstClockSeconds = 0;
  private retunes = 0;
  private opened = { ms: 0, samples: 0, slippedSeconds: 0 };

  constructor(private readonly client: Client) {}

  /** The radio stamps the first chunk at the new frequency. Gives the status once the auditor has met that. */
  async retune(): Promise<Pipeline> {
    const frequencyHz = CENTRE_HZ + 1e3 * (1 + (this.retunes++ % 1000));
    await this.client.radios.change('air', { frequencyHz });
    const hasArrived = async (): Promise<boolean> =>
      blocksOf([await this.status()], 'auditor')[0].gauges.frequencyHz === frequencyHz;
    if (!(await comesTrue(hasArrived))) this.discrepancies.push('a retune was never tagged');
    return this.status();
  }

  /** To be called when a run has started. */
  async open(): Promise<void> {
    const status = await this.retune();
    const { slippedSeconds } = blocksOf([status], 'radio-source')[0].counters;
    const samples = blocksOf([status], 'auditor')[0].gauges.made;
    this.opened = { ms: performance.now(), samples, slippedSeconds };
  }

  /** To be called before a run ends. */
  async close(): Promise<void> {
    let status = await this.retune();
    const seconds = (performance.now() - this.opened.ms) / 1000;
    const [stamped] = blocksOf([status], 'auditor');
    const { slippedSeconds } = blocksOf([status], 'radio-source')[0].counters;
    const { sampleRateHz = NaN } = status.connections[0];
    const airSeconds = (stamped.gauges.made - this.opened.samples) / sampleRateHz;
    const clockSeconds = seconds - airSeconds - (slippedSeconds - this.opened.slippedSeconds);
    this.worstClockSeconds = Math.max(this.worstClockSeconds, Math.abs(clockSeconds));

    // A status is read while samples flow, so one that falls in a new overrun does not add up. A later one must.
    await comesTrue(async () => discrepanciesIn((status = await this.status())).length === 0);
    this.discrepancies.push(...discrepanciesIn(status));
    const { made, delivered } = blocksOf([status], 'auditor')[0].gauges;
    const { totals } = this;
    totals.runs++;
    totals.made += made;
    totals.delivered += delivered;
    totals.lost += blocksOf([status], 'radio-source')[0].counters.lostSamples;
    totals.slippedSeconds += slippedSeconds;
  }

  verdicts(): Verdict[] {
    const { runs, made, delivered, lost, slippedSeconds } = this.totals;
    const { discrepancies, worstClockSeconds } = this;
    return [
      verdict(
        `Samples of ${runs} runs`,
        `${made} made, ${delivered} delivered, ${lost} counted as lost`,
        'exact, and some lost',
        made === delivered + lost && lost > 0,
      ),
      verdict(
        'Discrepancies',
        discrepancies.slice(0, 3).join('; ') || 'none',
        'none',
        discrepancies.length === 0,
      ),
      verdict(
        "The radio's clock against ours",
        `${slippedSeconds.toFixed(1)} s counted as slipped; ${worstClockSeconds.toFixed(2)} s off in the worst run`,
        `within ${CLOCK_TOLERANCE_SECONDS} s`,
        worstClockSeconds < CLOCK_TOLERANCE_SECONDS,
      ),
    ];
  }

  private status(): Promise<Pipeline> {
    return this.client.pipelines.get('receive');
  }
}

function discrepanciesIn(status: Pipeline): string[] {
  const [[source], [auditor]] = ['radio-source', 'auditor'].map((type) => blocksOf([status], type));
  const { lostSamples, overruns } = source.counters;
  const { missing, delivered } = auditor.gauges;
  const { unaccountedSamples } = auditor.counters;
  const readers = status.connections.filter(({ from }) => from.block === source.name);
  return [
    unaccountedSamples !== 0 && `${unaccountedSamples} samples were neither delivered nor tagged`,
    lostSamples !== missing && `${lostSamples} samples were counted as lost, but ${missing} tagged`,
    overruns !== auditor.gaps && `${overruns} overruns left ${auditor.gaps} gaps`,
    ...readers.map(
      ({ to, items, dropped }) =>
        (items + dropped < delivered || items + dropped > source.itemsOut) &&
        `${to.block} took ${items} and dropped ${dropped} of ${delivered} to ${source.itemsOut} samples`,
    ),
  ].filter((text) => text !== false);
}
