import assert from 'node:assert/strict';
import { applyPatch } from 'diff';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('editing from a base revision', () => {
  const site = useWiki();
  const text = (id) => site.admin.call('wiki.getPage', id);
  const start = async (id, content) =>
    (await site.admin.call('wiki.edit', [{ id, text: content, baseRev: 0 }]))[0].revision;

  it('lands twenty edits of different lines on two servers, and a follower sees each change once', async () => {
    const other = await startWiki({ database: site.database });
    const lines = range(20).map((n) => `line ${n}`);
    const baseRev = await start('shared', lines.join('\n'));
    let isEditing = true;
    const following = (async () => {
      const seen = [];
      for (let cursor, isLast = false; ; isLast = !isEditing) {
        const page = await other.admin.call('wiki.getChanges', { cursor, limit: 3 });
        seen.push(...page.changes.map(({ revision }) => revision));
        ({ cursor } = page);
        if (isLast && page.changes.length === 0) return seen;
      }
    })();
    const saves = range(20).map((n) =>
      (n % 2 ? site : other).admin.call('wiki.edit', [
        { id: 'shared', text: lines.with(n, `edit ${n}`).join('\n'), baseRev },
      ]),
    );
    const results = (await Promise.all(saves)).flat();
    isEditing = false;
    assert.equal(
      await text('shared'),
      range(20)
        .map((n) => `edit ${n}`)
        .join('\n'),
    );
    assert.equal(results.filter(({ merged }) => merged).length, 19);
    assert.deepEqual(await following, [baseRev, ...results.map(({ revision }) => revision).sort()]);
    await other.stop();
  });

  it('refuses an overlap with the current revision and both sides, on either wire', async () => {
    const baseRev = await start('clash', 'a\nb\nc');
    await site.pages({ clash: 'a\ntheirs\nc' });
    const revision = await site.admin.revision('clash');
    const data = {
      id: 'clash',
      revision,
      conflicts: [{ line: 2, base: 'b', current: 'theirs', yours: 'mine' }],
      exists: true,
      syntax: 'dokuwiki',
      parts: ['a', { current: 'theirs', yours: 'mine' }, 'c'],
    };
    await assert.rejects(site.admin.call('wiki.putPage', 'clash', 'a\nmine\nc', { baseRev }), {
      code: 135,
      data,
    });
    await assert.rejects(site.admin.xml('wiki.putPage', 'clash', 'a\nmine\nc', { baseRev }), {
      faultString: new RegExp(`${revision}.*theirs.*mine`),
    });
    for (const [content, base] of [
      ['', baseRev],
      ['new', 0],
      ['new', 12345],
    ]) {
      await assert.rejects(site.admin.call('wiki.putPage', 'clash', content, { baseRev: base }), {
        code: 135,
      });
    }
    assert.equal(await text('clash'), 'a\ntheirs\nc');
  });

  it('saves many pages all or nothing', async () => {
    await site.pages({ clash: 'exists' });
    await assert.rejects(
      site.admin.call('wiki.edit', [
        { id: 'first', text: 'x' },
        { id: 'clash', text: 'x', baseRev: 0 },
      ]),
      { code: 135 },
    );
    await (await site.user('holder')).call('core.lockPages', ['locked']);
    await assert.rejects(
      site.admin.call('wiki.edit', [
        { id: 'first', text: 'x' },
        { id: 'locked', text: 'x' },
      ]),
      { code: 133 },
    );
    await assert.rejects(
      site.admin.call('wiki.edit', [
        { id: 'first', text: 'x' },
        { id: 'First', text: 'y' },
      ]),
      { code: -32602 },
    );
    assert.equal(await text('first'), '');
  });

  it('restores a deleted page with its metadata', async () => {
    const revision = await start('gone', 'kept');
    await site.admin.call('wiki.setMeta', 'gone', { k: ['v'] });
    await site.pages({ gone: '' });
    await assert.rejects(site.admin.call('wiki.putPage', 'gone', 'kept\nmore', { baseRev: revision }), {
      code: 135,
      message: /deleted/,
    });
    assert.deepEqual(await site.admin.call('wiki.revert', 'gone', revision), {
      id: 'gone',
      revision: await site.admin.revision('gone'),
    });
    assert.deepEqual(
      [await text('gone'), (await site.admin.call('wiki.getMeta', 'gone')).k],
      ['kept', ['v']],
    );
    await assert.rejects(site.admin.call('wiki.revert', 'gone', 1), { code: 121 });
  });

  it('reverts from a base revision only while that is the last', async () => {
    await site.pages({ page: 'first' });
    const first = await site.admin.revision('page');
    await site.pages({ page: 'second' });
    const revert = (baseRev) => site.admin.call('wiki.revert', 'page', first, { baseRev });
    for (const stale of [first, 0]) await assert.rejects(revert(stale), { code: 135 });
    assert.equal(await site.admin.call('wiki.getPage', 'page'), 'second');
    await revert(await site.admin.revision('page'));
    await site.pages({ page: '' });
    await revert(0);
    assert.equal(await site.admin.call('wiki.getPage', 'page'), 'first');
  });

  it('gives diffs that apply, however different the texts', async () => {
    const versions = [
      'a\nb\n',
      'a\nc',
      range(3000).join('\n'),
      range(3000)
        .map((n) => `x${n}`)
        .join('\n'),
      '',
    ];
    let before = await start('diffed', versions[0]);
    for (const [at, version] of versions.slice(1).entries()) {
      await site.pages({ diffed: version });
      const after = await site.admin.revision('diffed');
      assert.equal(
        applyPatch(versions[at], await site.admin.call('wiki.diff', 'diffed', before, after)),
        version,
      );
      before = after;
    }
  });

  it('compares a revision with the current one, which may be a deletion', async () => {
    const first = await start('diffed', 'a\n');
    const header = `--- diffed@${first}\n+++ diffed@current\n`;
    await site.pages({ diffed: 'b\n' });
    assert.equal(
      await site.admin.call('wiki.diff', 'diffed', first, 0),
      `${header}@@ -1,1 +1,1 @@\n-a\n+b\n`,
    );
    await site.pages({ diffed: '' });
    assert.equal(await site.admin.call('wiki.diff', 'diffed', first, 0), `${header}@@ -1,1 +0,0 @@\n-a\n`);
  });

  it('takes an edit whose base or result the page has again, and a deletion from the current revision', async () => {
    const baseRev = await start('page', 'a');
    const edit = async (content, base) =>
      (await site.admin.call('wiki.edit', [{ id: 'page', text: content, baseRev: base }]))[0];
    await site.pages({ page: 'b' });
    const revision = await site.admin.revision('page');
    assert.deepEqual(await edit('b', baseRev), { id: 'page', revision, merged: true });
    await site.pages({ page: 'a' });
    assert.deepEqual([(await edit('', baseRev)).merged, await text('page')], [true, '']);
    const again = await edit('c', 0);
    assert.deepEqual(
      [again.merged, (await edit('', again.revision)).merged, await text('page')],
      [false, false, ''],
    );
  });
});
