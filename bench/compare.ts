// `npm run bench [-- CASE...]`: the table of docs/performance.md. The exit status says whether every target was met.
import { cpus } from 'node:os';
import { findBenchmarkCase } from '../src/benchmarks/index.js';
import { diagnoseNativeCode } from '../src/native/diagnosis.js';
import { messageOf } from '../src/support/errors.js';
import { COMPARISONS, type Comparison } from './compare-cases.js';
import { measureFftBound } from './fft-bound.js';
import { measureWaveloom, type Peer } from './peers.js';

/** Ours, the peer and the bound take turns and each counts its median, so that a drifting machine favours none. */
const TURNS = 3;
const PORTABLE_PATH = { WAVELOOM_KERNELS: 'typescript', WAVELOOM_FFTW: 'off' };
const COLUMNS = ['Case', 'Work', 'Ours', 'Peer', 'Ratio', 'Target', 'FFT bound', 'Share', 'Portable'];

interface Rates {
  readonly ours: number;
  readonly peer: number;
  readonly bound: number;
  readonly portable: number;
}

function measure({ name, peer, ffts }: Comparison): Rates {
  console.error(`Measuring ${name}`);
  const turns = Array.from({ length: TURNS }, () => ({
    ours: measureWaveloom(name),
    bound: ffts ? measureFftBound(ffts) : NaN,
    peer: peer ? measurePeer(peer, name) : NaN,
  }));
  const median = (key: keyof (typeof turns)[number]): number =>
    turns.map((turn) => turn[key]).sort((a, b) => a - b)[TURNS >> 1];
  const portable = measureWaveloom(name, PORTABLE_PATH);
  return { ours: median('ours'), peer: median('peer'), bound: median('bound'), portable };
}

function measurePeer(peer: Peer, name: string): number {
  try {
    return peer.measure(name);
  } catch (error) {
    console.error(
      `${peer.name} did not run; "scripts/setup --bench" installs it. ${messageOf(error).split('\n')[0]}`,
    );
    return NaN;
  }
}

function rounded(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value < 1 ? 2 : 3);
}

function verdictOf({ peer, least }: Comparison, rates: Rates): string {
  if (least === undefined) return '';
  const reached = peer ? rates.ours / rates.peer : rates.ours;
  if (!(reached >= least)) process.exitCode = 1;
  const verdict = Number.isNaN(reached) ? 'not judged' : reached >= least ? 'met' : '**missed**';
  return `${Number(least.toFixed(2))}${peer ? '×' : ''}, ${verdict}`;
}

function rowOf(comparison: Comparison): string[] {
  const { name, peer, ffts } = comparison;
  const { description, unit } = findBenchmarkCase(name);
  const rates = measure(comparison);
  const withUnit = (rate: number): string => `${rounded(rate)}${unit === 'mbps' ? ' Mbit/s' : ''}`;
  const peerRan = !Number.isNaN(rates.peer);
  return [
    `\`${name}\``,
    description,
    withUnit(rates.ours),
    peer ? `${peer.name}: ${peerRan ? rounded(rates.peer) : 'not run'}` : '',
    peerRan ? `${rounded(rates.ours / rates.peer)}×` : '',
    verdictOf(comparison, rates),
    ffts ? rounded(rates.bound) : '',
    ffts ? `${((100 * rates.ours) / rates.bound).toFixed(0)}%` : '',
    withUnit(rates.portable),
  ];
}

function markdownTable(header: readonly string[], rows: readonly string[][]): string {
  const widths = header.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

function describeMachine(): string {
  const { kernels, fft } = diagnoseNativeCode();
  return (
    `Million samples per CPU second, on ${cpus().length} cores of ${cpus()[0].model.trim()} with the \`${kernels}\` ` +
    `kernels, ${fft === 'fftw' ? 'FFTW' : fft} and Node ${process.versions.node}.`
  );
}

const wanted = process.argv.slice(2);
const names = COMPARISONS.map(({ name }) => name);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no case "${unknown}"; the cases are ${names.join(', ')}.`);
  process.exit(2);
}
const rows = COMPARISONS.filter(({ name }) => wanted.length === 0 || wanted.includes(name)).map(rowOf);
console.log(`${describeMachine()}\n\n${markdownTable(COLUMNS, rows)}`);
