import { cp, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { apiReport, ENTRY_POINTS } from '../../tools/api/reports.js';
import { describeSurface } from '../../tools/api/surface.js';
import { inRepository } from '../support/programs.js';

/** Keeps what this version promises to programs, and its own client and examples to stand for those programs. */
export async function recordInterfaces(folder) {
  for (const name of Object.keys(ENTRY_POINTS)) await writeFile(`${folder}/${name}`, apiReport(name));
  await writeFile(`${folder}/surface.json`, JSON.stringify(describeSurface()));
  for (const examples of ['examples/plugin', 'clients/examples'])
    await cp(inRepository(examples), `${folder}/${examples}`, { recursive: true });
  await build({
    entryPoints: [inRepository('clients/index.ts')],
    outfile: `${folder}/client.js`,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
}
