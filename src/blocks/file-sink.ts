import { loadProfile } from '../config/profiles.js';
import { defineBlock } from '../pipeline/block.js';
import { checkRecordingSettings, createRecording, filesToWrite, SAMPLE_FORMATS } from '../recording/index.js';
import { isSigmf } from '../recording/sigmf/names.js';
import { Type } from '../support/bundled/typebox.js';
import { InputError } from '../support/errors.js';
import { Choice, Settings } from '../support/schema.js';
import { FilePath, Overwrite } from './file-settings.js';
import { Marker } from './file-marker.js';
import { ProfileName } from './profile-setting.js';

export const fileSink = defineBlock({
  name: 'file-sink',
  description: 'Records samples, in the format that the name of the file tells',
  module: import.meta.url,
  settings: Settings({
    path: FilePath,
    format: Type.Optional(
      Choice(SAMPLE_FORMATS, {
        description: 'The sample format, if the name does not tell. SigMF and WAV are cf32 without it',
      }),
    ),
    profile: Type.Optional({
      ...ProfileName,
      description: 'Decode this profile, and annotate its good packets',
    }),
    overwrite: Overwrite,
  }),
  inputs: { in: 'samples' },
  outputs: {},
  counters: {
    clippedSamples: 'Samples beyond the range of an integer format',
    droppedAnnotations: 'Gaps and packets that came after the metadata was full',
  },

  prepare({ path: given, format, profile, overwrite }, context) {
    const [path] = filesToWrite(given).map((file) => context.outputFile(file, overwrite));
    const { sampleRateHz, frequencyHz } = context.stream('in');
    const settings = { sampleRateHz, frequencyHz: frequencyHz || undefined, format, force: overwrite };
    checkRecordingSettings(path, settings);
    const { baseDirectory } = context;
    if (profile !== undefined) {
      if (!isSigmf(path))
        throw new InputError(`${path} has no place for the annotations of packets; write SigMF`);
      const { name, waveform } = loadProfile(profile, baseDirectory);
      context.requireRate('in', waveform.sampleRateHz, `profile "${name}"`);
    }
    return { setup: { path, settings, profile, baseDirectory } };
  },

  create({ path, settings, profile, baseDirectory }, { inputs: { in: input }, meters }) {
    const link = profile === undefined ? undefined : loadProfile(profile, baseDirectory);
    const recording = createRecording(path, settings);
    const marker = new Marker(recording, settings.frequencyHz ?? 0, link);
    return {
      work() {
        const samples = input.peek();
        if (!samples) return input.ended ? 'finished' : 'continue';
        marker.mark(samples, input.tags);
        recording.write(samples);
        meters.set('clippedSamples', recording.clippedCount);
        meters.set('droppedAnnotations', recording.droppedAnnotationCount);
        input.consume();
        return 'continue';
      },
      close() {
        marker.flush();
        recording.close();
      },
    };
  },
});
