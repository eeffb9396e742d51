// The entry point `waveloom/client`, for browsers and for Node. All that it exports is promised (docs/api.md).
// It takes only types from the server, apart from the protocol.
import type { PipelineDescription } from '../pipeline/description.js';
import type * as Boxes from '../server/box-resources.js';
import type * as Api from '../server/resources.js';
import type { BlockAddress } from '../server/stream/protocol.js';
import { checkBytes, checkOptions } from './checks.js';
import { Http, path, queryOf, type ClientOptions } from './http.js';
import { SocketStream, type Stream, type StreamOptions } from './stream.js';

export type {
  ExciseRequest,
  ExtractRequest,
  Spectrogram,
  SpectrogramQuery,
} from '../server/box-resources.js';
export type {
  BlockType,
  DaemonInfo,
  DataFile,
  Driver,
  Job,
  JobRequest,
  JobType,
  Mask,
  Packet,
  Patch,
  Pipeline,
  Profile,
  Radio,
  Recording,
  RecordingRequest,
  ReplayRequest,
  Transmitter,
} from '../server/resources.js';
export type {
  BinaryFrame,
  BlockAddress,
  DaemonEvent,
  Statistics,
  Topic,
  TopicOptions,
  TopicValues,
} from '../server/stream/protocol.js';
export type { Publication, Stream, Subscription } from './stream.js';
export type { ClientOptions, PipelineDescription, StreamOptions };
export { ApiError } from './http.js';

/** A radio as it is typed: `name`, `driver`, and the settings of that driver. */
export type RadioRequest = { name: string; driver: string } & Record<string, unknown>;

const BINARY = { 'content-type': 'application/octet-stream' };

/** Each method is one route of docs/api.md. A refusal rejects with `ApiError`. */
export class Client {
  private readonly options: ClientOptions;
  private readonly http: Http;

  constructor(options: ClientOptions) {
    this.options = checkOptions(options);
    this.http = new Http(this.options);
  }

  readonly daemon = { get: (): Promise<Api.DaemonInfo> => this.http.json('GET', 'daemon') };

  readonly radios = {
    ...this.readable<Api.Radio>('radios'),
    ...this.deletable('radios'),
    create: (description: RadioRequest): Promise<Api.Radio> => this.http.json('POST', 'radios', description),
    change: (name: string, patch: Api.Patch): Promise<Api.Radio> =>
      this.http.json('PATCH', path`radios/${name}`, patch),
  };

  readonly drivers = {
    list: (): Promise<Api.Driver[]> => this.http.json('GET', 'drivers'),
    discover: (name: string): Promise<Record<string, string>[]> =>
      this.http.json('POST', path`drivers/${name}/discover`),
  };

  readonly pipelines = {
    ...this.stoppable<Api.Pipeline>('pipelines'),
    create: (description: PipelineDescription, { start = true } = {}): Promise<Api.Pipeline> =>
      this.http.json('POST', path`pipelines?start=${start}`, description),
    start: (name: string): Promise<Api.Pipeline> => this.http.json('POST', path`pipelines/${name}/start`),
    replace: (description: PipelineDescription): Promise<Api.Pipeline> =>
      this.http.json('PUT', path`pipelines/${description.name}`, description),
    /** `patches` has one for each block that is to change, by its name. */
    changeBlocks: (name: string, patches: Record<string, Api.Patch>): Promise<Api.Pipeline> =>
      this.http.json('PATCH', path`pipelines/${name}/blocks`, patches),
  };

  readonly packets = {
    send: async ({ pipeline, block }: BlockAddress, packet: string | Uint8Array): Promise<void> => {
      const body = new Blob([typeof packet === 'string' ? packet : checkBytes(packet).slice()]);
      await this.http.send('POST', path`pipelines/${pipeline}/blocks/${block}/packets`, {
        body,
        headers: BINARY,
      });
    },
    list: ({ pipeline, block }: BlockAddress, from: number = 0): Promise<Api.Packet[]> =>
      this.http.json('GET', path`pipelines/${pipeline}/blocks/${block}/packets?from=${from}`),
  };

