// The link that the benchmarks of the daemon put through the simulated radio.
import type { PipelineDescription } from '../src/client/index.js';

type Block = PipelineDescription['blocks'][number];

export const LINK_PROFILE = 'ofdm-20mhz';
export const LINK_RATE_HZ = 30.72e6;

export interface Scene {
  readonly radios: { name: string; driver: string }[];
  readonly pipelines: { name: string; blocks: Block[] }[];
}

interface LinkOptions {
  readonly source: Block;
  readonly sink: Block;
  readonly mcs: string;
  readonly profile?: string;
  readonly sampleRateHz?: number;
}

/** The two ends have a worker each. */
export function simulatedLink(options: LinkOptions): Scene {
  const { source, sink, mcs, profile = LINK_PROFILE, sampleRateHz = LINK_RATE_HZ } = options;
  const channel = { noiseDbfs: -35, frequencyOffsetHz: 20e3 };
  const air = { name: 'air', driver: 'simulated', sampleRateHz, channel };
  const transmit = [source, { type: 'link-transmitter', profile, mcs }, { type: 'radio-sink', radio: 'air' }];
  const receive = [{ type: 'radio-source', radio: 'air' }, { type: 'link-receiver', profile }, sink];
  return {
    radios: [air],
    pipelines: [
      { name: 'receive', blocks: receive },
      { name: 'transmit', blocks: transmit },
    ],
  };
}

/** Frames back to back. */
export function loadedLink(packetBytes: number, profile?: string, sampleRateHz?: number): Scene {
  const [source, sink] = [{ type: 'packet-generator', packetBytes }, { type: 'packet-counter' }];
  return simulatedLink({ source, sink, mcs: '64qam-3/4', profile, sampleRateHz });
}
