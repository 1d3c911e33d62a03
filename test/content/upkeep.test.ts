import assert from 'node:assert/strict';
import { wikiwire } from '../support/cli.js';
import { png } from '../support/files.js';
import { linkedIds } from '../support/html.js';
import { startReceiver } from '../support/receiver.js';
import { range } from '../support/waiting.js';
import { useWiki } from '../support/wiki.js';

describe('moving a namespace', () => {
  let onSave = () => undefined;
  const watcher = {
    name: 'watcher',
    setup: (host) => host.on('COMMON_WIKIPAGE_SAVE', 'BEFORE', (event) => onSave(event)),
  };
  const site = useWiki({ plugins: ['indexmenu'] }, { plugins: [watcher] });
  const stored = (id) => site.admin.call('wiki.getPage', id);
  const idsOf = async (caller) => (await caller.call('wiki.getPages')).pages;
  const move = (...rest) => site.admin.call('wiki.moveNamespace', ...rest);
  beforeEach(() => (onSave = () => undefined));

  it('takes pages, files and templates along, and saves each linking page once', async () => {
    await site.admin.upload('old:sub:Logo One.png', png('logo'));
    await site.admin.call('wiki.setTemplate', 'old:sub', 'Template');
    await site.pages({
      'old:start': '[[a]] [[old:a]] [[..:top]] [[.sub:]] {{.sub:logo_one.png}}',
      'old:a': 'A',
      older: 'Stays',
      top: '[[old:a]] [[old:]] [[old:wanted]] {{old:sub:logo_one.png}} [[older]]',
      menu: '{{indexmenu>old}}',
    });
    await site.admin.call('wiki.putPage', 'guide', '[a](old/a.md)', { syntax: 'markdown' });
    const expected = {
      id: 'new:place',
      pages: ['old:a', 'old:start'],
      media: ['old:sub:logo_one.png'],
      templates: 1,
      rules: 0,
      left: [],
      rewritten: ['guide', 'menu', 'top'],
      skipped: [],
    };
    assert.deepEqual(await move('old', 'new:place', { dryRun: true }), expected);
    assert.equal(await stored('old:a'), 'A');
    assert.deepEqual(await move('Old:', 'new:place'), expected);

    assert.deepEqual(
      await Promise.all(['new:place:start', 'top', 'menu', 'guide', 'new:place:sub:x'].map(stored)),
      [
        '[[a]] [[new:place:a]] [[:top]] [[.sub:]] {{.sub:logo_one.png}}',
        '[[new:place:a]] [[:new:place:]] [[new:place:wanted]] {{new:place:sub:logo_one.png}} [[older]]',
        '{{indexmenu>:new:place}}',
        '[a](new/place/a.md)',
        'Template',
      ],
    );
    for (const id of ['top', 'new:place:a'])
      assert.equal((await site.admin.call('wiki.getRevisions', id)).revisions.length, 2);
    assert.equal(
      (await site.admin.call('core.getMediaInfo', 'new:place:sub:logo_one.png')).name,
      'Logo One.png',
    );
    assert.equal((await site.admin.call('wiki.view', 'old:a')).id, 'new:place:a');
  });

  it('shows no page to a new reader at any moment, and is finished by the same call after a failure', async () => {
    const [ann, bob] = [await site.user('ann'), await site.user('bob')];
    await site.admin.call(
      'wiki.edit',
      range(50).map((at) => ({ id: `hr:p${at}`, text: 'Secret' })),
    );
    await site.pages({ 'hr:gone': 'Secret', public: '[[hr:p1]]' });
    await site.pages({ 'hr:gone': '' });
    await site.rules('hr:* @ALL 0', 'hr:* ann 1', 'hr:p7 bob 1');
    let saves = 0;
    const seen = new Set();
    onSave = async () => {
      for (const id of await idsOf(bob)) seen.add(id);
      assert.equal((await idsOf(ann)).length, 51);
      if (++saves === 60)
        await site.wiki.database.write(({ knex }) => knex.schema.renameTable('moves', 'broken'));
    };
    await assert.rejects(move('hr', 'people'));
    await site.wiki.database.write(({ knex }) => knex.schema.renameTable('broken', 'moves'));
    const { pages, rules, skipped } = await move('hr', 'people');
    assert.deepEqual([pages.length, rules, skipped], [30, 3, ['public']]);
    assert.deepEqual(
      [[...seen].sort(), await idsOf(bob)],
      [
        ['hr:p7', 'public'],
        ['people:p7', 'public'],
      ],
    );
    await assert.rejects(bob.call('wiki.getRevisions', 'hr:gone'), /permission/);
  });

  it('leaves a locked page for later', async () => {
    await site.pages({ 'a:one': 'One', 'a:two': 'Two' });
    const ann = await site.user('ann');
    await ann.call('core.lockPages', ['a:two']);
    const { pages, left } = await move('a', 'b');
    assert.deepEqual([pages, left.map(({ id }) => id)], [['a:one'], ['a:two']]);
    assert.deepEqual((await ann.call('wiki.moveNamespace', 'a', 'b')).pages, ['a:two']);
  });

  it('refuses before it begins what would lose a page or change the rights to another', async () => {
    await site.pages({ 'a:one': 'One', 'b:one': 'Taken', 'c:other': 'Other' });
    await site.rules('a:* @ALL 1', 'd:* @ALL 0');
    const before = await site.admin.call('plugin.acl.listAcls');
    for (const [to, message] of [
      ['b', /b:one/],
      ['a:inner', /inside the other/],
      ['', /the root/],
      ['c', /would change who may read/],
      ['d', /another level for @ALL/],
    ])
      await assert.rejects(move('a', to), message);
    await site.admin.call('plugin.acl.addAcl', 'c:*', '@user', 16);
    await assert.rejects((await site.user('ann')).call('wiki.moveNamespace', 'c', 'e'), /administrator/);
    await site.admin.call('plugin.acl.delAcl', 'c:*', '@user');
    assert.deepEqual(
      [await idsOf(site.admin), await site.admin.call('plugin.acl.listAcls')],
      [['a:one', 'b:one', 'c:other'], before],
    );
  });

  it('works from the command line', async () => {
    await site.pages({ 'a:one': 'One', top: '[[a:one]] [[a:none]]' });
    const env = { WIKIWIRE_URL: site.url, WIKIWIRE_TOKEN: (await site.bearer()).token };
    assert.match(
      (await wikiwire(['move-namespace', 'a', 'b'], { env })).stdout,
      /^Moved 1 pages.*\nLinks were rewritten in 1 other/,
    );
    assert.deepEqual(linkedIds(await site.admin.call('wiki.getPageHTML', 'top')), ['b:one', 'b:none']);
    assert.equal(
      (await wikiwire(['report', 'wanted', '--database', site.database])).stdout,
      'b:none  from top\n',
    );
  });
});

