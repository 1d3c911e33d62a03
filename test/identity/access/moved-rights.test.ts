import assert from 'node:assert/strict';
import { keepProtected } from '../../../src/identity/access/set-aside.js';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { png } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('the rights to a page that moves', () => {
  const site = useWiki();
  const GROUPS = { kim: ['user', 'hr'], lee: ['user', 'board'], sam: ['user'], guest: ['guests'] };
  const users = {};
  beforeEach(async () => {
    for (const [login, groups] of Object.entries(GROUPS)) users[login] = await site.user(login, groups);
  });
  const move = (from, to) => site.admin.call('wiki.movePage', from, to);
  /** The levels of kim, lee, sam, guest and an anonymous caller. */
  const levels = (id) =>
    Promise.all([...Object.values(users), site.anonymous].map((each) => each.call('core.aclCheck', id)));
  const logOf = async (caller) =>
    (await caller.call('wiki.getChanges')).changes.map(({ id, summary }) => `${id}: ${summary}`);
  async function addComments(id) {
    await site.pages({ [`${id}_discussion`]: `about [[${id}]]` });
    await site.wiki.database.write((write) =>
      keepProtected(write, LOCAL_OPERATOR, 'page', id, `${id}_discussion`),
    );
  }

  it('stay the same in a rename, also when it is undone after a change of rules', async () => {
    await site.pages({ 'team:salaries': 'secret' });
    await site.rules('team:salaries @ALL 0', 'team:salaries @hr 4', 'team:salaries guest 1');
    await users.kim.call('wiki.movePage', 'team:salaries', 'team:salaries_2026');
    assert.deepEqual(await levels('team:salaries_2026'), [4, 0, 0, 1, 0]);
    await assert.rejects(users.sam.call('wiki.getRevisions', 'team:salaries_2026'), { status: 403 });
    assert.deepEqual(await logOf(users.sam), []);
    await site.rules('team:salaries_2026 lee 2', 'team:salaries_2026 guest 0');
    await move('team:salaries_2026', 'team:salaries');
    assert.deepEqual(await levels('team:salaries'), [4, 2, 0, 0, 0]);
  });

  it('let nobody in whom its rules barred, and keep its readers where the namespace has them', async () => {
    await site.pages({ 'team:salaries': 'secret' });
    await site.rules('public:* @ALL 1', 'public:* @user 2', 'team:salaries @ALL 0', 'team:salaries @hr 8');
    await move('team:salaries', 'public:salaries');
    assert.deepEqual(await levels('public:salaries'), [2, 0, 0, 0, 0]);
  });

  it('close it when it moves into hiding, until an administrator opens it again', async () => {
    await site.admin.call('wiki.putPage', 'plan', 'text', { sum: 'first draft' });
    await site.rules('plan @ALL 1', 'plan sam 2', 'vault:* @ALL 0', 'vault:* @board 8');
    await move('plan', 'vault:plan');
    assert.deepEqual(await levels('vault:plan'), [0, 1, 0, 0, 0]);
    assert.deepEqual(await logOf(users.sam), ['plan: moved away']);
    assert.deepEqual(await logOf(users.lee), [
      'plan: first draft',
      'vault:plan: moved from plan',
      'plan: moved to vault:plan',
    ]);
    await site.rules('vault:plan sam 2');
    assert.deepEqual(await levels('vault:plan'), [0, 1, 2, 0, 0]);
    assert.deepEqual(
      (await site.admin.call('plugin.acl.listAcls')).filter(({ scope }) => scope === 'vault:plan'),
      [
        { scope: 'vault:plan', user: '@ALL', permission: 1, capped: true },
        { scope: 'vault:plan', user: 'sam', permission: 2 },
      ],
    );
  });

  it('are closed by rules that wait at the new id, and never opened by them', async () => {
    await site.pages({ a: 'text', b: 'text' });
    await site.rules('open @ALL 1', 'closed @ALL 0', 'closed @hr 8');
    await move('a', 'open');
    await move('b', 'closed');
    assert.deepEqual(
      [await levels('open'), await levels('closed')],
      [
        [1, 1, 1, 0, 0],
        [8, 0, 0, 0, 0],
      ],
    );
  });

  it('include rules with placeholders', async () => {
    await site.pages({ 'review:sam': 'secret', 'user:draft': 'secret' });
    await site.rules('review:%USER% %USER% 0', 'user:%USER% %USER% 2', 'user:draft @ALL 0');
    await move('review:sam', 'review:sam_2026');
    assert.deepEqual(await levels('review:sam_2026'), [8, 8, 0, 0, 0]);
    await assert.rejects(move('user:draft', 'user:sam'), { message: /placeholder opens user:sam/ });
    assert.equal(await site.admin.call('wiki.getPage', 'user:draft'), 'secret');
  });

  it('open neither the history nor the log entries of the page whose place it takes', async () => {
    await site.admin.call('wiki.putPage', 'old', 'secret', { sum: 'secret summary' });
    await site.pages({ old: '', shared: 'text' });
    const aside = `old_deleted_${await site.admin.revision('old')}`;
    await site.rules('shared guest 1');
    await move('shared', 'old');
    assert.deepEqual(
      [await levels('old'), await levels(aside)],
      [
        [8, 8, 8, 1, 0],
        [8, 8, 8, 0, 0],
      ],
    );
    assert.doesNotMatch((await logOf(users.guest)).join(), /secret/);
  });

  it('hold at once on another process', async () => {
    const other = await startWiki({ database: site.database });
    const sam = other.as('sam', 'sam-secret');
    const reads = [
      (id) => sam.call('wiki.getPage', id),
      (id) => sam.call('wiki.view', id),
      (id) => sam.call('wiki.getRevisions', id),
      (id) => sam.call('wiki.putPage', id, 'mine', { baseRev: 1 }),
    ];
    await site.pages({ page0: 'secret' });
    await site.rules('page0 @ALL 0');
    for (const [at, read] of reads.entries()) {
      assert.equal(await sam.call('wiki.getPage', `page${at + 1}`), '');
      await move(`page${at}`, `page${at + 1}`);
      await assert.rejects(read(`page${at + 1}`), { status: 403 });
    }
  });

  it('hold for its comments, which go along', async () => {
    await site.pages({ plan: '[[plan_discussion]]', 'vault:index': '[[:plan_discussion]]' });
    await addComments('plan');
    await site.rules('vault:* @ALL 0', 'vault:* @board 8');
    assert.deepEqual((await move('plan', 'vault:goal')).rewritten, ['vault:index']);
    const texts = ['vault:goal', 'vault:goal_discussion', 'plan_discussion', 'vault:index'];
    assert.deepEqual(await Promise.all(texts.map((id) => site.admin.call('wiki.getPage', id))), [
      '[[:vault:goal_discussion]]',
      'about [[vault:goal]]',
      '',
      '[[:vault:goal_discussion]]',
    ]);
    await site.rules('vault:goal kim 1');
    assert.deepEqual(await levels('vault:goal_discussion'), [1, 8, 0, 0, 0]);
  });

  it('hold for the history of its deleted comments', async () => {
    await site.pages({ plan: 'text' });
    await addComments('plan');
    const revision = await site.admin.revision('plan_discussion');
    await site.pages({ plan_discussion: '' });
    assert.equal(await users.sam.call('wiki.getPage', 'plan_discussion', revision), 'about [[plan]]');
    await site.rules('vault:* @ALL 0');
    await move('plan', 'vault:plan');
    assert.equal(await users.sam.call('wiki.getPage', 'plan_discussion', revision), '');
    assert.equal(await site.admin.call('wiki.getPage', 'vault:plan_discussion', revision), 'about [[plan]]');
  });

  it('hold for its attachments', async () => {
    await site.pages({ 'team:open': 'text', 'team:pay': 'text' });
    await site.rules('team:pay @ALL 0', 'team:pay @hr 2');
    const namespaceFor = async (id) => (await users.kim.call('wiki.view', id)).mediaNamespace;
    assert.deepEqual(
      [await namespaceFor('team:open'), await namespaceFor('team:pay')],
      ['team', 'team:pay_attachments'],
    );
    const file = 'team:pay_attachments:chart.png';
    await users.kim.upload(file, png('chart'));
    const sees = async (login) => (await users[login].call('core.listMedia', '', '', 0)).length;
    await assert.rejects(users.sam.download(file), { status: 403 });
    assert.deepEqual([await sees('kim'), await sees('sam')], [1, 0]);

    await move('team:pay', 'team:wages');
    await move('team:wages', 'team:salaries');
    await site.admin.call('plugin.acl.delAcl', 'team:pay', '@ALL');
    await site.admin.call('wiki.moveMedia', file, 'team:pay_attachments:renamed.png');
    await site.rules('team:salaries lee 1');
    assert.deepEqual([await sees('kim'), await sees('lee'), await sees('sam')], [1, 1, 0]);
  });

  describe('and the links to it', () => {
    beforeEach(async () => {
      await site.pages({
        plan: 'text',
        index: '[[plan]] {{a.png}}',
        'vault:index': '[[:plan]] {{:a.png}}',
        'hr:index': '[[:plan]]',
      });
      await site.rules('vault:* @ALL 0', 'vault:* @board 8', 'hr:* @ALL 0', 'hr:* @hr 8');
    });

    it('name a hidden id only in pages whose readers may all read it', async () => {
      assert.deepEqual(await move('plan', 'vault:layoffs'), {
        id: 'vault:layoffs',
        rewritten: ['vault:index'],
        skipped: ['hr:index', 'index'],
      });
      assert.equal((await users.lee.call('wiki.view', 'plan')).id, 'vault:layoffs');
      await site.admin.upload('a.png', png('a'));
      assert.deepEqual((await site.admin.call('wiki.moveMedia', 'a.png', 'vault:b.png')).skipped, ['index']);
      assert.equal(await users.sam.call('wiki.getPage', 'index'), '[[plan]] {{a.png}}');
    });

    it('follow an open id from closed pages, unless one of their readers may not read it', async () => {
      assert.deepEqual((await move('plan', 'goal')).skipped, []);
      await site.user('temp', ['hr']);
      assert.deepEqual((await move('goal', 'aim')).skipped, ['hr:index']);
    });

    it('count the rules that come along, and groups that have no member yet', async () => {
      await site.rules('plan @interns 0');
      assert.deepEqual((await move('plan', 'goal')).skipped, ['index']);
    });
  });
});

