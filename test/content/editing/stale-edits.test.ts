import assert from 'node:assert/strict';
import { WikiClient } from '../../../clients/index.js';
import { useWiki } from '../../support/wiki.js';

const TEXT = 'Lead\n\n== One ==\nfirst\n\n== Two ==\nsecond\n';
const EDITED = TEXT.replace('first', 'mine');

describe('an edit of a page that has changed since its base revision', () => {
  const site = useWiki();
  const text = (id) => site.admin.call('wiki.getPage', id);
  const move = (from, to) => site.admin.call('wiki.movePage', from, to);
  const faultOf = (call) => call.then(assert.fail, (error) => error);
  let baseRev;
  const save = (caller, own = EDITED) => caller.call('wiki.edit', [{ id: 'team:plan', text: own, baseRev }]);
  beforeEach(async () => {
    await site.pages({ 'team:plan': TEXT });
    baseRev = await site.admin.revision('team:plan');
  });

  it('lands on the moved page by every method, along a chain of moves', async () => {
    await move('team:plan', 'between');
    await move('between', 'vault:plan');
    assert.deepEqual(await save(site.admin), [
      { id: 'vault:plan', revision: await site.admin.revision('vault:plan'), merged: true },
    ]);
    await site.admin.xml('wiki.putPage', 'team:plan', TEXT.replace('Lead', 'Start'), { baseRev });
    await site.admin.call('wiki.putSection', 'team:plan', 'two', '== Two ==\nlast\n', { baseRev });
    await site.admin.call('wiki.replace', 'team:plan', 'One', 'Un', { baseRev });
    assert.deepEqual(await Promise.all(['team:plan', 'between', 'vault:plan'].map(text)), [
      '',
      '',
      'Start\n\n== Un ==\nmine\n\n== Two ==\nlast\n',
    ]);
  });

  for (const [name, meanwhile, outcome] of [
    ['a new page has its old id', () => site.pages({ 'team:plan': TEXT }), [TEXT, EDITED]],
    ['another page has moved to its old id', () => move('other', 'team:plan'), [TEXT, EDITED]],
    ['it has moved back', () => move('new', 'team:plan'), [EDITED, '']],
  ]) {
    it(`finds the moved page when ${name}`, async () => {
      await site.pages({ other: TEXT });
      await move('team:plan', 'new');
      await meanwhile();
      await save(site.admin);
      assert.deepEqual([await text('team:plan'), await text('new')], outcome);
    });
  }

  it('keeps the meaning of its relative links on the moved page', async () => {
    await site.pages({ 'team:plan': 'See [[notes]].' });
    baseRev = await site.admin.revision('team:plan');
    await move('team:plan', 'vault:plan');
    await save(site.admin, 'See [[notes]] and [[todo]].');
    assert.deepEqual(
      (await site.admin.call('core.getPageLinks', 'vault:plan')).map(({ page }) => page),
      ['team:notes', 'team:todo'],
    );
  });

  it('needs the right to edit the new id, and not the old one', async () => {
    const [ann, bob] = [await site.user('ann'), await site.user('bob')];
    await move('team:plan', 'vault:layoffs');
    await site.rules('vault:* @user 0', 'vault:* bob 2', 'team:* bob 0');
    const fault = await faultOf(save(ann));
    assert.equal(fault.status, 403);
    assert.match(fault.message, /team:plan has been moved to where you may not edit it$/);
    assert.equal(fault.data, undefined);
    await save(bob);
    assert.deepEqual([await text('team:plan'), await text('vault:layoffs')], ['', EDITED]);
  });

  it('tells a token without the scope read neither the new id nor any text', async () => {
    const blind = await site.bearer(site.admin, { scopes: ['write'] });
    await move('team:plan', 'vault:layoffs');
    assert.equal((await save(blind))[0].id, 'team:plan');
    assert.equal(await text('vault:layoffs'), EDITED);
    const conflict = await faultOf(save(blind, TEXT.replace('first', 'other')));
    assert.deepEqual(conflict.data, {
      id: 'team:plan',
      revision: await site.admin.revision('vault:layoffs'),
      conflicts: [],
    });
    await (await site.user('ann')).call('core.lockPages', ['vault:layoffs']);
    const locked = await faultOf(save(blind, TEXT.replace('second', 'other')));
    assert.deepEqual([conflict.code, locked.code], [135, 133]);
    assert.doesNotMatch(JSON.stringify([conflict.message, locked.message, locked.data]), /layoffs|mine/);
  });

  it('follows no summary that a user typed', async () => {
    await site.pages({ trap: TEXT });
    await site.admin.call('wiki.putPage', 'trap', `${TEXT}more`, { sum: 'moved from team:plan' });
    await site.admin.call('wiki.putPage', 'team:plan', '', { sum: 'moved to trap' });
    await assert.rejects(save(site.admin), { code: 135, message: /team:plan .* has been deleted/ });
    assert.equal(await text('trap'), `${TEXT}more`);
  });

  it('deletes no page that has been moved, and leaves the old id free for a new one', async () => {
    await move('team:plan', 'kept');
    await assert.rejects(save(site.admin, ''), { code: 135, message: /kept .* has been moved/ });
    for (const own of [await site.admin.revision('team:plan'), 0]) {
      await site.admin.call('wiki.putPage', 'team:plan', 'new', { baseRev: own });
      await site.pages({ 'team:plan': '' });
    }
    assert.equal(await text('kept'), TEXT);
  });

  it('gets its whole page back in the conflict with a deletion, and may then restore it', async () => {
    await site.rules('team:* @user 2');
    const ann = await site.user('ann');
    await ann.call('wiki.putPage', 'team:plan', '');
    const revision = await site.admin.revision('team:plan');
    const data = { id: 'team:plan', revision, conflicts: [], exists: false, syntax: 'dokuwiki' };
    for (const call of [
      () => save(ann),
      () => ann.call('wiki.putSection', 'team:plan', 'one', '== One ==\nmine', { baseRev }),
    ])
      await assert.rejects(call, { code: 135, data: { ...data, parts: [{ yours: EDITED }] } });
    await ann.call('wiki.putPage', 'team:plan', EDITED, { baseRev: revision });
    assert.equal(await text('team:plan'), EDITED);
  });

  it('lets whoever may delete a page restore it, but create none where one has moved away', async () => {
    await site.rules('team:* @user 2');
    const ann = await site.user('ann');
    await ann.call('wiki.putPage', 'team:plan', '');
    await ann.call('wiki.revert', 'team:plan', baseRev);
    assert.equal(await text('team:plan'), TEXT);
    await move('team:plan', 'elsewhere');
    baseRev = await site.admin.revision('team:plan');
    await assert.rejects(save(ann), { status: 403, message: /needs create permission/ });
  });
});

describe('a client that says whom it acts for', () => {
  const site = useWiki();

  it('is refused as anyone else, even where anyone may write', async () => {
    await site.rules('* @ALL 8');
    await site.user('зоя');
    const client = (credential) => new WikiClient({ url: site.url, signedInAs: 'зоя', ...credential });
    for (const other of [client({}), client({ user: 'admin', password: 'admin-secret' })]) {
      await assert.rejects(other.call('wiki.putPage', 'page', 'text'), { status: 401 });
      await assert.rejects(other.upload('a.txt', new Blob(['text'])), { status: 401 });
    }
    await client({ user: 'зоя', password: 'зоя-secret' }).call('wiki.putPage', 'page', 'text');
    assert.equal((await site.admin.call('wiki.view', 'page')).author, 'зоя');
  });
});