describe('the reports', () => {
  const site = useWiki();
  const idsIn = async (caller, kind, options) =>
    (await caller.all('items', 'wiki.getReport', kind, { limit: 1, ...options })).map(({ id }) => id);

  it("list what is wanted, orphaned and unused, under the caller's rights", async () => {
    for (const id of ['used.png', 'spare.png', 'private.png', 'hr:scan.png'])
      await site.admin.upload(id, png(id));
    await site.admin.call('wiki.putPage', 'real', '---\nalias: nick\n---\nReal', { syntax: 'markdown' });
    await site.pages({
      start: '[[team:]] [[missing]] [[hr:plan]] [[hr:none]] [[nick]] {{used.png}}',
      'team:team': '[[:missing]] [[soon]]',
      alone: '== Alone ==\n[[alone]]',
      known: 'Text',
      'hr:plan': '[[:known]] [[:secret_plan]] {{:private.png}}',
    });
    await site.rules('hr:* @ALL 0');
    const ann = await site.user('ann');
    for (const [kind, forAdmin, forAnn] of [
      ['wanted', ['hr:none', 'missing', 'secret_plan', 'team:soon'], ['missing', 'team:soon']],
      ['orphans', ['alone'], ['alone', 'known']],
      ['unusedMedia', ['hr:scan.png', 'spare.png'], ['private.png', 'spare.png']],
    ])
      assert.deepEqual([await idsIn(site.admin, kind), await idsIn(ann, kind)], [forAdmin, forAnn]);
    assert.deepEqual(await idsIn(ann, 'wanted', { namespace: 'team' }), ['team:soon']);
    assert.deepEqual((await ann.call('wiki.getReport', 'wanted')).items[0], {
      id: 'missing',
      count: 2,
      linkedFrom: ['start', 'team:team'],
    });
  });
});

describe('a change of rights', () => {
  const site = useWiki();

  it('is told to the hooks and the callers that ask for it, and names nothing', async () => {
    const ann = await site.user('ann');
    const [asking, usual] = [await startReceiver(), await startReceiver()];
    await asking.register(site.admin, { namespace: 'docs', kinds: ['page', 'access'] });
    await usual.register(site.admin);
    await site.rules('zebra:* ann 0', 'zebra:* ann 0');
    await site.admin.call('auth.updateUser', 'ann', { groups: ['user', 'zebra'] });
    await site.pages({ 'docs:a': 'Text' });
    assert.deepEqual(
      [await asking.idsUpTo('docs:a'), await usual.idsUpTo('docs:a')],
      [['', '', 'docs:a'], ['docs:a']],
    );
    assert.equal(asking.payloads[0].type, 'access.changed');

    const kindsFor = async (options) =>
      (await ann.call('wiki.getChanges', options)).changes.map(({ kind }) => kind);
    assert.deepEqual(
      [await kindsFor({}), await kindsFor({ access: true })],
      [['page'], ['access', 'access', 'page']],
    );
    const { changes, cursor } = await ann.call('wiki.getChanges', { access: true });
    assert.doesNotMatch(JSON.stringify(changes.slice(0, 2)), /zebra|ann|admin/);
    const stream = await ann.fetch(`/changes?access=1&cursor=${cursor}`);
    await site.rules('other ann 0');
    let text = '';
    for await (const part of stream.body.pipeThrough(new TextDecoderStream()))
      if ((text += part).includes('data:')) break;
    assert.match(text, /"kind":"access"/);
  });
});
