import assert from 'node:assert/strict';
import { jsonSchemaOf } from '../../../src/protocol/rpc/schemas.js';
import { BUILT_IN_METHODS } from '../../../src/server/built-in-api.js';
import { storedRows } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

describe('a key that a method does not know', () => {
  const site = useWiki();
  const send = async (method, params) =>
    (await site.admin.json({ jsonrpc: '2.0', id: 1, method, params })).body;
  const edit = { id: 'page', text: 'new' };
  beforeEach(() => site.pages({ page: 'old' }));

  it('is refused with the right spelling or place, if it is a slip for a real one', async () => {
    const before = await storedRows(site);
    for (const [method, params, message] of [
      ...['baserev', 'base_rev', 'BaseRev', 'base-revision', 'baseRve', 'basRev', 'base'].map((key) => [
        'wiki.putPage',
        ['page', 'new', { [key]: 0 }],
        `has no "${key}" in options; did you mean baseRev?`,
      ]),
      ['wiki.putPage', { ...edit, baseRev: 0 }, 'baseRev goes in options'],
      ['wiki.putPage', { ...edit, option: { baseRev: 0 } }, 'did you mean options?'],
      ['wiki.putPage', ['page', 'new', {}, { baseRev: 0 }], 'baseRev goes in options'],
      ['wiki.putPage', ['page', 'new', { summary: 'x' }], 'did you mean sum?'],
      ['wiki.edit', [[edit], { baseRev: 0 }], 'baseRev goes in each of edits'],
      ['wiki.edit', [[{ ...edit, base_rev: 0 }]], 'did you mean baseRev?'],
      ['wiki.edit', [[{ ...edit, sum: 'x' }]], 'sum goes in options'],
      ['core.savePage', { page: 'page', text: 'new', baseRev: 0 }, 'wiki.putPage and wiki.edit take baseRev'],
      ['dokuwiki.appendPage', ['page', 'new', { baseRev: 0 }], 'cannot check "baseRev"'],
      ['auth.createToken', ['t', { scope: ['read'] }], 'did you mean scopes?'],
      ['auth.createToken', ['t', { expires: 60 }], 'did you mean expiresIn?'],
      ['auth.createToken', ['t', { expiresAt: 60 }], 'did you mean expiresIn?'],
      ['auth.createToken', { name: 't', scopes: ['read'] }, 'scopes goes in options'],
      ['auth.updateUser', ['admin', { pass: 'x' }], 'did you mean password?'],
      ['auth.updateUser', ['admin', { group: ['x'] }], 'did you mean groups?'],
      ['wiki.getPage', { id: 'page', revision: 5 }, 'did you mean rev?'],
    ]) {
      const { error } = await send(method, params);
      assert.ok(error?.code === -32602 && error.message.includes(message), `${message}: ${error?.message}`);
    }
    await assert.rejects(
      site.admin.xml('wiki.putPage', 'page', 'new', { baserev: 0 }),
      /did you mean baseRev/,
    );
    assert.deepEqual(await storedRows(site), before);
  });

  it('is refused in capitals, for every option of every method', async () => {
    for (const { name, params } of BUILT_IN_METHODS) {
      for (const [parameter, schema] of Object.entries(params)) {
        for (const key of Object.keys(jsonSchemaOf(schema, 'input').properties ?? {})) {
          const { error } = await send(name, { [parameter]: { [key.toUpperCase()]: 1 } });
          assert.ok(error.message.endsWith(`did you mean ${key}?`), error.message);
        }
      }
    }
  });

  it('is ignored otherwise', async () => {
    const ofDokuWiki = [
      'skipacl',
      'showmsg',
      'listdirs',
      'pagesonly',
      'meta',
      'showhidden',
      'firsthead',
      'idmatch',
    ];
    const unknown = Object.fromEntries([...ofDokuWiki, 'comment', 'client', 'num'].map((key) => [key, 1]));
    for (const [method, params] of [
      ['dokuwiki.getPagelist', ['', unknown]],
      ['wiki.getAttachments', ['', unknown]],
      ['wiki.putPage', { ...edit, ...unknown, options: unknown }],
      ['wiki.putPage', ['page', 'new', { sum: 'both', summary: 'both', base_rev: null, id: 'page' }]],
      ['wiki.edit', [[{ ...edit, revision: 5, merged: false }]]],
      ['wiki.setMeta', ['page', { id: ['x'], metas: ['x'], baseRev: ['x'] }]],
    ])
      assert.equal((await send(method, params)).error, undefined);
  });
});
