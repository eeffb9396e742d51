import { expect, test } from 'vitest';
import { COMPARISONS } from '../../bench/compare-cases.js';
import { BENCHMARK_CASES } from '../../src/benchmarks/index.js';

const namesOf = (cases: readonly { name: string }[]) => cases.map(({ name }) => name).sort();

test('the table of benchmarks has a row for each case of the command, and no other', () => {
  expect(namesOf(COMPARISONS)).toEqual(namesOf(BENCHMARK_CASES));
});
