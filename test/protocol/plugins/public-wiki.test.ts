import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { LOCAL_OPERATOR, mountWiki, openWiki } from '../../../src/index.js';
import { atEnd, newDatabase } from '../../support/database.js';
import { png } from '../../support/files.js';
import { inRepository } from '../../support/programs.js';
import { useWiki } from '../../support/wiki.js';

describe('the wiki that programs and plugins get', () => {
  const given = {};
  const probe = {
    name: 'probe',
    setup({ wiki, addMethod, z }) {
      given.toHost = wiki;
      addMethod({
        name: 'enter',
        description: 'Signs in as admin.',
        params: {},
        result: z.boolean(),
        scope: 'none',
        async run(context) {
          given.toMethod = context.wiki;
          const { actor, secret } = await context.wiki.sessions.start('admin', 'admin-secret', '');
          return Boolean(Object.assign(context, { actor, session: secret }));
        },
      });
    },
  };
  const site = useWiki({}, { plugins: [probe] });

  it('has the members that the manual names and no other, however it is reached', async () => {
    const manual = await readFile(inRepository('docs/library.md'), 'utf8');
    const rows = Array.from(manual.matchAll(/^\| `wiki\.(\w+)[^|]*\|(.*)/gm), ([, part, text]) => [
      part,
      text,
    ]);
    const indexer = /Its methods are (.*?), and all/s.exec(manual)[1];
    const settings = { database: await newDatabase(), logLevel: 'silent' };
    const [opened, mounted] = [await openWiki(settings), await mountWiki('/', settings)];
    atEnd(() => Promise.all([opened.close(), mounted.close()]));
    await site.anonymous.call('plugin.probe.enter');
    for (const wiki of [site.server.wiki, opened, mounted.wiki, given.toHost, given.toMethod]) {
      assert.deepEqual(Object.keys(wiki).sort(), rows.map(([part]) => part).sort());
      for (const [part, text] of rows.filter(([name]) => !['settings', 'close'].includes(name))) {
        const named = new Set((part === 'indexer' ? indexer : text).match(/(?<=`)\w+(?=[`(])/g));
        // The manual's rows also name another part, and an argument.
        for (const other of { rendering: ['pages'], uploader: ['precondition'] }[part] ?? [])
          named.delete(other);
        assert.deepEqual(Object.keys(wiki[part]).sort(), [...named].sort());
        assert.equal(Object.getPrototypeOf(wiki[part]), Object.prototype);
      }
    }
  });

  it("lets a plugin's method sign its caller in", async () => {
    const calls = ['plugin.probe.enter', 'core.whoAmI'].map((method, id) => ({ jsonrpc: '2.0', id, method }));
    const { body, headers } = await site.anonymous.json(calls);
    assert.equal(body[1].result.login, 'admin');
    assert.equal(await site.with({ Cookie: headers['set-cookie'][0] }).who(), 'admin');
  });

  it('moves pages and files, and looks words up', async () => {
    await site.pages({ old: 'kettle {{old.png}}' });
    await site.admin.upload('old.png', png('p'));
    assert.equal((await site.server.wiki.mover.movePage(LOCAL_OPERATOR, 'old', 'new')).id, 'new');
    assert.deepEqual(
      (await site.server.wiki.mover.moveMedia(LOCAL_OPERATOR, 'old.png', 'new.png')).rewritten,
      ['new'],
    );
    assert.deepEqual(await site.server.wiki.indexer.lookup(['kettle']), { kettle: { new: 1 } });
  });
});
