import assert from 'node:assert/strict';
import { folderWith, png } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('the events of a wiki', () => {
  const withPlugin = (setup, settings = {}) => startWiki(settings, { plugins: [{ name: 'probe', setup }] });
  const fail = () => {
    throw new Error('internal detail');
  };

  const writes = {
    COMMON_WIKIPAGE_SAVE: [(site) => site.pages({ p: 'x' }), (site) => site.admin.call('wiki.getPage', 'p')],
    MEDIA_UPLOAD_FINISH: [
      (site) => site.admin.upload('p.png', png('p')),
      async (site) => (await site.admin.call('core.listMedia')).length,
    ],
    MEDIA_DELETE_FILE: [
      (site) => site.admin.upload('p.png', png('p')).then(() => site.admin.call('core.deleteMedia', 'p.png')),
      async (site) => (await site.admin.call('core.listMedia')).length === 0,
    ],
    AUTH_USER_CHANGE: [
      (site) => site.admin.call('plugin.usermanager.createUser', 'p', 'P', '', [], 'password'),
      (site) => site.admin.call('auth.countUsers', { user: 'p' }),
    ],
  };
  for (const [name, [write, isStored]] of Object.entries(writes)) {
    it(`${name}: BEFORE can stop the write, and AFTER sees it stored and cannot fail it`, async () => {
      let [before, seenAfter] = [];
      const site = await withPlugin(({ on }) => on(name, 'BEFORE', (event) => before?.(event)));
      for (before of [fail, (event) => event.preventDefault()]) {
        await assert.rejects(write(site), ({ message }) => !message.includes('internal detail'));
        assert.ok(!(await isStored(site)));
      }
      before = undefined;
      site.wiki.events.on(name, 'AFTER', async () => ((seenAfter = await isStored(site)), fail()), {
        plugin: 'late',
      });
      await write(site);
      assert.ok(seenAfter);
      assert.match(site.logs.join(''), /"plugin":"probe".*\n[^]*"plugin":"late".*"AFTER".*internal detail/);
    });
  }

  it('tells a handler that may refuse an upload or a deletion who asks, and for which file', async () => {
    const heard = [];
    const site = await withPlugin(({ on }) => {
      for (const name of ['MEDIA_UPLOAD_FINISH', 'MEDIA_DELETE_FILE'])
        on(name, 'BEFORE', ({ data }) => heard.push({ ...data, actor: data.actor.user.login }));
    });
    await site.admin.upload('P.png', png('p'));
    await site.admin.call('core.deleteMedia', 'p.png');
    await assert.rejects(site.admin.call('core.deleteMedia', 'p.png'), { code: 221 });
    const file = { actor: 'admin', id: 'p.png', size: png('p').length };
    assert.deepEqual(heard, [{ ...file, overwrite: false }, file]);
  });

  for (const name of ['ACTION_ON_AUTH', 'AUTH_LOGIN_CHECK']) {
    it(`${name}: a handler that throws refuses access`, async () => {
      const site = await withPlugin(({ on }) => on(name, 'BEFORE', fail));
      await assert.rejects(site.admin.call('core.whoAmI'), { status: 401 });
    });
  }

  it('keeps what AUTH_ACL_CHECK denies out of reads, lists, search, counts and feeds, from the moment it does', async () => {
    const denied = new Set();
    const site = await withPlugin(({ on }) =>
      on('AUTH_ACL_CHECK', 'AFTER', (event) => denied.has(event.data.id) && (event.result = 0)),
    );
    await site.pages({ open: 'word', closed: 'word closed' });
    assert.equal((await site.admin.found('word')).length, 2);
    denied.add('closed');
    await assert.rejects(site.admin.call('wiki.getPage', 'closed'), { status: 403 });
    for (const call of [
      ['wiki.getAllPages'],
      ['wiki.search', 'word'],
      ['wiki.histogram'],
      ['wiki.getChanges'],
      ['wiki.suggest', ''],
      ['wiki.getRecentChanges', 1],
    ]) {
      const answer = JSON.stringify(await site.admin.call(...call));
      assert.ok(/open|word/.test(answer) && !answer.includes('closed'), call[0]);
    }
  });

  it('lets handlers change arguments, text, HTML, templates, words and hits', async () => {
    const site = await withPlugin(({ on }) => {
      on('ACTION_ACT_PREPROCESS', 'BEFORE', (event) => {
        if (event.data.params.id === 'alias') event.data.params.id = 'real';
        if (event.data.method === 'core.getWikiTitle') event.preventDefault((event.result = 'instead'));
      });
      on('COMMON_WIKIPAGE_SAVE', 'BEFORE', ({ data }) => (data.newContent += ' foxes'));
      on('PARSER_WIKITEXT_PREPROCESS', 'BEFORE', ({ data }) => (data.text = `**${data.text}**`));
      on(
        'RENDERER_CONTENT_POSTPROCESS',
        'AFTER',
        ({ data }) => (data.html = data.html.trim() + data.actor.user.login),
      );
      on('COMMON_PAGETPL_LOAD', 'BEFORE', ({ data }) => (data.template = 'for @ID@'));
      on('INDEXER_TEXT_PREPARE', 'BEFORE', ({ data }) => (data.text = data.text.replaceAll('foxes', 'fox')));
      on(
        'SEARCH_QUERY_FULLPAGE',
        'AFTER',
        (event) =>
          (event.result = [...event.result, { id: 'pinned', score: 99 }, { id: 'absent', score: 98 }]),
      );
    });
    await site.pages({ alias: 'red' });
    await site.wiki.editor.save(
      { proof: 'local', scopes: ['write'], address: '' },
      { id: 'pinned', text: 'other' },
    );
    assert.equal(await site.admin.call('wiki.getPageHTML', 'real'), '<p><strong>red foxes</strong></p>admin');
    assert.deepEqual(
      [await site.admin.call('core.getWikiTitle'), await site.admin.call('wiki.getPage', 'new')],
      ['instead', 'for new'],
    );
    assert.deepEqual(
      (await site.admin.call('wiki.search', 'red fox')).hits.map(({ id }) => id),
      ['pinned', 'real'],
    );
  });

  it("uses a plugin's sign-in backend, and reports what it cannot do", async () => {
    const user = { login: 'only', name: 'Only', mail: '', groups: ['admin'] };
    const backend = {
      find: async (login) => (login === 'only' ? user : undefined),
      checkPassword: async (_login, password) => (password === 'pw' ? user : undefined),
    };
    const site = await withPlugin(({ addSignInBackend }) => addSignInBackend(() => backend), {
      signInBackend: 'probe',
    });
    assert.deepEqual(await site.as('only', 'pw').call('auth.getAbilities'), []);
    await assert.rejects(site.as('only', 'pw').call('auth.listUsers'), { code: -32004 });
  });

  it('stops the start with the name of a plugin that cannot load, and the reason', async () => {
    const folder = await folderWith({ 'broken.mjs': 'export default {', 'empty.mjs': '' });
    for (const source of ['not-installed', `${folder}/broken.mjs`, `${folder}/empty.mjs`]) {
      await assert.rejects(startWiki({ plugins: [source] }), ({ message }) =>
        message.startsWith(`Cannot load the plugin ${source}: `),
      );
    }
    await assert.rejects(withPlugin(fail), /^Error: Cannot load the plugin probe: internal detail$/);
  });
});

