/** A piece of production code to be timed. */
export interface BenchmarkCase {
  readonly name: string;
  readonly description: string;
  /** Million samples, or million information bits, per CPU second. */
  readonly unit: 'msps' | 'mbps';
  /**
   * Sets up, untimed. Each call of the result does some work and returns the samples or bits done. Receivers and
   * transforms also check their results.
   */
  prepare(): () => number;
}

const ROUNDS = 5;

/** Millions per CPU second, all threads counted: the median of several rounds, after one to warm up. */
export function measureThroughput(work: () => number, seconds: number): number {
  const rates = Array.from({ length: ROUNDS + 1 }, () => runRound(work, seconds / ROUNDS)).slice(1);
  return rates.sort((a, b) => a - b)[ROUNDS >> 1];
}

function runRound(work: () => number, seconds: number): number {
  const endMs = performance.now() + 1000 * seconds;
  const before = process.cpuUsage();
  let done = 0;
  do done += work();
  while (performance.now() < endMs);
  const { user, system } = process.cpuUsage(before);
  return done / (user + system);
}
