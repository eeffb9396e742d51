import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  'support',
  'native',
  'dsp',
  'coding',
  'transforms',
  'waveforms',
  'measure',
  'design',
  'link',
  'config',
  'recording',
  'stream',
  'radio',
  'zeromq',
  'pipeline',
  'blocks',
  'plot',
  'benchmarks',
  'server',
  'client',
  'library',
  'dashboard',
  'cli',
];
const PURE_LAYERS = LAYERS.slice(LAYERS.indexOf('dsp'), LAYERS.indexOf('link') + 1);

function layerRules(layer, position) {
  const patterns = [
    {
      regex: '^(@sinclair/typebox|yaml)($|/)',
      message: 'Import it from support/bundled/, which loads sooner.',
    },
  ];
  const later = LAYERS.slice(position + 1);
  if (later.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${later.join('|')})/`,
      message: `${layer}/ may import only from the layers before it (docs/architecture.md).`,
    });
  }
  if (PURE_LAYERS.includes(layer)) {
    patterns.push({
      regex: '^(node:|(fs|os|net|http|child_process|worker_threads|fastify|pino|koffi)($|/))',
      message: `${layer}/ is free of I/O, threads and HTTP.`,
    });
  }
  return {
    files: [`src/${layer}/**/*.{ts,tsx}`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}', 'bench/**/*.ts', 'reproduce/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ['test/**/*.ts'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  LAYERS.map(layerRules),
  { files: ['src/support/bundled/*.ts'], rules: { 'no-restricted-imports': 'off' } },
);
