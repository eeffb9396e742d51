import { Command } from 'commander';
import { measureThroughput } from '../../benchmarks/harness.js';
import { BENCHMARK_CASES, findBenchmarkCase } from '../../benchmarks/index.js';
import { diagnoseNativeCode } from '../../native/diagnosis.js';
import { jsonOption, numberArgument } from '../arguments.js';
import { formatTable, Progress, report, warn, type ReportOptions } from '../output.js';

interface BenchOptions extends ReportOptions {
  readonly seconds: number;
}

const UNIT_NAMES = { msps: 'MS/s', mbps: 'Mbit/s' };

export function benchCommand(): Command {
  return new Command('bench')
    .description('measure the throughput of the production code, per CPU second')
    .argument('[case...]', BENCHMARK_CASES.map(({ name }) => name).join(', '))
    .option('--seconds <time>', 'how long each case is measured', numberArgument(0.01, 600), 2)
    .addOption(jsonOption())
    .action(bench);
}

function bench(names: string[], options: BenchOptions): void {
  const cases = names.length > 0 ? names.map(findBenchmarkCase) : BENCHMARK_CASES;
  for (const { problem } of diagnoseNativeCode().shortfalls) warn(problem);
  const progress = new Progress('Measuring');
  const results = cases.map((benchmark, done) => {
    progress.update(done, cases.length);
    return {
      ...benchmark,
      rate: Number(measureThroughput(benchmark.prepare(), options.seconds).toPrecision(4)),
    };
  });
  progress.clear();
  report(
    options,
    Object.fromEntries(results.map(({ name, unit, rate }) => [name, { [unit]: rate }])),
    formatTable(
      results.map(({ name, unit, rate, description }) => [name, `${rate} ${UNIT_NAMES[unit]}`, description]),
    ),
  );
}
