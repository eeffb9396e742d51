import { resolve } from 'node:path';
import { complexView } from '../dsp/complex.js';
import { defineBlock } from '../pipeline/block.js';
import { filesToRead, MAX_CHANNELS, openRecording, READABLE_FORMATS } from '../recording/index.js';
import { Pacer } from '../stream/pacer.js';
import { CHUNK_SAMPLES } from '../stream/ports.js';
import { Type } from '../support/bundled/typebox.js';
import { InputError } from '../support/errors.js';
import { Choice, Hertz, Settings } from '../support/schema.js';
import { Playback } from './file-playback.js';
import { FilePath } from './file-settings.js';

/** In real time, the source wakes this often. */
const TICK_MS = 5;
const MAX_LAG_MS = 100;

export const fileSource = defineBlock({
  name: 'file-source',
  description: 'Plays a recording',
  module: import.meta.url,
  settings: Settings({
    path: FilePath,
    format: Type.Optional(
      Choice(READABLE_FORMATS, { description: 'The sample format, if the file does not tell' }),
    ),
    sampleRateHz: Type.Optional(
      Hertz({ minimum: 1, maximum: 1e12, description: 'The sample rate, if the file does not tell' }),
    ),
    frequencyHz: Type.Optional(
      Hertz({
        minimum: -1e12,
        maximum: 1e12,
        description: 'The centre frequency, if the file does not tell',
      }),
    ),
    channel: Type.Optional(
      Type.Integer({ minimum: 0, maximum: MAX_CHANNELS - 1, description: 'The channel to play, of several' }),
    ),
    realTime: Type.Boolean({
      default: false,
      description: 'Play at the sample rate, not as fast as possible',
    }),
    loop: Type.Boolean({ default: false, description: 'Start again at the end, with no seam' }),
  }),
  inputs: {},
  outputs: { out: 'samples' },
  counters: { loops: 'Times that the recording started again' },

  prepare({ path: given, realTime, loop, ...hints }, context) {
    const path = resolve(context.baseDirectory, given);
    for (const file of filesToRead(path)) context.inputFile(file);
    const recording = openRecording(path, hints);
    recording.close();
    const { sampleRateHz, frequencyHz = 0, sampleCount } = recording;
    if (loop && sampleCount === 0) throw new InputError(`${path} is empty, so it cannot be looped`);
    return { setup: { path, hints, realTime, loop }, streams: { out: { sampleRateHz, frequencyHz } } };
  },

  create({ path, hints, realTime, loop }, { outputs: { out }, meters }) {
    const recording = openRecording(path, hints);
    const playback = new Playback(recording, loop);
    const pacer = realTime ? new Pacer(recording.sampleRateHz, MAX_LAG_MS) : undefined;
    const tickSamples = realTime ? Math.ceil((recording.sampleRateHz * TICK_MS) / 1000) : CHUNK_SAMPLES;
    const chunkSamples = Math.min(tickSamples, CHUNK_SAMPLES);

    return {
      work(nowMs) {
        const room = out.reserve();
        if (!room) return 'continue';
        if (pacer && pacer.due(nowMs) < chunkSamples) return pacer.dueTimeMs(tickSamples);
        const count = playback.read(complexView(room, 0, chunkSamples));
        if (count === 0) return 'finished';
        pacer?.release(count);
        out.commit(count, playback.tags);
        meters.set('loops', playback.loops);
        return 'continue';
      },
      close: () => recording.close(),
    };
  },
});