describe('moving with a backend that cannot list its users', () => {
  it('takes every combination of groups and every personal page into account', async () => {
    const user = (login) => ({ login, name: login, mail: '', groups: ['user'] });
    const backend = { find: async (login) => user(login), checkPassword: async (login) => user(login) };
    const setup = (host) => host.addSignInBackend(() => backend);
    const site = await startWiki(
      { signInBackend: 'any', superusers: ['admin'] },
      { plugins: [{ name: 'any', setup }] },
    );
    await site.rules('home:* @ALL 0', 'home:%USER%:* %USER% 8', 'hr:* @ALL 0', 'hr:* @hr 8');
    await site.rules('docs:* @interns 0', 'review:%USER% %USER% 0');
    await site.pages({
      plan: 'x',
      'home:kim:notes': '[[:plan]]',
      'hr:index': '[[:plan]]',
      'docs:index': '[[:plan]]',
    });
    assert.deepEqual((await site.admin.call('wiki.movePage', 'plan', 'docs:plan')).rewritten, ['docs:index']);
    await site.pages({ 'review:kim': 'secret' });
    await site.admin.call('wiki.movePage', 'review:kim', 'review:old');
    await assert.rejects(site.as('kim', 'any').call('wiki.getPage', 'review:old'), { status: 403 });
  });
});
