// `npm run bench:zeromq`: what a sample link between two daemons costs, over loopback.
import { setTimeout as sleep } from 'node:timers/promises';
import { withDaemon } from './daemon-process.js';
import { COLUMNS, flatMemory, riseOf, verdict } from './figures.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const ENDPOINT = 'tcp://127.0.0.1:7419';
const WARM_UP_SECONDS = 10;
const SECONDS = 10;
/** That of the widest profile. */
const TARGET_MSPS = 122.88;

/** The tone that is sent and the spectrum that takes it are counted in. */
async function measure(format: string): Promise<Verdict[]> {
  const link = { endpoint: ENDPOINT, sampleRateHz: 1e6 * TARGET_MSPS };
  const sending = [
    { type: 'tone-source', sampleRateHz: link.sampleRateHz },
    { type: 'zeromq-sink', endpoint: ENDPOINT, socket: 'push', framing: 'waveloom', format },
  ];
  const receiving = [{ type: 'zeromq-source', socket: 'pull', ...link }, { type: 'spectrum' }];
  return withDaemon({ pipelines: [{ name: 'send', blocks: sending }] }, (sender) =>
    withDaemon({ pipelines: [{ name: 'receive', blocks: receiving }] }, async (receiver) => {
      const daemons = [sender, receiver];
      const megabytes = (): number => sender.residentMegabytes + receiver.residentMegabytes;
      await sleep(1000 * WARM_UP_SECONDS);
      const [before, startMegabytes] = [await receiver.pipelines(), megabytes()];
      const startCpuSeconds = daemons.map(({ cpuSeconds }) => cpuSeconds);
      await sleep(1000 * SECONDS);
      const rise = riseOf(before, await receiver.pipelines());
      const millions = rise('zeromq-source', ({ itemsOut }) => itemsOut) / 1e6;
      const lost = rise('zeromq-source', ({ counters }) => counters.lostSamples);
      const [sent, received] = daemons.map(
        ({ cpuSeconds }, n) => millions / (cpuSeconds - startCpuSeconds[n]),
      );
      const costs = `per CPU second, ${sent.toFixed(0)} sent and ${received.toFixed(0)} received`;
      return [
        verdict(
          format,
          `${(millions / SECONDS).toFixed(0)} MS/s, ${lost} lost; ${costs}`,
          `${TARGET_MSPS} MS/s, none lost`,
          millions / SECONDS >= TARGET_MSPS && lost === 0,
        ),
        flatMemory(`${format}, both daemons`, startMegabytes, megabytes()),
      ];
    }),
  );
}

printVerdicts(COLUMNS, [...(await measure('cf32')), ...(await measure('cs16'))]);