  readonly transmitters = {
    list: (): Promise<Api.Transmitter[]> => this.http.json('GET', 'transmitters'),
    stop: (): Promise<Api.Transmitter[]> => this.http.json('POST', 'transmitters/stop'),
  };

  readonly blocks = this.readable<Api.BlockType>('blocks');
  readonly profiles = this.readable<Api.Profile>('profiles');
  readonly masks = this.readable<Api.Mask>('masks');

  readonly recordings = {
    ...this.stoppable<Api.Recording>('recordings'),
    create: (request: Api.RecordingRequest): Promise<Api.Recording> =>
      this.http.json('POST', 'recordings', request),
    replay: (name: string, request: Api.ReplayRequest = {}): Promise<Api.Pipeline> =>
      this.http.json('POST', path`recordings/${name}/replay`, request),
    spectrogram: async (
      name: string,
      query: Boxes.SpectrogramQuery = {},
      signal?: AbortSignal,
    ): Promise<Boxes.Spectrogram> => {
      const response = await this.http.send('GET', path`recordings/${name}/spectrogram` + queryOf(query), {
        signal,
      });
      return (await response.json()) as Boxes.Spectrogram;
    },
    spectrogramPng: (name: string, query: Boxes.SpectrogramQuery = {}): Promise<Response> =>
      this.http.send('GET', path`recordings/${name}/spectrogram.png` + queryOf(query), {}),
    extract: (name: string, request: Boxes.ExtractRequest): Promise<Api.Job> =>
      this.http.json('POST', path`recordings/${name}/extract`, request),
    excise: (name: string, request: Boxes.ExciseRequest): Promise<Api.Job> =>
      this.http.json('POST', path`recordings/${name}/excise`, request),
  };

  readonly files = {
    ...this.deletable('files'),
    list: (): Promise<Api.DataFile[]> => this.http.json('GET', 'files'),
    upload: async (name: string, body: Blob | string, { overwrite = false } = {}): Promise<Api.DataFile> => {
      const response = await this.http.send('PUT', path`files/${name}?overwrite=${overwrite}`, {
        body,
        headers: BINARY,
      });
      return (await response.json()) as Api.DataFile;
    },
    /** `end` is the first byte that is not wanted. */
    download: (name: string, range?: { start: number; end: number }): Promise<Response> =>
      this.http.send('GET', path`files/${name}`, {
        headers: range && { range: `bytes=${range.start}-${range.end - 1}` },
      }),
  };

  readonly jobTypes = { list: (): Promise<Api.JobType[]> => this.http.json('GET', 'job-types') };

  readonly jobs = {
    ...this.stoppable<Api.Job>('jobs'),
    create: (request: Api.JobRequest): Promise<Api.Job> => this.http.json('POST', 'jobs', request),
  };

  stream(options?: StreamOptions): Stream {
    return new SocketStream(this.options, options);
  }

  private readable<Item>(collection: string): Readable<Item> {
    return {
      list: () => this.http.json('GET', collection),
      get: (name) => this.http.json('GET', path`${collection}/${name}`),
    };
  }

  private deletable(collection: string): Deletable {
    return { delete: (name) => this.http.json('DELETE', path`${collection}/${name}`) };
  }

  private stoppable<Item>(collection: string): Stoppable<Item> {
    return {
      ...this.readable(collection),
      ...this.deletable(collection),
      stop: (name) => this.http.json('POST', path`${collection}/${name}/stop`),
    };
  }
}

interface Readable<Item> {
  list(): Promise<Item[]>;
  get(name: string): Promise<Item>;
}

interface Deletable {
  delete(name: string): Promise<void>;
}

interface Stoppable<Item> extends Readable<Item>, Deletable {
  stop(name: string): Promise<Item>;
}
