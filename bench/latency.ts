// `npm run bench:latency [-- SECONDS]`: from a datagram sent to a daemon to the same one back, over the simulated air.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../src/dsp/random.js';
import { withDaemon, type DaemonProcess } from './daemon-process.js';
import { COLUMNS, quantile, riseOf, verdict } from './figures.js';
import { LINK_RATE_HZ, simulatedLink } from './simulated-link.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const SECONDS = Number(process.argv[2] ?? 30);
/** For this long, V8's compiler and its start-up collections compete for the cores. It is reported apart. */
const WARM_UP_SECONDS = 20;
const TARGET_MS = 5;
/** The pauses are random, so that they cannot fall in step with any timer of the daemon's. */
const MAX_PAUSE_MS = 10;
/** A datagram that takes longer is lost. */
const PATIENCE_MS = 1000;
const HOST = '127.0.0.1';

const random = new Random(1);

const CASES = [
  { bytes: 64, mcs: 'qpsk-1/2' },
  { bytes: 1500, mcs: 'qpsk-1/2' },
  { bytes: 1500, mcs: '64qam-3/4' },
];

async function openSocket(): Promise<Socket> {
  const socket = createSocket('udp4');
  await once(socket.bind(0, HOST), 'listening');
  return socket;
}

async function freePort(): Promise<number> {
  const socket = await openSocket();
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

/** Sends without waiting for answers, so that a stall counts against every datagram that it holds up. */
async function timeDatagrams(
  socket: Socket,
  port: number,
  bytes: number,
  seconds: number,
): Promise<number[]> {
  const datagram = Buffer.from(random.bytes(bytes));
  const [sentMs, delaysMs]: number[][] = [[], []];
  const arrive = (echo: Buffer): void => {
    const nowMs = performance.now();
    if (!echo.subarray(4).equals(datagram.subarray(4))) return;
    const number = echo.readUint32LE();
    delaysMs[number] = nowMs - sentMs[number];
  };
  socket.on('message', arrive);
  for (const endMs = performance.now() + 1000 * seconds; performance.now() < endMs;) {
    datagram.writeUint32LE(sentMs.length);
    delaysMs.push(Infinity);
    sentMs.push(performance.now());
    socket.send(datagram, port, HOST);
    await sleep(1 + random.integer(MAX_PAUSE_MS));
  }
  await sleep(PATIENCE_MS);
  socket.off('message', arrive);
  return delaysMs;
}

async function measure(
  name: string,
  daemon: DaemonProcess,
  time: (seconds: number) => Promise<number[]>,
): Promise<Verdict> {
  const coldTail = quantile(await time(WARM_UP_SECONDS), 0.99);
  const [before, cpuSeconds] = [await daemon.pipelines(), daemon.cpuSeconds];
  const delaysMs = await time(SECONDS);
  const cores = (daemon.cpuSeconds - cpuSeconds) / (SECONDS + PATIENCE_MS / 1000);
  const samples = riseOf(before, await daemon.pipelines())('link-transmitter', ({ itemsOut }) => itemsOut);
  const airMs = (1000 * samples) / LINK_RATE_HZ / delaysMs.length;
  const lost = delaysMs.filter((delayMs) => delayMs === Infinity).length;
  const [least, median, tail, most] = [0, 0.5, 0.99, 1].map((share) => quantile(delaysMs, share));
  const spread = `least ${least.toFixed(2)}, median ${median.toFixed(2)}, most ${most.toFixed(1)}`;
  const cold = `${coldTail.toFixed(1)} ms in the first ${WARM_UP_SECONDS} s`;
  return verdict(
    `${name}, ${airMs.toFixed(2)} ms on the air`,
    `${tail.toFixed(2)} ms (${spread}); ${lost} of ${delaysMs.length} lost; ${cold}; ${cores.toFixed(2)} cores`,
    `99% under ${TARGET_MS} ms, none lost`,
    tail < TARGET_MS && lost === 0,
  );
}

const socket = await openSocket();
const verdicts = [];
for (const { bytes, mcs } of CASES) {
  const port = await freePort();
  const source = { type: 'udp-source', endpoint: `${HOST}:${port}` };
  const sink = { type: 'udp-sink', endpoint: `${HOST}:${socket.address().port}` };
  verdicts.push(
    await withDaemon(simulatedLink({ source, sink, mcs }), async (daemon, client) => {
      // This waits its turn behind the daemon's own start.
      await client.pipelines.start('transmit');
      return measure(`${bytes} bytes, ${mcs}`, daemon, (seconds) =>
        timeDatagrams(socket, port, bytes, seconds),
      );
    }),
  );
}
socket.close();
printVerdicts(COLUMNS, verdicts);
