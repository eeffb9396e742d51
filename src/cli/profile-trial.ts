// What `waveloom compare` puts each profile through. Everything but the speeds is seeded.
import { measureThroughput } from '../benchmarks/harness.js';
import type { Profile } from '../config/profiles.js';
import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { mapQam } from '../dsp/qam.js';
import { Random } from '../dsp/random.js';
import { parseMcs } from '../link/mcs.js';
import { createReceiver, createTransmitter, linkOf } from '../link/packet-link.js';
import { allocationOf } from '../measure/allocation.js';
import type { Band } from '../measure/bandwidth.js';
import { EmissionMeter } from '../measure/emission.js';
import type { ErrorReading } from '../measure/error-vector.js';
import { ModulationErrorMeter } from '../measure/modulation-error.js';
import { PaprMeter } from '../measure/papr.js';
import type { PowerSpectrum } from '../measure/power-spectrum.js';
import { inContext } from '../support/errors.js';
import { SymbolModulator } from '../waveforms/symbol-modulator.js';
import type { AnyWaveform } from '../waveforms/registry.js';
import { signalFigures, type SignalFigures } from './figures.js';

export const TRIAL_MCS = parseMcs('16qam-1/2');
export const TRIAL_PACKET_BYTES = 1500;

const LEAST_SAMPLES = 1 << 21;
const LEAST_AVERAGES = 200;
const ERROR_BLOCKS = 280;
const TIMED_SAMPLES = 1 << 16;
const TIMED_SECONDS = 0.4;

/** Million samples per CPU second, between packets and samples. */
interface Speeds {
  readonly txMsps: number;
  readonly rxMsps: number;
}

export interface TrialFigures extends SignalFigures, Speeds {
  readonly name: string;
  readonly sampleRate: number;
  readonly occupiedBandwidthHz: number;
  readonly latencySeconds: number;
}

export interface Trial {
  readonly figures: TrialFigures;
  readonly spectrum: PowerSpectrum;
  readonly allocation: Band;
  readonly followsMcs: boolean;
}

export function tryProfiles(
  profiles: readonly Profile[],
  onProgress: (done: number, total: number) => void,
): Trial[] {
  let done = 0;
  const forEach = <T>(work: (profile: Profile, index: number) => T): T[] =>
    profiles.map((profile, index) => {
      onProgress(done++, 2 * profiles.length);
      return inContext(profile.name, () => work(profile, index));
    });
  // Timing all of them twice keeps the compiler's warming up from counting against the first.
  const earlier = forEach(speedsOf);
  return forEach((profile, index) => {
    const { txMsps, rxMsps } = speedsOf(profile);
    return tryProfile(profile, {
      txMsps: Math.max(txMsps, earlier[index].txMsps),
      rxMsps: Math.max(rxMsps, earlier[index].rxMsps),
    });
  });
}

function tryProfile(profile: Profile, speeds: Speeds): Trial {
  const { name, waveform } = profile;
  const allocation = allocationOf(waveform);
  const emission = new EmissionMeter(waveform.sampleRateHz, allocation);
  const papr = new PaprMeter();
  const sendFrame = frameSender(profile);
  for (let sent = 0; sent < LEAST_SAMPLES || emission.averages < LEAST_AVERAGES;) {
    sent += sendFrame((samples) => {
      emission.push(samples);
      papr.push(samples);
    });
  }
  const reading = emission.read();
  const link = linkOf(profile);
  const figures = {
    name,
    sampleRate: waveform.sampleRateHz,
    occupiedBandwidthHz: waveform.occupiedBandwidthHz,
    ...signalFigures(reading, papr, loopbackErrors(waveform)),
    latencySeconds: link.latencySeconds(),
    ...speeds,
  };
  return { figures, spectrum: reading.spectrum, allocation, followsMcs: link.followsMcs };
}

/** Each call of the result sends one more frame, and returns its length. */
function frameSender(profile: Profile): (emit: (samples: Float32Array) => void) => number {
  const transmitter = createTransmitter(profile);
  // The sequence number selects the scrambling, so one payload gives different frames.
  const payload = new Random(1).bytes(TRIAL_PACKET_BYTES);
  return (emit) => {
    let count = 0;
    transmitter.transmit(payload, TRIAL_MCS, (samples) => {
      count += complexCount(samples);
      emit(samples);
    });
    return count;
  };
}

/** The error that the waveform itself makes, with no channel and no estimation. */
function loopbackErrors(waveform: AnyWaveform): ErrorReading {
  const symbols = allocateComplex(ERROR_BLOCKS * waveform.symbolsPerBlock);
  mapQam('16qam', new Random(2).bits(2 * symbols.length), symbols);
  let unread = symbols;
  const meter = new ModulationErrorMeter(waveform, (out) => {
    const part = complexView(unread, 0, complexCount(out));
    out.set(part);
    unread = unread.subarray(part.length);
    return complexCount(part);
  });
  const modulator = new SymbolModulator(waveform, (samples) => meter.push(samples));
  modulator.push(symbols);
  modulator.finish();
  return meter.errors.read();
}

function speedsOf(profile: Profile): Speeds {
  const sendFrame = frameSender(profile);
  return { txMsps: speedOf(() => sendFrame(() => {})), rxMsps: receiveSpeed(profile) };
}

/** NaN if the link does not work, since giving up on a frame is quicker than decoding it. */
function receiveSpeed(profile: Profile): number {
  const sendFrame = frameSender(profile);
  const chunks: Float32Array[] = [];
  let count = 0;
  while (count < TIMED_SAMPLES) count += sendFrame((samples) => chunks.push(samples.slice()));
  const receiver = createReceiver(profile, () => {});
  const speed = speedOf(() => {
    for (const chunk of chunks) receiver.push(chunk);
    return count;
  });
  receiver.flush();
  return receiver.statistics.packets > 0 ? speed : NaN;
}

function speedOf(work: () => number): number {
  return measureThroughput(work, TIMED_SECONDS);
}
