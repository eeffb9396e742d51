// The parts of the build that hold other people's code, and the notice that its licences ask for.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const COMMON = { bundle: true, format: 'esm', logLevel: 'warning', metafile: true };

const bundles = await Promise.all([
  build({ ...COMMON, entryPoints: ['src/support/bundled/*.ts'], outdir: 'dist/support/bundled' }),
  build({
    ...COMMON,
    entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => `src/dashboard/${name}`),
    outdir: 'dist/dashboard',
    minify: true,
    loader: { '.html': 'copy', '.svg': 'copy' },
  }),
]);

const packageFolders = bundles
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const notices = [...new Set(packageFolders)].sort().map(noticeOf);
const heading = 'dist/dashboard and dist/support/bundled hold code from these packages.\n';
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', [heading, ...notices].join('\n'));

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but comes with no licence file`);
  return `=== ${name} ${version} ===\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
}
