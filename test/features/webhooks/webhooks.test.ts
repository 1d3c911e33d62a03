import assert from 'node:assert/strict';
import { copyFile } from 'node:fs/promises';
import { Webhook } from 'standardwebhooks';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { wikiwire } from '../../support/cli.js';
import { stepClockBack } from '../../support/clock.js';
import { newDatabase, withSql } from '../../support/database.js';
import { png } from '../../support/files.js';
import { freePort } from '../../support/programs.js';
import { startReceiver } from '../../support/receiver.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const hookOn = async (caller, options) => (await startReceiver()).register(caller, options);
const statusOf = async ({ admin }, { id }) =>
  (await admin.call('webhook.list')).find((hook) => hook.id === id);
const untilStatus = (site, hook, isReached) =>
  eventually(async () => [await statusOf(site, hook)].find(isReached));
const untilLogged = (site, message) => eventually(() => site.logs.some((line) => line.includes(message)));

describe('a webhook', () => {
  const site = useWiki();

  it('names each change from now on, signed, in order and without its text', async () => {
    await site.pages({ earlier: 'text' });
    const hook = await hookOn(site.admin);
    assert.match(hook.secret, /^whsec_[\w+/]{43}=$/);
    await site.admin.call('wiki.putPage', 'côte:日本', 'zebrafish', { sum: 'Grüße "x"\n' });
    const first = await site.admin.revision('cote:日本');
    await site.admin.call('wiki.putPage', 'cote:日本', 'zebrafish again', { minor: true });
    await site.admin.call('wiki.setMeta', 'cote:日本', { status: ['zebrafish'] });
    await site.admin.call('wiki.revert', 'cote:日本', first);
    await site.pages({ 'cote:日本': '' });
    await site.admin.upload('a.png', png('zebrafish'));
    await hook.idsUpTo('a.png');

    const types = [
      'page.created',
      'page.edited',
      'meta.edited',
      'page.reverted',
      'page.deleted',
      'media.created',
    ];
    assert.deepEqual(
      hook.payloads.map(({ type }) => type),
      types,
    );
    const { changes } = await site.admin.call('wiki.getChanges', { meta: true });
    assert.deepEqual(
      hook.payloads.map(({ timestamp, data }) => ({ ...data, time: timestamp.replace(/\d{3}Z/, '000Z') })),
      changes.slice(1).map((change, at) => ({ ...change, position: at + 2 })),
    );
    assert.doesNotMatch(JSON.stringify(hook.requests), /zebrafish/);
    const [{ body, headers }] = hook.requests;
    assert.throws(
      () => new Webhook(hook.secret).verify(body.replace('created', 'deleted'), headers),
      /signature/,
    );
    const status = await untilStatus(site, hook, ({ behind }) => behind === 0);
    assert.deepEqual([status.position, status.failures, status.lastError, status.owner], [7, 0, '', 'admin']);
  });

  it('is tried again after its pause, although the clock has stepped back', async () => {
    const hook = await hookOn(site.admin);
    hook.failWith(500);
    await site.pages({ first: 'x' });
    await untilStatus(site, hook, ({ failures }) => failures > 0);
    stepClockBack();
    hook.recover();
    await untilStatus(site, hook, ({ behind }) => behind === 0);
  });

  it('keeps to its namespace and kinds, however many other changes come between', async () => {
    const pages = await hookOn(site.admin, { namespace: 'Docs:', kinds: ['Page'] });
    const files = await hookOn(site.admin, { kinds: 'media' });
    await site.admin.upload('docs:a.png', png('a'));
    const ids = range(45).flatMap((n) => [`docs:sub:p${n}`, `docs_not:p${n}`]);
    await site.admin.call(
      'wiki.edit',
      ids.map((id) => ({ id, text: 'x' })),
    );
    await site.admin.upload('last.png', png('b'));
    assert.deepEqual(
      await pages.idsUpTo('docs:sub:p44'),
      ids.filter((id) => id.startsWith('docs:')),
    );
    assert.deepEqual(await files.idsUpTo('last.png'), ['docs:a.png', 'last.png']);
    await untilStatus(site, pages, ({ behind }) => behind === 0);
  });

  it('repeats a change under its id until it is taken, and sends no later one before', async () => {
    const hook = await hookOn(site.admin);
    hook.failWith(500);
    await site.pages({ first: 'x', second: 'x' });
    const failing = await untilStatus(site, hook, ({ retryTime }) => retryTime);
    assert.deepEqual(
      [failing.position, failing.behind, failing.lastError],
      [0, 2, 'the receiver answered 500'],
    );
    await eventually(() => hook.requests.length > 1);
    assert.deepEqual(await hook.idsUpTo('first'), ['first']);
    hook.recover();
    await site.admin.call('webhook.resume', hook.id);
    assert.deepEqual(await hook.idsUpTo('second'), ['first', 'second']);
    const recovered = await untilStatus(site, hook, ({ behind }) => behind === 0);
    assert.deepEqual(
      [recovered.failures, recovered.lastError, recovered.retryTime],
      [0, failing.lastError, undefined],
    );
  });

  it('waits longer after each failure, or as long as the receiver asks, up to ten minutes', async () => {
    const cases = [
      [0, { 'Retry-After': '120' }, [1, 1.25]],
      [5, {}, [32, 40]],
      [1, { 'Retry-After': '120' }, [120, 120]],
      [5000, {}, [600, 600]],
    ];
    const { database } = site.wiki;
    const hooks = [];
    for (const [failures, headers] of cases) {
      const hook = await hookOn(site.admin);
      hook.failWith(503, headers);
      await database.writer('webhooks').where({ webhook_id: hook.id }).update({ failures });
      hooks.push(hook);
    }
    const pauses = new Map();
    // Each pause is read before the courier hears that it is stored, and so before it can end.
    const write = database.write.bind(database);
    database.write = async (work) => {
      const result = await write(work);
      for (const row of await database.reader('webhooks').where({ holder: '' }).where('failed_at', '>', 0))
        if (!pauses.has(row.webhook_id)) pauses.set(row.webhook_id, (row.free_at - row.failed_at) / 1000);
      return result;
    };
    await site.pages({ page: 'x' });
    await eventually(() => pauses.size === cases.length);
    for (const [at, [, , [least, most]]] of cases.entries()) {
      const pause = pauses.get(hooks[at].id);
      assert.ok(pause >= least && pause <= most, `${pause} s is not from ${least} to ${most}`);
    }
  });

  it('holds up no save, no other hook and no shutdown while its receiver is silent, and goes on after a restart', async () => {
    const patient = await startWiki({ webhookSeconds: 3600 });
    const [silent, other] = [await hookOn(patient.admin), await hookOn(patient.admin)];
    silent.respond = () => undefined;
    await patient.pages({ first: 'x' });
    await silent.idsUpTo('first');
    await patient.pages({ second: 'x' });
    assert.deepEqual([await other.idsUpTo('second'), silent.requests.length], [['first', 'second'], 1]);
    await patient.stop();
    silent.recover();
    const restarted = await startWiki({ database: patient.database });
    assert.deepEqual([await silent.idsUpTo('second'), silent.requests.length], [['first', 'second'], 3]);
    assert.equal((await statusOf(restarted, silent)).lastError, '');
  });

  it('is delivered by one of two processes at a time', async () => {
    const hook = await hookOn(site.admin);
    const second = await startWiki({ database: site.database });
    hook.respond = (response) => setTimeout(() => response.end(), 30);
    const ids = range(30).map((n) => `p${n}`);
    for (const [at, id] of ids.entries()) await [site, second][at % 2].pages({ [id]: 'x' });
    assert.deepEqual([await hook.idsUpTo('p29'), hook.requests.length], [ids, 30]);
  });

  it('follows no redirect, gives up in time, reads no endless reply, and says what went wrong', async () => {
    const hasty = await startWiki({ webhookSeconds: 1 });
    const [redirecting, silent, endless] = await Promise.all(range(3).map(() => hookOn(hasty.admin)));
    const elsewhere = await startReceiver();
    const dead = await hasty.admin.call('webhook.add', `http://127.0.0.1:${await freePort()}/`);
    redirecting.failWith(307, { Location: elsewhere.url });
    silent.respond = () => undefined;
    let sentBytes = 0;
    endless.respond = (response) => {
      const pour = () =>
        response.write(Buffer.alloc(2 ** 16), (error) => error ?? ((sentBytes += 2 ** 16), pour()));
      pour();
    };
    await hasty.pages({ page: 'x' });
    for (const [hook, reason] of [
      [redirecting, /answered 307; redirects are not followed/],
      [silent, /no answer within 1 s \(webhookSeconds\)/],
      [dead, /ECONNREFUSED/],
    ])
      await eventually(async () => (assert.match((await statusOf(hasty, hook)).lastError, reason), true));
    await untilStatus(hasty, endless, ({ behind }) => behind === 0);
    assert.ok(sentBytes < 2 ** 25, `${sentBytes} bytes were taken`);
    assert.deepEqual(elsewhere.requests, []);
  });

  it('keeps its secrets out of the list and the log, and sends those of its URL', async () => {
    const receiver = await startReceiver();
    const url = `${receiver.url.replace('//', '//ci:p%40ss-zebra@')}/build/?key=zebra#part`;
    const hook = await receiver.register(site.admin, {}, ` ${url}\n`);
    hook.respond = (response) => response.writeHead(500).end('zebra');
    await site.pages({ page: 'x' });
    const status = await untilStatus(site, hook, ({ failures }) => failures > 0);
    const [{ path, headers }] = hook.requests;
    assert.deepEqual([path, headers.authorization], ['/build/?key=zebra', `Basic ${btoa('ci:p@ss-zebra')}`]);
    assert.equal(status.url, `${receiver.url}/build/?key=zebra`);
    await untilLogged(site, 'a delivery failed');
    for (const shown of [JSON.stringify({ ...status, url: '' }), site.logs.join()])
      assert.ok(!shown.includes('zebra') && !shown.includes(hook.secret.slice(6)), shown);
  });

  it('sends nothing more once it is removed', async () => {
    const [hook, witness] = [await hookOn(site.admin), await hookOn(site.admin)];
    hook.respond = (response) => site.admin.call('webhook.remove', hook.id).then(() => response.end());
    await site.admin.call(
      'wiki.edit',
      ['first', 'second'].map((id) => ({ id, text: 'x' })),
    );
    await eventually(async () => !(await statusOf(site, hook)));
    await site.pages({ third: 'x' });
    await witness.idsUpTo('third');
    assert.equal(hook.requests.length, 1);
    await assert.rejects(site.admin.call('webhook.remove', hook.id), /no webhook has the id/);
  });

  it('stops at 410 until it is resumed', async () => {
    const hook = await hookOn(site.admin);
    hook.failWith(410);
    await site.pages({ page: 'x' });
    assert.match((await untilStatus(site, hook, ({ stopped }) => stopped)).stopped, /410/);
    hook.recover();
    await site.admin.call('webhook.resume', hook.id);
    await untilStatus(site, hook, ({ behind, stopped }) => behind === 0 && !stopped);
    assert.equal(hook.requests.length, 2);
  });

  it('stops while its owner is no administrator, follows a rename, and does not pass to a new user of that name', async () => {
    const hook = await hookOn(await site.user('kim', ['admin']));
    await site.admin.call('auth.updateUser', 'kim', { groups: ['user'] });
    await site.pages({ first: 'x' });
    await untilLogged(site, 'its owner is not an administrator');
    assert.deepEqual(
      [(await statusOf(site, hook)).stopped, hook.requests],
      ['its owner is not an administrator', []],
    );

    await site.wiki.users.update(LOCAL_OPERATOR, 'kim', { login: 'lee', groups: ['admin'] });
    await untilStatus(site, hook, ({ behind, owner }) => behind === 0 && owner === 'lee');
    await site.admin.call('plugin.usermanager.deleteUser', 'lee');
    await site.user('lee', ['admin']);
    await site.pages({ second: 'x' });
    await untilLogged(site, 'its owner was removed');
    assert.equal(hook.requests.length, 1);
    await site.admin.call('webhook.resume', hook.id);
    assert.deepEqual(await hook.idsUpTo('second'), ['first', 'second']);
    assert.equal((await statusOf(site, hook)).owner, 'admin');
  });

  it('is refused if it could not work as meant, and nothing is stored', async () => {
    const url = 'http://127.0.0.1:9/';
    for (const [params, message] of [
      ...['', 'localhost:9/hook', 'ftp://127.0.0.1/', 'http://', 'http:localhost', `${url}a b`].map((bad) => [
        [bad],
        /must start with http/,
      ]),
      [[url + 'x'.repeat(2000)], /more than 2000 characters/],
      [[url, { kinds: ['pages'] }], /kinds.*"page"\|"media"\|"meta"/],
      [[url, { kinds: [] }], /kinds is empty/],
      [[url, { kind: 'page' }], /did you mean kinds/],
      [[url, { namespace: '###' }], /no letter or digit/],
    ])
      await assert.rejects(site.admin.call('webhook.add', ...params), message);
    assert.deepEqual(await site.admin.xml('webhook.list'), []);
    const small = await startWiki({ maxWebhooks: 1 });
    await small.admin.call('webhook.add', url);
    await assert.rejects(small.admin.call('webhook.add', url), /maxWebhooks is 1/);
  });
});

