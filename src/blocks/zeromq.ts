import { defineBlock } from '../pipeline/block.js';
import { EndpointSetting } from '../pipeline/marks.js';
import type { RingReader } from '../stream/ring-reader.js';
import type { RingWriter } from '../stream/ring-writer.js';
import { Type } from '../support/bundled/typebox.js';
import { parseEndpoint, type Endpoint } from '../support/endpoint.js';
import { InputError } from '../support/errors.js';
import { quote } from '../support/names.js';
import { Choice, Hertz, Settings } from '../support/schema.js';
import { LINK_FORMATS } from '../zeromq/message.js';
import { MAX_PADDING_SAMPLES } from '../zeromq/outgoing.js';
import { PEER_GAUGES, RECEIVER_COUNTERS, SENDER_COUNTERS } from '../zeromq/protocol.js';
import { serveSocket } from '../zeromq/socket-thread.js';

const LinkEndpoint = EndpointSetting({ description: 'Such as tcp://127.0.0.1:7410' });
const BIND = 'Listen at the endpoint, rather than connect to it';

export const zeromqSink = defineBlock({
  name: 'zeromq-sink',
  description: 'Sends samples to GNU Radio or to another Waveloom',
  module: import.meta.url,
  settings: Settings({
    endpoint: LinkEndpoint,
    socket: Choice(['pub', 'push'], { description: 'pub never waits for its peers, and push always does' }),
    framing: Choice(['waveloom', 'raw'], {
      description: 'waveloom adds tags and sequence numbers; raw is samples alone, as GNU Radio takes them',
    }),
    bind: Type.Boolean({ default: true, description: BIND }),
    format: Choice(LINK_FORMATS, { default: 'cf32', description: 'cs16 takes half of the network' }),
    paddingSamples: Type.Integer({
      default: 0,
      minimum: 0,
      maximum: MAX_PADDING_SAMPLES,
      description: "Zeros after each burst, which push its end through the peer's filters",
    }),
  }),
  inputs: { in: 'samples' },
  outputs: {},
  counters: SENDER_COUNTERS,
  gauges: PEER_GAUGES,
  remote: 'sampleOutlet',

  prepare: (settings, context) => ({
    setup: { ...settings, endpoint: tcpEndpoint(settings), stream: context.stream('in') },
  }),

  create(_, { inputs: { in: input }, remote }) {
    let ended = false;
    return {
      work() {
        if (passChunk(input, remote) || !input.ended) return 'continue';
        if (!ended) remote.end();
        ended = true;
        return remote.abandoned ? 'finished' : 'continue';
      },
    };
  },

  serve: (end, { ring, meters }, fail) => serveSocket(end, ring, meters.handle, fail),
});

export const zeromqSource = defineBlock({
  name: 'zeromq-source',
  description: 'Gives the samples that GNU Radio or another Waveloom sends',
  module: import.meta.url,
  settings: Settings({
    endpoint: LinkEndpoint,
    socket: Choice(['sub', 'pull'], { description: "sub for a sender's pub, and pull for its push" }),
    sampleRateHz: Hertz({ minimum: 1, maximum: 1e12, description: 'That of the sender' }),
    frequencyHz: Hertz({ default: 0, minimum: -1e12, maximum: 1e12, description: 'The centre frequency' }),
    bind: Type.Boolean({ default: false, description: BIND }),
    format: Choice(LINK_FORMATS, {
      default: 'cf32',
      description: 'Of raw samples. A Waveloom sender tells its own',
    }),
  }),
  inputs: {},
  outputs: { out: 'samples' },
  counters: RECEIVER_COUNTERS,
  gauges: PEER_GAUGES,
  remote: 'sampleInlet',

  prepare({ sampleRateHz, frequencyHz, ...settings }) {
    const stream = { sampleRateHz, frequencyHz };
    return { setup: { ...settings, endpoint: tcpEndpoint(settings), stream }, streams: { out: stream } };
  },

  create: (_, { outputs: { out }, remote }) => ({
    work: () => (passChunk(remote, out) || !remote.ended ? 'continue' : 'finished'),
  }),

  serve: (end, { ring, meters }, fail) => serveSocket(end, ring, meters.handle, fail),
});

function passChunk(from: RingReader<'samples'>, to: RingWriter<'samples'>): boolean {
  const samples = from.peek();
  if (!samples || !to.write(samples, from.tags)) return false;
  from.consume();
  return true;
}

function tcpEndpoint({ endpoint, bind }: { endpoint: string; bind: boolean }): Endpoint {
  if (/^(?!tcp:)[a-z]+:\/\//i.test(endpoint))
    throw new InputError(`${quote(endpoint)} must start with tcp://`);
  const parsed = parseEndpoint(endpoint);
  if (bind || !parsed.host.includes('*')) return parsed;
  throw new InputError(`${quote(endpoint)} names no host to connect to; name one, or set bind to true`);
}
