import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import type { Logger } from 'pino';
import { diagnoseNativeCode } from '../native/diagnosis.js';
import { InputError, messageOf, systemCodeOf } from '../support/errors.js';
import { Access, isLoopback } from './access.js';
import { createApp } from './app.js';
import { loadBlockTypes } from './block-modules.js';
import { Station, type StationOptions } from './station/station.js';

export interface DaemonOptions extends Omit<StationOptions, 'secrets' | 'blockTypes'> {
  /** The file that the configuration came from, if any. Its TLS files and block modules are relative to it. */
  readonly configurationFile?: string;
  readonly logger: Logger;
}

export interface Daemon {
  readonly url: string;
  /** Stops the pipelines, which finishes their recordings, and then the server. */
  close(): Promise<void>;
}

const LEAST_SAFE_TOKEN_LENGTH = 16;

/** Nothing starts until the whole configuration has passed its checks and the port is ours. */
export async function startDaemon(options: DaemonOptions): Promise<Daemon> {
  const { configuration, configurationFile, logger } = options;
  const { host, port, tls: tlsNames, token } = configuration.server;
  const access = new Access(configuration.server);
  const locate = (name: string): string => resolve(dirname(configurationFile ?? ''), name);
  const tlsFiles = (tlsNames ? [tlsNames.certificateFile, tlsNames.keyFile] : []).map(locate);
  const blockTypes = await loadBlockTypes(configuration.blockModules.map(locate), options.dataDirectory);
  const tls = tlsNames && readTls(tlsFiles);
  // This also builds the kernels if need be, once, before the workers all want them.
  logDiagnosis(logger);
  if (!isLoopback(host)) {
    if (!tls) logger.warn('Tokens cross the network in the clear. Set server.tls, or use a tunnel.');
    if (String(token).length < LEAST_SAFE_TOKEN_LENGTH)
      logger.warn('The token is short enough to be guessed.');
  }
  const station = new Station({
    ...options,
    blockTypes,
    secrets: [...tlsFiles, configurationFile ?? []].flat(),
  });
  station.events.on('event', ({ resource, name, kind, level, message }) =>
    logger[level]({ [resource]: name, event: kind }, message),
  );
  const app = await createApp({ station, access, logger, tls });
  const close = async (): Promise<void> => {
    await station.close();
    await app.close();
  };
  try {
    await station.restore();
    const url = await app.listen({ host, port });
    logger.info(
      { dataDirectory: station.data.bounds.folder },
      `Files and changes are kept in ${station.data.bounds.folder}`,
    );
    station.start();
    return { url, close };
  } catch (error) {
    await close();
    if (systemCodeOf(error) !== 'EADDRINUSE') throw error;
    throw new Error(`port ${port} is in use; stop what is using it, or choose another with --port`, {
      cause: error,
    });
  }
}

function readTls(files: readonly string[]): { cert: Buffer; key: Buffer } {
  try {
    const [cert, key] = files.map((path) => readFileSync(path));
    createSecureContext({ cert, key });
    return { cert, key };
  } catch (error) {
    throw new InputError(`server.tls needs a certificate and its key, in PEM: ${messageOf(error)}`);
  }
}

function logDiagnosis(logger: Logger): void {
  const { fft, kernels, shortfalls } = diagnoseNativeCode();
  logger.info({ fft, kernels }, `FFT: ${fft}. Kernels: ${kernels}.`);
  for (const { problem, remedy } of shortfalls) logger.warn(`${problem}. Remedy: ${remedy}.`);
}
