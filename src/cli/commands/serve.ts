import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { openRecording } from '../../recording/index.js';
import { loadConfiguration, replayConfiguration, type Configuration } from '../../server/configuration.js';
import { InputError } from '../../support/errors.js';
import { packagePath } from '../../support/paths.js';
import { useSettingNames } from '../../support/setting-names.js';
import { integerArgument } from '../arguments.js';
import {
  formatOption,
  frequencyOption,
  rateOption,
  recordingHints,
  type RecordingOptions,
} from '../recording-options.js';
import { repeatablePath } from '../saved-input.js';

interface ServeOptions extends RecordingOptions {
  readonly config?: string;
  readonly replay?: string;
  readonly host?: string;
  readonly port?: number;
  readonly dataDir?: string;
  readonly fresh?: boolean;
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('run the daemon and its dashboard; with no configuration, the demo')
    .option('--config <file>', 'the configuration, in YAML')
    .option(
      '--host <address>',
      'the address to listen on; any but loopback needs a token (default: 127.0.0.1)',
    )
    .option('--port <n>', 'the port, or 0 for any free one (default: 7373)', integerArgument(0, 65535))
    .option(
      '--data-dir <folder>',
      'for recordings and saved changes (default: under ~/.local/share/waveloom)',
    )
    .option('--fresh', 'discard the changes that were made through the API')
    .addOption(
      new Option('--replay <recording>', 'play a recording to the dashboard, in real time').conflicts(
        'config',
      ),
    )
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .action(serve);
}

async function serve(options: ServeOptions): Promise<void> {
  const replay = options.replay && repeatablePath(options.replay);
  const source = replay ?? options.config ?? packagePath('config', 'demo.yaml');
  const configuration = chooseConfiguration(source, options);
  // From here on, advice is about the configuration and the API.
  useSettingNames({});
  const { host = configuration.server.host, port = configuration.server.port, dataDir } = options;
  const token = process.env.WAVELOOM_TOKEN || configuration.server.token;
  const readToken = process.env.WAVELOOM_READ_TOKEN || configuration.server.readToken;
  // The server's libraries take a while to load, which no other command should wait for.
  const { startDaemon } = await import('../../server/daemon.js');
  const { createLogger } = await import('../../server/logger.js');
  const { jobTypes } = await import('../job-types.js');
  const { returnFreedMemory } = await import('../../server/allocator.js');
  returnFreedMemory();
  const logger = await createLogger();
  const daemon = await startDaemon({
    configuration: { ...configuration, server: { ...configuration.server, host, port, token, readToken } },
    source,
    configurationFile: options.replay === undefined && isFile(source) ? source : undefined,
    baseDirectory: resolve(dataDir ?? dirname(source)),
    dataDirectory:
      dataDir ?? usualDataDirectory(options.replay === undefined ? parse(source).name : 'replay'),
    fresh: options.fresh,
    jobTypes: jobTypes(),
    logger,
  });
  const stopping = stopSignal();
  logger.info({ url: daemon.url }, `The dashboard is at ${daemon.url}`);
  logger.info(`Stopping on ${await stopping}.`);
  await daemon.close();
}

function chooseConfiguration(source: string, options: ServeOptions): Configuration {
  if (options.replay === undefined) {
    if ((options.format ?? options.rate ?? options.frequency) === undefined) return loadConfiguration(source);
    throw new InputError('--format, --rate and --frequency describe the recording of --replay');
  }
  // Opened here, so that whatever is missing is asked for by its flag.
  const recording = openRecording(source, recordingHints(options));
  recording.close();
  const { format, sampleRateHz, frequencyHz } = recording;
  return replayConfiguration({ path: resolve(source), format, sampleRateHz, frequencyHz });
}

/** Not the configuration's own folder, which may be a home directory: the API can write there. */
function usualDataDirectory(name: string): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'waveloom', name);
}

/** A configuration may also come from a pipe. */
function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

/** Under `npm start` one Ctrl-C arrives twice, so later signals must not cut the shutdown short. */
function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolveSignal) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolveSignal);
  });
}
