import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import typescript from 'typescript';
import { inRepository } from './support/programs.js';

/** Imports of types count too, though the compiler drops them. */
function importsOf(file) {
  return typescript
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')));
}

describe('the source', () => {
  // The linter checks the order of the folders. This also covers the files within one.
  it('has no cycle of imports', () => {
    const cleared = new Set();
    const visit = (file, trail) => {
      if (cleared.has(file)) return;
      assert.ok(!trail.includes(file), [...trail, file].join(' -> '));
      for (const imported of importsOf(file)) visit(imported, [...trail, file]);
      cleared.add(file);
    };
    for (const entry of ['src/cli/main.ts', 'src/index.ts', 'clients/index.ts'])
      visit(inRepository(entry), []);
    assert.ok(
      cleared.has(inRepository('src/content/markup/rule.ts')),
      'a file of nothing but types was not reached',
    );
  });

  it('imports a feature only from the list of features and from its own folder', () => {
    const source = inRepository('src');
    const featureOf = (file) => /^features\/([^/]+)\//.exec(relative(source, file))?.[1];
    const importers = readdirSync(source, { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .filter((path) => {
        const file = join(source, path);
        return importsOf(file).some((other) => featureOf(other) && featureOf(other) !== featureOf(file));
      });
    assert.deepEqual(importers, ['features/index.ts']);
  });
});
