import assert from 'node:assert/strict';
import { compareWithGit } from '../support/merging.js';
import { run } from '../support/programs.js';

describe('random edits of real pages', function () {
  this.timeout(600_000);

  it('merge as git merges them, and never drop or double a line', async () => {
    const corpus = process.env.WIKIWIRE_TEST_CORPUS;
    assert.ok(corpus, 'WIKIWIRE_TEST_CORPUS must name a .jsonl.xz file of {id, text}');
    const { stdout } = await run('xz', ['-dc', corpus], { maxBuffer: 2 ** 28 });
    const pages = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).text);
    const tally = await compareWithGit(pages, 3000);
    console.log(tally);
    assert.ok(tally.both > 1000 && tally.onlyHere > tally.onlyGit);
  });
});