describe('a copy of a wiki', () => {
  async function assertWaitsForResume(database, hook) {
    const copy = await startWiki({ database });
    await copy.pages({ in_copy: 'x' });
    await untilLogged(copy, 'a webhook is stopped');
    assert.match((await statusOf(copy, hook)).stopped, /is a copy/);
    assert.deepEqual(hook.requests, []);
    await copy.admin.call('webhook.resume', hook.id);
    assert.deepEqual(await hook.idsUpTo('in_copy'), ['in_copy']);
  }

  it('delivers nothing until its hook is resumed, even in the place of the original', async () => {
    const site = await startWiki({ database: await newDatabase('') });
    const hook = await hookOn(site.admin);
    await site.stop();
    const backup = await newDatabase('');
    const { stdout } = await wikiwire(['copy', '--database', site.database, '--to', backup]);
    assert.match(stdout, /webhooks are stopped/);
    await copyFile(backup.slice(7), site.database.slice(7));
    await assertWaitsForResume(site.database, hook);
  });

  it('does the same when another program made it', async () => {
    const site = await startWiki();
    const hook = await hookOn(site.admin);
    const copy = await startWiki();
    await copy.stop();
    const rows = await withSql(site.database, (knex) => knex('webhooks'));
    await withSql(copy.database, (knex) => knex('webhooks').insert(rows));
    await assertWaitsForResume(copy.database, hook);
  });
});

