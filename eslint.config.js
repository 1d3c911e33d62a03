import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/ may import only from those after it. docs/architecture.md says what each holds. */
const LAYERS = [
  'cli',
  'server',
  'http',
  'plugins',
  'rpc',
  'api',
  'transfer',
  'wiki',
  'scripts',
  'remotes',
  'oauth',
  'editing',
  'media',
  'search',
  'rendering',
  'files',
  'pages',
  'auth',
  'access',
  'changes',
  'markup',
  'events',
  'db',
  'settings',
  'ids',
  'base',
];

const importDirection = LAYERS.slice(1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(0, index + 1).join('|')})/`,
            message: `src/${layer} may import only from the layers below it.`,
          },
          ...(['server', 'http'].includes(layer)
            ? []
            : [{ regex: '^@?koa', message: 'Koa stays in src/http.' }]),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'data'] },
  { languageOptions: { globals: globals.node }, linterOptions: { reportUnusedDisableDirectives: 'error' } },
  js.configs.recommended,
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,schema,clients}/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['assets/**', 'examples/plugin/script.js', 'test/interop/**'],
    languageOptions: { globals: globals.browser },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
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
