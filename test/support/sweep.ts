// For the tests that go through every method, tool and route.
import assert from 'node:assert/strict';
import { TABLES } from '../../src/foundation/db/tables.js';
import { png } from './files.js';

/** Valid arguments about the page `target`, or the file named like it, by parameter name. Add any new name here. */
export function argumentsFor(method, target, made) {
  const id = /Media|Attachment|_image|_file$/.test(method.name) ? `${target}.png` : target;
  const account = {
    user: 'victim',
    name: 'Changed',
    mail: 'x@example.org',
    groups: ['admin'],
    password: 'changed!',
  };
  const [rev, base64] = [made.revisions[id] ?? 1, png('x').toString('base64')];
  const known = {
    ...{
      id,
      page: id,
      media: id,
      from: id,
      to: id.replace(':', ':moved_'),
      fromId: id,
      toId: id.replace(':', ':moved_'),
      pages: [id],
      ids: [id],
      names: [id],
      files: [{ id: `${target}.png`, size: 1 }],
    },
    ...{ namespace: target.split(':')[0], text: 'changed', base64, data: base64, overwrite: true },
    ...{
      meta: { k: ['v'] },
      edits: [{ id, text: 'changed' }],
      set: { lock: [id] },
      rev,
      fromRev: rev,
      baseRev: rev,
    },
    ...{ query: 'common OR zebra* OR topic:zeb*', prefix: 'z', key: 'topic', value: '*' },
    ...{ anchor: '', find: 'o', replacement: 'changed', tag: 'zebra' },
    ...{ timestamp: 1, depth: 0, scope: '*', level: 16 },
    ...{
      ...account,
      pass: 'wrong',
      users: ['victim'],
      account: { ...account, user: 'new' },
      changes: { ...account, user: undefined },
    },
    ...{ oldPassword: 'wrong', newPassword: 'changed!', consumerKey: made.consumerKey, rsaPublicKey: '' },
    ...{ target: id, token: 'f00', profile: { name: 'Changed' } },
    ...{ requestToken: 'f00', verifier: 'f00', method: 'wiki.getPage' },
    ...{ remote: 'self', url: made.url, credentials: { token: 't', tokenSecret: 's' }, what: { page: id } },
    calls: [
      { methodName: 'wiki.putPage', params: [id, 'changed'] },
      { methodName: 'wiki.getPage', params: [id] },
    ],
    ...(method.name === 'auth.requestPasswordReset' && { user: 'unknown' }),
    ...(method.name === 'wiki.getReport' && { kind: 'orphans' }),
    ...(method.name === 'wiki.moveNamespace' && { from: target.split(':')[0], to: 'elsewhere' }),
    ...(method.name === 'read_file' && { id: `${target}.txt` }),
    ...(method.name === 'write_section' && { anchor: 'heading' }),
    ...(method.name === 'auth.revokeToken' && { id: made.tokenId }),
  };
  return Object.fromEntries(
    Object.entries(method.params).flatMap(([name, schema]) => {
      assert.ok(
        name in known || schema.safeParse(undefined).success,
        `no example for ${name} of ${method.name}`,
      );
      return name in known ? [[name, known[name]]] : [];
    }),
  );
}

/** How far a hook or a subscription has come changes in the background. */
const COLUMNS = {
  webhooks: ['webhook_id', 'url', 'secret', 'owner', 'stopped_by'],
  subscriptions: ['login', 'target', 'style'],
};

/** All that is stored, apart from the traces of signing in. */
export async function storedRows(site) {
  // Or it would change rows between two looks.
  await site.wiki.fileIndexer.stop();
  const { reader } = site.wiki.database;
  const tables = Object.keys(TABLES).filter(
    (name) => !['sign_in_failures', 'oauth_nonces', 'leases'].includes(name),
  );
  return (
    await Promise.all(
      tables.map((name) =>
        reader(name)
          .select(COLUMNS[name] ?? '*')
          .orderBy([...TABLES[name]]),
      ),
    )
  )
    .flat()
    .filter(({ action }) => !action?.startsWith('login'));
}

/** A change that everyone may see. A stream that has brought it has brought all earlier ones that it is going to. */
export async function saveMarker(site) {
  await site.rules('marker @ALL 1');
  await site.pages({ marker: 'end' });
}

/** A reply's text. A stream of changes has no end, so it is read up to the marker. */
export async function readUntilMarker(reply) {
  if (reply.headers.get('content-type') !== 'text/event-stream') return reply.text();
  let text = '';
  for await (const part of reply.body.pipeThrough(new TextDecoderStream())) {
    if ((text += part).includes('"id":"marker"')) return text;
  }
  assert.fail(`the stream ended before the marker: ${text}`);
}
