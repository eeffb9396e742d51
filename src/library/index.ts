// The entry point `waveloom`. All that is named here is promised for every later release (docs/library.md).
export { builtInProfileNames } from '../config/profiles.js';
export type { ChannelSettings } from '../dsp/channel/settings.js';
export { noiseDbfsForSnr } from '../dsp/channel/snr.js';
export type { Annotation, Capture, SampleFormat } from '../recording/index.js';
export { InputError } from '../support/errors.js';
export { createChannel, type Channel } from './channel.js';
export { createReceiver, createTransmitter } from './link.js';
export type { Packet, Receiver, ReceiverStatistics, Transmitter } from './link.js';
export { createDemodulator, createModulator, type Demodulator, type Modulator } from './modem.js';
export { loadProfile, type Profile } from './profile.js';
export { createRecording, openRecording } from './recordings.js';
export type { RecordingHints, RecordingReader, RecordingSettings, RecordingWriter } from './recordings.js';
export type { ChunkListener } from './chunk-listener.js';
