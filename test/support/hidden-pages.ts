import assert from 'node:assert/strict';
import { TOOLS } from '../../src/features/mcp/tools/index.js';
import { BUILT_IN_METHODS as methods, BUILT_IN_ROUTES } from '../../src/server/built-in-api.js';
import { png } from './files.js';
import { toolCall } from './mcp.js';
import { blankPng } from './pictures.js';
import { argumentsFor, readUntilMarker, saveMarker, storedRows } from './sweep.js';

/** Stands in the hidden page's text, title, summary, metadata and file, and in the id of a second hidden page. */
export const SECRET = 'zebrafish';

/** With these, the user `nobody` may change what is their own. */
const SELF_SERVICE = /^auth\.(createToken|updateProfile|endSessions)$|logoff$/;
const isOthers = (row) => (row.login ?? row.target) !== 'nobody' && !('access_epoch' in row);

/** Gives what the examples of `argumentsFor` refer to. */
export async function addHiddenPages(site) {
  const made = { revisions: {} };
  await site.rules('* @user 16', 'hidden:* @ALL 0');
  const hidden = {
    'hidden:page': `== ${SECRET} ==\ncommon ${SECRET} [[open:page]] {{open:page.png}}`,
    [`hidden:${SECRET}`]: 'common [[open:page]]',
  };
  for (const [id, text] of Object.entries({
    ...hidden,
    'open:page': 'common [[hidden:page]] {{hidden:page.png}}',
  })) {
    await site.admin.call('wiki.putPage', id, text, { sum: id in hidden ? SECRET : '' });
    made.revisions[id] = await site.admin.revision(id);
    await site.admin.upload(`${id}.png`, id in hidden ? png(SECRET) : await blankPng(2, 2));
    await site.admin.upload(`${id}.txt`, Buffer.from(id in hidden ? SECRET : 'common'));
    made.revisions[`${id}.png`] = (await site.admin.call('core.getMediaInfo', `${id}.png`)).revision;
  }
  await site.admin.call('wiki.setMeta', 'hidden:page', { topic: [SECRET], subject: [SECRET, 'Zebra'] });
  await site.admin.call('wiki.setTemplate', 'hidden', SECRET);
  await saveMarker(site);
  await site.admin.call('remote.add', 'self', site.url);
  Object.assign(made, await site.oauth(), {
    url: site.url,
    tokenId: (await site.bearer(await site.user('victim'))).id,
  });
  return made;
}

/**
 * Tries every method, tool and route as a caller who may change nothing: `nobody`, or one whose `name` says read-only.
 * `signIn` gives their headers, or a function from a verb and a path to those.
 */
export function itKeepsHiddenPages(site, name, signIn) {
  let made, headers;
  beforeEach(async () => {
    made = await addHiddenPages(site);
    headers = await signIn();
  });

  /** A picture that someone sees is kept. */
  const stored = async () => (await storedRows(site)).filter((row) => !row.variant);
  const send = async (method, path, init = {}) => {
    const reply = await site
      .with(typeof headers === 'function' ? headers(method, path) : headers)
      .fetch(path, { method, ...init });
    const text = await readUntilMarker(reply);
    assert.doesNotMatch(text, new RegExp(`${SECRET}|${png(SECRET).toString('base64')}`), `${method} ${path}`);
    assert.notEqual(reply.status, 500, `${method} ${path}`);
    return { status: reply.status, text };
  };

  it('no method changes anything, or tells a hidden page from an absent one', async () => {
    let before = await stored();
    for (const method of methods) {
      const call = (target) =>
        send('POST', `/jsonrpc/${method.name}`, {
          headers: { 'Content-Type': 'application/json' },
          body: JSON.stringify(argumentsFor(method, target, made)),
        });
      const [open, hidden, absent] = [
        await call('open:page'),
        await call('hidden:page'),
        await call('hidden:none'),
      ];
      assert.doesNotMatch(open.text, /-32602/, `the example for ${method.name} is not valid`);
      if (!/^auth\.(createToken|listTokens)$|Time$/.test(method.name)) {
        assert.equal(
          ...[hidden, absent].map(({ text }) => text.replaceAll('hidden:page', 'hidden:none')),
          method.name,
        );
      }
      if (!SELF_SERVICE.test(method.name) || name.includes('read-only')) {
        assert.deepEqual(await stored(), before, method.name);
        continue;
      }
      assert.deepEqual((await stored()).filter(isOthers), before.filter(isOthers), method.name);
      if (method.name.endsWith('logoff')) headers = await signIn();
      before = await stored();
    }
  });

  it('nor does any tool', async () => {
    const before = await stored();
    for (const tool of TOOLS) {
      const call = (target) =>
        send('POST', '/mcp', {
          headers: { 'Content-Type': 'application/json' },
          body: JSON.stringify(toolCall(tool.name, argumentsFor(tool, target, made))),
        });
      const [open, hidden, absent] = [
        await call('open:page'),
        await call('hidden:page'),
        await call('hidden:none'),
      ];
      const { isError = false, content } = JSON.parse(open.text).result;
      assert.doesNotMatch(content[0].text, /Invalid parameters/, `the example for ${tool.name} is not valid`);
      if (name.includes('read-only')) assert.equal(isError, tool.effect !== 'reads', content[0].text);
      assert.equal(
        ...[hidden, absent].map(({ text }) => text.replaceAll('hidden:page', 'hidden:none')),
        tool.name,
      );
      assert.deepEqual(await stored(), before, tool.name);
    }
  });

  it('nor does any route', async () => {
    const before = await stored();
    for (const { paths, verbs } of Object.values(BUILT_IN_ROUTES)) {
      for (const [template, verb] of paths.flatMap((path) =>
        verbs.map((each) => [path, each.toUpperCase()]),
      )) {
        const ask = (id) => {
          const path = template
            .replace('{id}', `${id}.png`)
            .replace('{method}', 'wiki.getAllPages')
            .replace('{name}', 'account.css');
          const body = { PUT: png('x'), POST: 'action=revoke' }[verb];
          return send(verb, `${path}?media=${id}.png&id=${id}&do=export_code&cursor=`, { body });
        };
        await ask('open:page');
        assert.equal(
          (await ask('hidden:page')).status,
          (await ask('hidden:none')).status,
          `${verb} ${template}`,
        );
      }
    }
    assert.deepEqual(await stored(), before);
  });
}
