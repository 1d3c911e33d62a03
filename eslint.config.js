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
  'features',
  ...['plugins', 'http', 'rpc', 'api'].map((name) => `protocol/${name}`),
  'transfer',
  'wiki',
  ...['upkeep', 'purging', 'rendering', 'media', 'editing', 'search', 'pages', 'markup'].map(
    (name) => `content/${name}`,
  ),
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

const FEATURES = readdirSync(`${import.meta.dirname}/src/features`).filter((name) => !name.endsWith('.ts'));
const KOA_USERS = ['server', 'features', 'protocol/plugins', 'protocol/http'];

/** Forbids imports whose path matches one of the patterns. `no-restricted-imports` alone would miss `import()`. */
function forbidImports(files, patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression > Literal[value=/${regex.replaceAll('/', '\\x2f')}/]`,
    message,
  }));
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic],
    },
  };
}

const intoFeature = {
  regex: '^[./]+/features/(?!index\\.js$)',
  message: 'The core knows features only through the list in src/features/index.ts.',
};

function patternsFor(layer) {
  // From inside a band, a path to another of its folders leaves out the band's name.
  const above = LAYERS.slice(0, LAYERS.indexOf(layer)).map((name) => name.replace(/^\w+\//, '($&)?'));
  const upward = {
    regex: `^(\\.\\./)+(${above.join('|')})/`,
    message: `src/${layer} may import only from the layers below it.`,
  };
  const koa = { regex: '^@?koa', message: 'Koa stays in the code that serves routes.' };
  return [upward, intoFeature, ...(KOA_USERS.includes(layer) ? [] : [koa])];
}

const importDirection = [
  forbidImports(['src/index.ts'], [intoFeature]),
  ...LAYERS.map((layer) => forbidImports([`src/${layer}/**`], patternsFor(layer))),
  ...FEATURES.map((feature) => {
    const others = FEATURES.filter((name) => name !== feature);
    const sideways = {
      regex: `^(\\.\\./)+(${others.join('|')})/`,
      message: 'A feature must work without the others, so it imports none of them.',
    };
    return forbidImports([`src/features/${feature}/**`], [...patternsFor('features'), sideways]);
  }),
];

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
    files: ['src/features/markup/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              // The checks of colours, lengths and HTML are a library, which Markdown shares.
              regex: '^\\.\\./(?!support/|.*/markup/safe/)',
              allowTypeImports: true,
              message: 'A bundled plugin has only its host, as any other.',
            },
          ],
        },
      ],
    },
  },
  {
    // A feature types its settings by augmenting an interface with them.
    files: ['src/features/*/index.ts'],
    rules: {
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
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
