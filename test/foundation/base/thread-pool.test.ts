import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { applyPatch } from 'diff';
import { Piscina } from 'piscina';
import { atEnd } from '../../support/database.js';
import { runOutOfTime } from '../../support/threads.js';
import { eventually, range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const MARKDOWN = { syntax: 'markdown' };
const numbered = (count) => range(count).map((n) => `line ${n}`);

describe('the thread pool', () => {
  const site = useWiki();

  /** Saves a page and changes its first line. Gives an edit of its last line, which started before that. */
  async function withLateEdit(lines) {
    const [{ revision }] = await site.admin.call('wiki.edit', [{ id: 'a', text: lines.join('\n') }]);
    await site.pages({ a: lines.with(0, 'theirs').join('\n') });
    return { id: 'a', text: lines.with(-1, 'mine').join('\n'), baseRev: revision };
  }

  function replaceTasks(run) {
    const { mock: tasks } = mock.method(Piscina.prototype, 'run', run);
    atEnd(() => tasks.restore());
    return tasks;
  }

  it('merges and compares long texts, and refuses them for now if time runs out', async () => {
    const lines = numbered(1000);
    const edit = await withLateEdit(lines);
    const diff = () => site.admin.call('wiki.diff', 'a', edit.baseRev, 0);
    const recover = runOutOfTime();
    await assert.rejects(site.admin.call('wiki.edit', [edit]), { status: 503, message: /not merged within/ });
    await assert.rejects(diff(), { status: 503, message: /not compared within 30 seconds; try again/ });
    recover();
    await site.admin.call('wiki.edit', [edit]);
    const merged = lines.with(0, 'theirs').with(-1, 'mine').join('\n');
    assert.equal(await site.admin.call('wiki.getPage', 'a'), merged);
    assert.equal(applyPatch(lines.join('\n'), await diff()), merged);
  });

  it('is not needed for short texts', async () => {
    const edit = await withLateEdit(numbered(100));
    runOutOfTime();
    await site.admin.call('wiki.edit', [edit]);
    assert.match(await site.admin.call('wiki.diff', 'a', edit.baseRev, 0), /^\+mine$/m);
    assert.match(await site.admin.call('wiki.preview', 'a', '*b*', MARKDOWN), /<em>b<\/em>/);
  });

  it('shows Markdown that runs out of memory as code, and names the limit for a merge', async () => {
    const edit = await withLateEdit(numbered(1000));
    replaceTasks(() => Promise.reject(Object.assign(new Error(), { code: 'ERR_WORKER_OUT_OF_MEMORY' })));
    assert.match(await site.admin.call('wiki.preview', 'a', '*b* '.repeat(10_000), MARKDOWN), /<pre/);
    await assert.rejects(site.admin.call('wiki.edit', [edit]), { code: -32001, message: /768 MB/ });
  });

  for (const [what, words] of Object.entries({ long: 10_000, huge: 60_000 })) {
    it(`serves another caller while one has many ${what} texts waiting`, async () => {
      const [other, { run }] = [await site.user('other'), Piscina.prototype];
      let release;
      const released = new Promise((resolve) => (release = resolve));
      const tasks = replaceTasks(async function (input, options) {
        if (input.text.startsWith('held')) await released;
        return run.call(this, input, options);
      });
      const preview = (caller, text) => caller.call('wiki.preview', 'a', text, MARKDOWN);
      const held = Promise.all(range(3).map(() => preview(site.admin, 'held '.repeat(words))));
      try {
        await eventually(() => tasks.callCount() > 0);
        assert.match(await preview(other, 'free '.repeat(10_000)), /free free/);
      } finally {
        release();
      }
      await held;
    });
  }
});
