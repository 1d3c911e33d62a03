import assert from 'node:assert/strict';
import { build } from 'esbuild';
import { inRepository } from './support/programs.js';

describe('the source', () => {
  // The linter holds the order of the folders. This also covers the files within one.
  it('has no cycle of imports', async () => {
    const { metafile } = await build({
      entryPoints: ['src/cli/main.ts', 'src/index.ts', 'clients/index.ts'].map(inRepository),
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      outdir: 'unused',
      write: false,
      metafile: true,
    });
    const cleared = new Set();
    const visit = (file, trail) => {
      if (cleared.has(file)) return;
      assert.ok(!trail.includes(file), [...trail, file].join(' -> '));
      for (const { path, external } of metafile.inputs[file].imports)
        if (!external) visit(path, [...trail, file]);
      cleared.add(file);
    };
    for (const file of Object.keys(metafile.inputs)) visit(file, []);
  });
});
