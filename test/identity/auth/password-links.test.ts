import assert from 'node:assert/strict';
import { wikiwire } from '../../support/cli.js';
import { formPoster } from '../../support/forms.js';
import { startMailServer } from '../../support/mail-server.js';
import { storedRows } from '../../support/sweep.js';
import { eventually } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const tokenIn = (text) => /\/auth\/password\?token=(\w+)/.exec(text)[1];

describe('a link to choose a password, where there is no mail', () => {
  const site = useWiki();
  beforeEach(() => site.user('kim'));
  const newToken = async () => tokenIn((await site.admin.call('auth.sendPasswordReset', 'kim')).url);
  const use = (token, password = 'a new one') => site.anonymous.call('auth.resetPassword', token, password);

  it('is given to the administrator, works once, and ends the sessions', async () => {
    const [session, token] = [await site.session('kim'), await newToken()];
    assert.equal(await site.with({ Authorization: `Bearer ${token}` }).who(), 401);
    assert.deepEqual(await site.admin.call('auth.listTokens', { user: 'kim' }), []);
    assert.ok(!JSON.stringify([await storedRows(site), site.logs]).includes(token));
    await assert.rejects(use(token, 'short'), /at least 8/);

    const outcomes = await Promise.allSettled([use(token, 'first try'), use(token, 'second try')]);
    assert.deepEqual(outcomes.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);
    const chosen = outcomes[0].value ? 'first try' : 'second try';
    assert.deepEqual(
      [await site.as('kim', chosen).who(), await site.as('kim', 'kim-secret').who(), await session.who()],
      ['kim', 401, 401],
    );
  });

  const update = (changes) => () => site.admin.call('auth.updateUser', 'kim', changes);
  for (const [event, cause] of Object.entries({
    'its time': () => site.wiki.database.writer('tokens').update({ expires_at: Date.now() }),
    'a newer one': newToken,
    'a new password': update({ password: 'another one' }),
    'a new mail address': update({ mail: 'other@example.org' }),
    'a suspension': async () => (await update({ disabled: true })(), update({ disabled: false })()),
    'a namesake': async () => (
      await site.admin.call('plugin.usermanager.deleteUser', 'kim'),
      site.user('kim')
    ),
  })) {
    it(`ends with ${event}`, async () => {
      const token = await newToken();
      await cause();
      await assert.rejects(use(token), /expired or was already used/);
    });
  }

  it('leads to a page, which changes nothing until both passwords agree', async () => {
    const path = `/auth/password?token=${await newToken()}`;
    const post = await formPoster(site.anonymous, path);
    assert.match(
      await (await post(path, { action: 'set', password: 'a new one', again: 'a new on' })).text(),
      /two passwords differ[^]*name="again"/,
    );
    assert.match(
      await (await post(path, { action: 'set', password: 'a new one', again: 'a new one' })).text(),
      /password is set/,
    );
    assert.equal(await site.as('kim', 'a new one').who(), 'kim');
    assert.equal((await site.anonymous.fetch(path)).status, 404);
  });

  it('cannot be asked for by the user, or had with a token that expires', async () => {
    await assert.rejects(site.anonymous.call('auth.requestPasswordReset', 'kim'), /sends no mail/);
    const passing = await site.bearer(site.admin, { scopes: ['admin'], expiresIn: 60 });
    await assert.rejects(passing.call('auth.inviteUser', 'kim'), { status: 403 });
  });

  it('is printed by the command line, and pointed to by createUser', async () => {
    const { stdout } = await wikiwire(['user', 'add', 'sam', '--invite', '--database', site.database]);
    assert.deepEqual(await use(tokenIn(stdout)), { login: 'sam' });
    const { body, headers } = await site.admin.json(
      [{ user: 'lee', name: 'Lee', notify: true }],
      '/jsonrpc/dokuwiki.createUser',
    );
    assert.equal(body.result, true);
    assert.match(headers['wikiwire-warning'], /auth.inviteUser gives a link/);
  });
});

describe('a link to choose a password, by mail', () => {
  let box;
  const site = useWiki(async () => ({ ...(box = await startMailServer()).settings, title: 'Team' }));
  const ask = (user, headers = {}) => site.with(headers).json([user], '/jsonrpc/auth.requestPasswordReset');

  it("is sent for createUser's notify", async () => {
    await site.admin.call('plugin.usermanager.createUser', 'Kim', 'Kim', 'kim@example.org', [], '', true);
    assert.equal(await site.as('kim', '').who(), 401);
    const { subject, text } = await box.next('kim');
    assert.equal(subject, 'Your account at Team');
    await site.anonymous.call('auth.resetPassword', tokenIn(text), 'a new one');
    assert.equal(await site.as('kim', 'a new one').who(), 'kim');
  });

  it('can be asked for by login or address, with one answer for all, and leads to the wiki whatever the headers say', async () => {
    for (const login of ['kim', 'sam', 'gone', 'last']) await site.user(login);
    await site.admin.call('auth.updateUser', 'gone', { disabled: true });
    const answers = [];
    for (const user of ['nobody', 'example.org', '%@example.org', 'gone', ' Kim ', 'SAM@example.org'])
      answers.push((await ask(user, { 'X-Forwarded-Host': 'evil.example' })).text);
    assert.equal(new Set(answers).size, 1);
    for (const login of ['kim', 'sam'])
      assert.ok((await box.next(login)).text.includes(`${site.url}/auth/password?`));

    await ask('kim');
    await ask('last');
    await box.next('last');
    assert.deepEqual(box.mails.flatMap(({ recipients }) => recipients).sort(), [
      'kim@example.org',
      'last@example.org',
      'sam@example.org',
    ]);
    assert.equal(await site.as('kim', 'kim-secret').who(), 'kim');
  });

  it('can be asked for only so often from one address', async () => {
    const statuses = [];
    for (let count = 0; count < 11; count++) statuses.push((await ask('nobody')).status);
    assert.deepEqual(statuses, [...Array(10).fill(200), 429]);
  });

  it('waits for a mail server that is down', async () => {
    await site.user('kim');
    await box.stop();
    assert.deepEqual(await site.admin.call('auth.inviteUser', 'kim'), { mailed: true });
    await eventually(() => site.logs.some((line) => line.includes('ECONNREFUSED')));
    const { text } = await (await startMailServer({}, box.port)).next('kim');
    assert.deepEqual(await site.anonymous.call('auth.resetPassword', tokenIn(text), 'a new one'), {
      login: 'kim',
    });
  });
});