describe('the bundled plugins', () => {
  const [usual, swapped] = [useWiki(), useWiki({ plugins: 'note', disabledPlugins: 'tag' })];
  const render = async (site, text) =>
    (await site.admin.call('wiki.preview', 'p', text)).replaceAll('\n', '');

  it('have `tag` on and `note` off at first', async () => {
    await usual.pages({ p: '{{tag>Linux two_words <b>}} <code>{{tag>not}}</code>' });
    assert.deepEqual((await usual.admin.call('wiki.getMeta', 'p')).subject, ['Linux', 'two_words', '<b>']);
    assert.equal(
      await render(usual, '<note>{{tag>A_b}}'),
      '<p>&lt;note&gt;<span class="tags"><a href="/doku.php?id=tag:a_b" class="wikilink1" rel="tag">A b</a></span></p>',
    );
  });

  it("keep a note's kind as the data of its node, where programs read it", async () => {
    await swapped.pages({ p: '<note tip|Title>a</note>' });
    const [{ rule, data }] = (await swapped.admin.call('wiki.getPageTree', 'p')).children;
    assert.deepEqual([rule, data], ['note', 'tip']);
  });

  it('draw notes, which a list inside cannot run past', async () => {
    assert.equal(
      await render(swapped, '<note Tip>a\n  * b</note> c {{tag>d}}'),
      '<div class="plugin_note notetip"><p>a</p><ul><li class="level1"><div class="li"> b</div></li></ul></div><p> c d</p>',
    );
  });
});