describe("a webhook's new secret", () => {
  const site = useWiki();
  let hook, saves;
  beforeEach(async () => ([hook, saves] = [await hookOn(site.admin), 0]));
  const rotate = async (options) => (await site.admin.call('webhook.rotateSecret', hook.id, options)).secret;

  /** For each secret, whether the library accepts the next delivery with it. */
  async function accepted(...secrets) {
    await site.pages({ p: `save ${++saves}` });
    const { body, headers } = await eventually(() => hook.requests[saves - 1]);
    const verify = async (secret) => new Webhook(secret).verify(body, headers);
    return Promise.all(secrets.map((secret) => verify(secret).then(Boolean, () => false)));
  }

  it('signs beside the earlier ones, until an overlap of 0 ends them', async () => {
    const secrets = [hook.secret, await rotate(), await rotate()];
    assert.deepEqual(await accepted(...secrets), [true, true, true]);
    secrets.push(await rotate({ overlap: 0 }));
    assert.deepEqual(await accepted(...secrets), [false, false, false, true]);
    assert.doesNotMatch(JSON.stringify([await site.admin.call('webhook.list'), site.logs]), /whsec_/);
  });

  it('signs alone once the overlap is over', async () => {
    const { stdout } = await wikiwire([
      'webhook',
      'rotate',
      hook.id,
      '--overlap',
      '1',
      '--json',
      '--database',
      site.database,
    ]);
    const { secret } = JSON.parse(stdout);
    await eventually(async () => String(await accepted(hook.secret, secret)) === 'false,true');
  });

  it('is refused while five earlier ones sign', async () => {
    for (let count = 0; count < 5; count++) await rotate();
    await assert.rejects(rotate(), { message: /overlap of 0/ });
    assert.deepEqual(await accepted(hook.secret), [true]);
  });
});

describe('wikiwire webhook', () => {
  const site = useWiki();
  const run = (...args) => wikiwire(['webhook', ...args, '--database', site.database]);

  it('adds one that a running server delivers, shows it, and removes it', async () => {
    const hook = await startReceiver();
    Object.assign(
      hook,
      JSON.parse(
        (await run('add', hook.url, '--namespace', 'docs', '--kinds', 'page,meta', '--json')).stdout,
      ),
    );
    await site.pages({ other: 'x', 'docs:a': 'x' });
    assert.deepEqual(await hook.idsUpTo('docs:a'), ['docs:a']);
    await untilStatus(site, hook, ({ behind }) => behind === 0);
    assert.equal(
      (await run('list')).stdout,
      `${hook.id}  ${hook.url}/\n  changes   page, meta in docs\n  position  2, up to date\n`,
    );
    assert.equal((await run('remove', hook.id)).stdout, 'Removed.\n');
    const { status, stderr } = await run('resume', hook.id);
    assert.deepEqual([status, /no webhook has the id/.test(stderr)], [1, true]);
  });
});
