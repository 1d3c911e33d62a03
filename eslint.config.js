import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/ may import only from those after it. docs/architecture.md says what each holds. */
const LAYERS = [
  'cli',
  'server',
  ...['http', 'mcp', 'plugins', 'rpc', 'api'].map((name) => `protocol/${name}`),
  'transfer',
  'wiki',
  ...[
    'scripts',
    'webhooks',
    'remotes',
    'purging',
    'rendering',
    'media',
    'editing',
    'search',
    'pages',
    'markup',
  ].map((name) => `content/${name}`),
  ...['oauth', 'auth', 'access'].map((name) => `identity/${name}`),
  ...['freshness', 'changes', 'events', 'db', 'settings', 'ids', 'base'].map((name) => `foundation/${name}`),
];

const strays = readdirSync(`${import.meta.dirname}/src`, { recursive: true })
  .map((path) => path.replaceAll(sep, '/'))
  .filter(
    (path) =>
      path.endsWith('.ts') && path !== 'index.ts' && !LAYERS.some((layer) => path.startsWith(`${layer}/`)),
  );
if (strays.length > 0) throw new Error(`Give the folder of ${strays[0]} a place in LAYERS.`);

const importDirection = LAYERS.slice(1).map((layer, index) => {
  // From inside a band, a path to another of its folders leaves out the band's name.
  const above = LAYERS.slice(0, index + 1).map((name) => name.replace(/^\w+\//, '($&)?'));
  const upward = {
    regex: `^(\\.\\./)+(${above.join('|')})/`,
    message: `src/${layer} may import only from the layers below it.`,
  };
  const koa = { regex: '^@?koa', message: 'Koa stays in src/protocol/http.' };
  const patterns = ['server', 'protocol/http'].includes(layer) ? [upward] : [upward, koa];
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'data', 'coverage'] },
  { languageOptions: { globals: globals.node }, linterOptions: { reportUnusedDisableDirectives: 'error' } },
  js.configs.recommended,
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,schema,clients}/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['assets/**', 'clients/reader/**', '**/examples/plugin/script.js', 'test/interop/**'],
    languageOptions: { globals: globals.browser },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/protocol/plugins/bundled/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              // The checks of colours, lengths and HTML are a library, which Markdown shares.
              regex: '^\\.\\./(?!.*/markup/safe/)',
              allowTypeImports: true,
              message: 'A bundled plugin has only its host, as any other.',
            },
          ],
        },
      ],
    },
  },
  { rules: { eqeqeq: 'error' } },
  importDirection,
  {
    files: ['clients/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(\\.\\./)+(src|schema)/', message: 'Clients load none of the server.' }] },
      ],
    },
  },
);
