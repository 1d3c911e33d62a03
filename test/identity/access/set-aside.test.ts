import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { restore } from '../../releases/fixture.js';
import { wikiwire } from '../../support/cli.js';
import { newFolder, withSql } from '../../support/database.js';
import { png } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

/** Saves and deletes a page, then moves another onto its id. */
async function setAside(site, id) {
  await site.pages({ [id]: 'secret', other: 'open' });
  const revision = await site.admin.revision(id);
  await site.pages({ [id]: '' });
  await site.admin.call('wiki.movePage', 'other', id);
  const recent = await site.admin.call('core.getRecentPageChanges');
  return { aside: recent.findLast((change) => change.id.includes('_deleted_')).id, revision };
}

async function assertHidden(caller, { aside, revision }) {
  await assert.rejects(caller.call('wiki.getPage', aside, revision), { status: 403 });
  await assert.rejects(caller.call('wiki.getRevisions', aside), { status: 403 });
  await assert.rejects(caller.call('wiki.revert', aside, revision), { status: 403 });
  assert.ok(!JSON.stringify(await caller.call('core.getRecentPageChanges')).includes(aside));
}

describe('a history that a move has set aside', () => {
  const site = useWiki();
  const LONG = `${'n'.repeat(235)}:page`;

  for (const [how, id, rules] of [
    ['a rule for its id', 'salaries', ['salaries @ALL 0', 'salaries kim 1']],
    ['a rule with a placeholder', 'kim', ['* @user 0', '%USER% %USER% 1', 'other kim 1']],
    ['a namespace too long for the new id', LONG, ['%s:* @ALL 0', '%s:* kim 1']],
  ]) {
    it(`keeps the protection and the readers that it had by ${how}`, async () => {
      const [kim, sam] = [await site.user('kim'), await site.user('sam')];
      await site.rules(...rules.map((rule) => rule.replace('%s', id.split(':')[0])));
      const old = await setAside(site, id);
      await assertHidden(sam, old);
      assert.equal(await kim.call('wiki.getPage', old.aside, old.revision), 'secret');
    });
  }

  it('stays hidden when the rule is lifted for the page that took its place, and in an export', async () => {
    await site.rules('salaries @ALL 0');
    const old = await setAside(site, 'salaries');
    await site.admin.call('plugin.acl.delAcl', 'salaries', '@ALL');
    await assertHidden(await site.user('sam'), old);
    const folder = await newFolder();
    await wikiwire(['export', folder, '--database', site.database]);
    assert.ok((await readFile(`${folder}/conf/acl.auth.php`, 'utf8')).includes(`${old.aside}\t@ALL\t0`));
  });

  it('follows a rule that is added later, also after being set aside again', async () => {
    const first = await setAside(site, 'salaries');
    await site.pages({ third: 'open' });
    await site.admin.call('wiki.movePage', 'third', first.aside);
    const recent = await site.admin.call('core.getRecentPageChanges');
    await site.rules('salaries @ALL 0');
    const aside = recent.find(({ id }) => id.startsWith(`${first.aside}_deleted_`)).id;
    await assertHidden(await site.user('sam'), { ...first, aside });
  });

  it('is not confused with a page that only has such a name', async () => {
    await site.rules('salaries @ALL 0');
    await site.pages({ salaries_deleted_1700000000: 'open' });
    assert.equal(await (await site.user('sam')).call('wiki.getPage', 'salaries_deleted_1700000000'), 'open');
  });

  it('keeps the protection of a plugin, for a file too', async () => {
    const hide = (event) =>
      ['salaries', 'pay.png'].includes(event.data.id) &&
      event.data.actor.user.login === 'sam' &&
      (event.result = 0);
    const setup = ({ on }) => on('AUTH_ACL_CHECK', 'AFTER', hide);
    const guarded = await startWiki({}, { plugins: [{ name: 'guard', setup }] });
    const sam = await guarded.user('sam');
    await assertHidden(sam, await setAside(guarded, 'salaries'));
    for (const id of ['pay.png', 'other.png']) await guarded.admin.upload(id, png(id));
    await guarded.admin.call('core.deleteMedia', 'pay.png');
    await guarded.admin.call('wiki.moveMedia', 'other.png', 'pay.png');
    assert.deepEqual(
      (await sam.call('core.getRecentMediaChanges')).map(({ id }) => id),
      ['other.png'],
    );
  });
});

describe('a history that 0.1.0 set aside', () => {
  const LONG = `${'n'.repeat(235)}:pay.png`;
  const change = (revision, type, size) => ({
    ...{ revision, time: revision * 1000, type, author: '', address: '', summary: '', size, size_change: 0 },
  });

  it('is protected again after the upgrade', async () => {
    const database = await restore('0.1.0');
    const [aside, file] = ['salaries_deleted_2000', `${LONG.slice(0, 230)}_deleted_2000`];
    await withSql(database, async (knex) => {
      const page = {
        live: 0,
        stamp: 2,
        revision: 2000,
        size: 0,
        hash: '',
        title: '',
        author: '',
        meta: '{}',
      };
      await knex('pages').insert([
        { ...page, page_key: 901, id: aside },
        { ...page, page_key: 902, id: 'salaries_deleted_9000' },
      ]);
      for (const page_key of [901, 902]) {
        await knex('revisions').insert({ page_key, ...change(1000, 'C', 6), text: 'secret' });
        await knex('revisions').insert({ page_key, ...change(2000, 'D', 0), text: null });
      }
      await knex('media').insert({ id: file, media_key: 'old', live: 0, revision: 2000 });
      await knex('media_revisions').insert({ media_key: 'old', ...change(2000, 'D', 0), sha256: null });
      await knex('changes').insert({ position: 9000, kind: 'media', id: LONG, ...change(2000, 'D', 0) });
      await knex('access_rules').insert([
        { scope: 'salaries', subject: '@ALL', level: 0 },
        { scope: LONG.replace('pay.png', '*'), subject: '@ALL', level: 0 },
        { scope: '*', subject: 'newcomer', level: 16 },
      ]);
    });

    const site = await startWiki({ database, superusers: ['admin'] });
    const newcomer = await site.user('newcomer');
    await site.admin.call('plugin.acl.delAcl', 'salaries', '@ALL');
    await assertHidden(newcomer, { aside, revision: 1000 });
    await assert.rejects(newcomer.call('core.getMediaHistory', file), { status: 403 });
    assert.equal(await site.admin.call('wiki.getPage', aside, 1000), 'secret');
    assert.equal(await newcomer.call('wiki.getPage', 'salaries_deleted_9000', 1000), 'secret');
  });
});
