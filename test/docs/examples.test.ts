import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { serve } from '../helpers/daemon.js';
import { codeBlocks, PAGES, projectFolder } from '../helpers/docs.js';

const DEMO_URL = 'http://127.0.0.1:7373';

/** Each `js` block is a program, and a `text` block right after it is what it prints. */
const examples = PAGES.flatMap((page) =>
  codeBlocks(page).flatMap(({ language, code }, index, blocks) => {
    const next = blocks[index + 1];
    return language === 'js'
      ? [{ page, index, code, output: next?.language === 'text' ? next.code : '' }]
      : [];
  }),
);

test.each(examples)('code block $index of $page prints what the page says', async ({ code, output }) => {
  const path = projectFolder();
  writeFileSync(
    path('example.mjs'),
    code.includes(DEMO_URL) ? code.replace(DEMO_URL, (await serve()).url) : code,
  );
  const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], {
    cwd: path(),
    timeout: 60_000,
  });
  expect(stdout).toBe(output);
});
