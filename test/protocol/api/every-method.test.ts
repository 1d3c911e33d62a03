import assert from 'node:assert/strict';
import { TOOLS } from '../../../src/features/mcp/tools/index.js';
import { jsonSchemaOf } from '../../../src/protocol/rpc/schemas.js';
import { BUILT_IN_METHODS as methods, BUILT_IN_ROUTES } from '../../../src/server/built-in-api.js';
import { basic } from '../../support/caller.js';
import { png } from '../../support/files.js';
import { toolCall } from '../../support/mcp.js';
import { signedHeader } from '../../support/oauth.js';
import { blankPng } from '../../support/pictures.js';
import { argumentsFor, readUntilMarker, saveMarker, storedRows } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

/** Stands in the hidden page's text, title, summary, metadata and file, and in the id of a second hidden page. */
const SECRET = 'zebrafish';

describe('every method, tool and route, for callers who may change nothing', () => {
  const site = useWiki({ signInAttempts: 1000 });
  const callers = {};
  const made = { revisions: {} };

  beforeEach(async () => {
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

    const owner = await site.user('owner');
    const keys = await site.oauth('owner', ['read']);
    const { headers } = await site.bearer(owner, { scopes: ['read'] });
    await site.user('nobody', ['none']);
    callers.anonymous = () => ({});
    callers['a user with no rights'] = () => basic('nobody', 'nobody-secret');
    callers['a read-only token'] = () => headers;
    callers['read-only OAuth'] = (method, path) => signedHeader(keys, { method, url: site.url + path });
  });

  /** Users may make tokens for themselves, and a picture that they see is kept. */
  const stored = async () =>
    (await storedRows(site)).filter(
      (row) => !(row.kind === 'bearer' && row.login === 'nobody') && !row.variant,
    );

  for (const name of ['anonymous', 'a user with no rights', 'a read-only token', 'read-only OAuth']) {
    const send = async (method, path, init = {}) => {
      const reply = await site.with(callers[name](method, path)).fetch(path, { method, ...init });
      const text = await readUntilMarker(reply);
      assert.doesNotMatch(
        text,
        new RegExp(`${SECRET}|${png(SECRET).toString('base64')}`),
        `${method} ${path}`,
      );
      assert.notEqual(reply.status, 500, `${method} ${path}`);
      return { status: reply.status, text };
    };

    it(`${name}: no method changes anything, or tells a hidden page from an absent one`, async () => {
      const before = await stored();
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
        if (!['auth.createToken', 'auth.listTokens'].includes(method.name) && !method.name.endsWith('Time')) {
          assert.equal(
            ...[hidden, absent].map(({ text }) => text.replaceAll('hidden:page', 'hidden:none')),
            method.name,
          );
        }
        assert.deepEqual(await stored(), before, method.name);
      }
    });

    it(`${name}: nor does any tool`, async () => {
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
        assert.doesNotMatch(
          content[0].text,
          /Invalid parameters/,
          `the example for ${tool.name} is not valid`,
        );
        if (name.includes('read-only')) assert.equal(isError, tool.effect !== 'reads', content[0].text);
        assert.equal(
          ...[hidden, absent].map(({ text }) => text.replaceAll('hidden:page', 'hidden:none')),
          tool.name,
        );
        assert.deepEqual(await stored(), before, tool.name);
      }
    });

    it(`${name}: nor does any route`, async () => {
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

  it('and each result is what its method declares', async () => {
    const { Ajv2020 } = await import('ajv/dist/2020.js');
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    for (const method of methods.filter(({ scope }) => scope === 'read')) {
      const { body } = await site.admin.json(
        argumentsFor(method, 'open:page', made),
        `/jsonrpc/${method.name}`,
      );
      if (body.error.code === 0)
        assert.ok(
          ajv.validate(jsonSchemaOf(method.result, 'output'), body.result),
          `${method.name}: ${ajv.errorsText()}`,
        );
      else assert.equal(method.name, 'oauth.getRequest', body.error.message);
    }
  });
});
