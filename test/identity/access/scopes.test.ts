import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { storedRows } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

const SCOPES = ['read', 'write', 'media', 'admin'];
const [paging, window] = [{ limit: 10 }, { limit: 10 }];

/** Every function of the library that takes an actor and is not for administrators, with arguments that would work. */
const NEEDING = {
  read: ({ version }) => ({
    ...Object.fromEntries(['text', 'version', 'existing'].map((name) => [`pages.${name}`, ['page']])),
    ...Object.fromEntries(['find', 'existing', 'bytes'].map((name) => [`media.${name}`, ['a.png']])),
    ...Object.fromEntries(
      ['of', 'pages', 'backlinks', 'namespacesLeadingTo', 'mediaUsage'].map((name) => [
        `metadata.${name}`,
        ['page'],
      ]),
    ),
    'pages.change': ['page', version.revision],
    'pages.history': ['page', window],
    'pages.revisions': ['page', paging],
    'pages.list': [''],
    'pages.recent': [0],
    'media.list': [''],
    'media.history': ['a.png', window],
    'media.recent': [0],
    'rendering.html': [version],
    'rendering.links': [version],
    'rendering.preview': ['page', 'x'],
    'changes.since': ['', paging],
    'changes.latest': ['', 10],
    'templates.forNewPage': ['new'],
    'search.ranked': ['old', { ...paging, namespace: '' }],
    'search.all': ['old'],
    'suggestions.for': ['p', 10],
    'histogram.page': [{ min: 1, max: 0, minLength: 1, key: '' }, paging],
    'metadata.lookup': ['title', '*'],
    'tokens.list': [],
    'remotes.list': [],
  }),
  write: ({ version, tokenId, keys }) => ({
    'editor.save': [{ id: 'page', text: 'new' }],
    'editor.saveAll': [[{ id: 'page', text: 'newer' }]],
    'editor.append': ['new', 'x'],
    'editor.revert': ['page', version.revision],
    'metaEditor.set': ['page', { k: ['v'] }],
    'locks.lock': [['page']],
    'locks.unlock': [['page']],
    'tokens.create': [{ name: 't' }],
    'tokens.revoke': [tokenId],
    'users.changeOwnPassword': ['admin-secret', 'admin-secret'],
    'remotes.startLink': ['self'],
    'remotes.link': ['self', keys],
    'remotes.clientFor': ['self'],
    'sync.pull': ['self', { namespace: '' }],
    'remotes.unlink': ['self'],
    'mover.movePage': ['page', 'moved'],
  }),
  media: () => ({
    'uploader.save': ['b.png', [png('b')], () => undefined],
    'uploader.remove': ['b.png'],
    'mover.moveMedia': ['a.png', 'c.png'],
  }),
};

describe('scopes', () => {
  const setup = ({ addMethod, z }) =>
    addMethod({
      ...{ name: 'touch', description: 'Saves.', params: {}, result: z.unknown(), scope: 'read' },
      run: ({ wiki, actor }) => wiki.editor.save(actor, { id: 'page', text: 'touched' }),
    });
  const site = useWiki({}, { plugins: [{ name: 'careless', setup }] });
  beforeEach(() => site.pages({ page: 'old' }));

  for (const [scope, callsOf] of Object.entries(NEEDING)) {
    it(`hold in the library: all that needs "${scope}" needs that one, and no other`, async () => {
      const user = await site.wiki.accounts.find('admin');
      const having = (scopes) => ({ user, proof: 'password', scopes, address: '' });
      await site.admin.upload('a.png', png('a'));
      await site.admin.call(
        'remote.add',
        'self',
        site.url,
        await site.admin.call('oauth.addConsumer', 'App'),
      );
      const version = await site.wiki.pages.existing(having(SCOPES), 'page');
      await site.wiki.rendering.html(having(SCOPES), version);
      const made = { version, tokenId: (await site.bearer()).id, keys: await site.oauth() };
      for (const [name, params] of Object.entries(callsOf(made))) {
        const [part, method] = name.split('.');
        const call = async (scopes) => site.server.wiki[part][method](having(scopes), ...params);
        const before = await storedRows(site);
        await assert.rejects(
          call(SCOPES.filter((other) => other !== scope)),
          new RegExp(`lacks the "${scope}"`),
          name,
        );
        assert.deepEqual(await storedRows(site), before, name);
        await call(part === 'mover' ? [scope, 'read'] : [scope]);
      }
    });
  }

  it("keep a read-only token from saving through a plugin's method", async () => {
    const reader = await site.bearer(site.admin, { scopes: ['read'] });
    await assert.rejects(reader.call('plugin.careless.touch'), { status: 403 });
    assert.equal(await reader.call('wiki.getPage', 'page'), 'old');
  });

  it("keep a page's text out of a conflict, for a token that may not read", async () => {
    const baseRev = await site.admin.revision('page');
    await site.pages({ page: 'secret' });
    const writer = await site.bearer(site.admin, { scopes: ['write'] });
    const fault = await writer.call('wiki.putPage', 'page', 'mine', { baseRev }).catch((error) => error);
    assert.deepEqual([fault.code, fault.data.conflicts], [135, []]);
    assert.doesNotMatch(fault.message, /secret|old/);
  });
});
