// Writes the files that derive from the method registry and the settings. With --check, fails if one is stale.
import { readFile, writeFile } from 'node:fs/promises';
import { format, resolveConfig } from 'prettier';
import { openApiYaml } from '../../src/protocol/http/open-api.js';
import { createDispatcher } from '../../src/server/open-wiki.js';
import { clientTypes } from './client-types.js';
import { methodReference, settingReference } from './reference.js';

const methods = createDispatcher().registry.list();
const files = {
  'openapi.yaml': await openApiYaml(methods, 'http://127.0.0.1:3000'),
  'clients/generated.ts': clientTypes(methods),
  'docs/methods.md': methodReference(methods),
  'docs/settings.md': settingReference(),
};

for (const [filepath, raw] of Object.entries(files)) {
  const text = await format(raw, { ...(await resolveConfig(filepath)), filepath });
  if (!process.argv.includes('--check')) {
    await writeFile(filepath, text);
  } else if (text !== (await readFile(filepath, 'utf8'))) {
    console.error(`${filepath} is stale; run npm run generate.`);
    process.exitCode = 1;
  }
}
