import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { merge } from '../../src/content/editing/merge.js';
import { newFolder } from './database.js';
import { twoEdits } from './edits.js';
import { seeded } from './seed.js';

function counts(text) {
  const found = new Map();
  for (const line of text.split('\n')) found.set(line, (found.get(line) ?? 0) + 1);
  return found;
}

/** Every line is there as often as the two edits together make it, counting at most once what both did. */
function assertNoLineDroppedOrDoubled(texts, merged) {
  const all = [...texts, merged].map(counts);
  for (const line of new Set(all.flatMap((each) => [...each.keys()]))) {
    const [base, current, yours, result] = all.map((each) => each.get(line) ?? 0);
    if (line.trim() === '' || base > 1) continue;
    const [least, most] = [Math.min(current, yours), Math.max(current, yours)];
    if (base === 1 && most <= 1) assert.equal(result, least, line);
    else assert.ok(result >= (base === 0 ? most : least) && result <= current + yours, line);
  }
}

/** Merges random edits of `texts` here and with git, and gives how often each could. */
export async function compareWithGit(texts, runs) {
  const folder = await newFolder();
  const tally = { both: 0, onlyGit: 0, onlyHere: 0, neither: 0 };
  const check = ([base, current, yours]) => {
    for (const [name, text] of Object.entries({ base, current, yours }))
      writeFileSync(`${folder}/${name}`, `${text}\n`);
    const git = spawnSync('git', ['merge-file', '-p', 'yours', 'base', 'current'], {
      cwd: folder,
      encoding: 'utf8',
    });
    assert.ok(git.status >= 0 && git.status < 128 && !git.error, `git failed: ${git.error ?? git.stderr}`);
    const { text, conflicts } = merge(base, current, yours);
    if (conflicts) return void tally[git.status === 0 ? 'onlyGit' : 'neither']++;
    tally[git.status === 0 ? 'both' : 'onlyHere']++;
    if (git.status === 0) assert.equal(`${text}\n`, git.stdout);
    assertNoLineDroppedOrDoubled([base, current, yours], text);
  };
  fc.assert(fc.property(twoEdits(texts), check), { ...seeded(runs), endOnFailure: true });
  return tally;
}
