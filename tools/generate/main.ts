// Writes the files that derive from the methods, settings and types. With --check, fails if one is stale.
import { readFile, writeFile } from 'node:fs/promises';
import { format, resolveConfig } from 'prettier';
import { openApiYaml } from '../../src/protocol/http/open-api.js';
import { BUILT_IN_METHODS as methods, BUILT_IN_ROUTES } from '../../src/server/built-in-api.js';
import { clientTypes, treeTypes } from './client-types.js';
import { grammarNames } from './grammar-names.js';
import { methodReference, settingReference } from './reference.js';

const routes = Object.values(BUILT_IN_ROUTES);
const files = {
  'openapi.yaml': await openApiYaml(methods, routes, 'http://127.0.0.1:3000'),
  'clients/generated.ts': clientTypes(methods),
  'clients/tree.ts': treeTypes(await readFile('src/content/markup/nodes.ts', 'utf8')),
  'src/content/rendering/grammar-names.ts': grammarNames(),
  'docs/methods.md': methodReference(methods, routes),
  'docs/settings.md': settingReference(),
};

async function update(filepath, text) {
  if (!process.argv.includes('--check')) {
    await writeFile(filepath, text);
  } else if (text !== (await readFile(filepath, 'utf8'))) {
    console.error(`${filepath} is stale; run npm run generate.`);
    process.exitCode = 1;
  }
}

for (const [filepath, raw] of Object.entries(files))
  await update(filepath, await format(raw, { ...(await resolveConfig(filepath)), filepath }));
