import assert from 'node:assert/strict';
import { folderWith } from '../../support/files.js';
import { importInstallation } from '../../support/installation.js';
import { startMailServer } from '../../support/mail-server.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('subscriptions', () => {
  let box, kim;
  const site = useWiki(async () => ({ ...(box = await startMailServer()).settings, title: 'Team' }));
  beforeEach(async () => (kim = await site.user('kim')));

  const subjects = (login = 'kim') => box.to(login).map(({ subject }) => subject.replace('[Team] ', ''));
  const makeDue = () => site.wiki.database.writer('subscriptions').update({ due_at: 0 });
  async function caughtUp() {
    const { lastChange } = await site.wiki.freshness.current();
    const behind = () =>
      site.wiki.database
        .reader('subscriptions')
        .where('position', '<', lastChange)
        .where('due_at', '<', Date.now());
    await eventually(async () => (await behind()).length === 0);
  }

  it('are listed as cleaned, change their style, and end', async () => {
    for (const target of ['Team Page', ' Docs: ', 'docs:*', '*']) await kim.call('wiki.subscribe', target);
    await kim.call('wiki.subscribe', 'docs:', { style: 'Digest' });
    assert.deepEqual(await kim.call('wiki.listSubscriptions'), [
      { target: ':', style: 'every' },
      { target: 'docs:', style: 'digest' },
      { target: 'team_page', style: 'every' },
    ]);
    assert.deepEqual(
      [await kim.call('wiki.unsubscribe', 'docs'), await kim.call('wiki.unsubscribe', 'docs:')],
      [false, true],
    );
    await assert.rejects(kim.call('wiki.subscribe', ''), { code: 131 });
    await assert.rejects(kim.call('wiki.subscribe', 'a', { style: 'weekly' }), { code: -32602 });
    await site.admin.call('auth.updateUser', 'kim', { login: 'sam' });
    assert.equal((await site.as('sam', 'kim-secret').call('wiki.listSubscriptions')).length, 2);
  });

  it("mail each of others' changes once, with its diff", async () => {
    await site.pages({ 'docs:a': 'before the subscription\nold' });
    for (const target of ['docs:', 'docs:a', 'docs:deep:']) await kim.call('wiki.subscribe', target);
    await site.admin.call('wiki.putPage', 'docs:a', 'before the subscription\nnew', { sum: 'Fix it' });
    await kim.call('wiki.putPage', 'docs:own', 'x');
    await site.pages({ docs: 'x', 'docs_other:a': 'x', 'docs:deep:b': 'born' });
    await site.pages({ 'docs:deep:b': '' });
    await caughtUp();
    assert.deepEqual(subjects().sort(), [
      'docs:a was changed',
      'docs:deep:b was created',
      'docs:deep:b was deleted',
    ]);
    const { text, from } = await box.next('kim', 'Fix it');
    assert.match(
      text,
      new RegExp(
        `^docs:a\\n${site.url}/doku.php\\?id=docs:a\\n\\n.* UTC, changed by admin: Fix it\\n\\n@@ .*\\n before the subscription\\n-old\\n\\+new\\n`,
      ),
    );
    assert.deepEqual(from, { name: 'Wiki', address: 'wiki@example.org' });
    await box.next('kim', '+born');
    await box.next('kim', '-born');
  });

  it('gather a day in one digest, and a burst in one mail', async () => {
    const sam = await site.user('sam');
    await site.pages({ a: 'one' });
    await kim.call('wiki.subscribe', ':', { style: 'digest' });
    await sam.call('wiki.subscribe', 'bulk:');
    await site.pages({ a: 'two' });
    await site.pages({ a: 'three' });
    await site.admin.call(
      'wiki.edit',
      range(101).map((at) => ({ id: `bulk:${at}`, text: `text ${at}` })),
    );
    await caughtUp();
    assert.deepEqual([subjects(), subjects('sam')], [[], ['Changes to the namespace bulk']]);

    await makeDue();
    assert.match(
      (await box.next('kim')).text,
      /changed by admin\n.*changed by admin\n\n@@.*\n-one\n\+three\n[^]*\+text 100/,
    );
    await site.pages({ a: 'tomorrow', 'bulk:0': 'now' });
    await box.next('sam', '+now');
    await caughtUp();
    assert.deepEqual(subjects(), ['Changes to the whole wiki']);
  });

  it('go by the rights and the standing of their user when the mail is sent', async () => {
    for (const user of [kim, await site.user('sam'), await site.user('lee')])
      await user.call('wiki.subscribe', ':', { style: 'digest' });
    await site.pages({ open: 'for all', closed: 'for none', leaked: 'a password' });
    await site.pages({ leaked: 'clean' });
    await site.admin.call('wiki.purge', 'leaked', {
      revisions: [(await site.admin.call('wiki.getRevisions', 'leaked')).revisions[1].revision],
    });
    await site.rules('closed kim 0');
    await site.admin.call('auth.updateUser', 'sam', { disabled: true });
    await makeDue();
    await caughtUp();
    assert.match(box.to('kim')[0].text, /for all/);
    assert.doesNotMatch(box.to('kim')[0].text, /closed|for none|a password/);
    assert.match(box.to('lee')[0].text, /for none/);
    assert.deepEqual(subjects('sam'), []);
  });

  it('follow a page that moves', async () => {
    await site.pages({ a: 'one' });
    await kim.call('wiki.subscribe', 'a');
    await site.pages({ a: 'two' });
    await site.admin.call('wiki.movePage', 'a', 'b');
    await site.pages({ b: 'three', a: 'another page' });
    await box.next('kim', '+three');
    await caughtUp();
    assert.deepEqual(subjects(), ['a was changed', 'b was changed', 'b was changed']);
    assert.match(box.to('kim')[0].text, /-one\n\+two/);
    assert.deepEqual(await kim.call('wiki.listSubscriptions'), [{ target: 'b', style: 'every' }]);
  });

  it('end with one click, but not when a scanner opens the link', async () => {
    for (const target of ['a', 'b']) await kim.call('wiki.subscribe', target);
    await site.pages({ a: 'x' });
    const { header, text } = await box.next('kim');
    assert.equal(header('list-unsubscribe-post'), 'List-Unsubscribe=One-Click');
    const [, url] = /^<(.*)>$/.exec(header('list-unsubscribe'));
    assert.ok(text.includes(url));
    assert.match(await (await fetch(url)).text(), /<form method="post">/);
    assert.equal((await kim.call('wiki.listSubscriptions')).length, 2);
    const form = new FormData();
    form.set('List-Unsubscribe', 'One-Click');
    for (const body of [form, new URLSearchParams(form)])
      assert.equal((await fetch(url, { method: 'POST', body })).status, 200);
    assert.deepEqual(await kim.call('wiki.listSubscriptions'), [{ target: 'b', style: 'every' }]);
  });

  it("keep users' text as text", async () => {
    const name = '"Kim" <spy@example.org>, =?utf-8?q?x?= Ünï';
    await kim.call('auth.updateProfile', { name });
    await kim.call('wiki.subscribe', ':');
    await site.admin.call('wiki.putPage', 'я', '<b>é</b>\n.\r\n.\r\nRCPT TO:<spy@example.org>', {
      sum: 'a\r\nBcc: spy@example.org',
    });
    const mail = await box.next('kim');
    assert.deepEqual(
      [mail.recipients, mail.to.length, mail.bcc, mail.html],
      [['kim@example.org'], 1, undefined, undefined],
    );
    assert.equal(mail.subject, '[Team] я was created');
    assert.match(mail.text, /admin: a +Bcc: spy@example.org\n[^]*\+<b>é<\/b>\n[^]*RCPT TO/);
  });

  it('lose nothing while the server is down or puts one user off, and pass over what it refuses for good', async () => {
    for (const user of [kim, await site.user('full'), await site.user('gone')])
      await user.call('wiki.subscribe', 'a');
    await box.stop();
    await site.pages({ a: 'one' });
    await eventually(() => site.logs.some((line) => line.includes('ECONNREFUSED')));
    box = await startMailServer({}, box.port);
    box.refuse = (address) => ({ 'full@example.org': 452, 'gone@example.org': 550 })[address];
    await box.next('kim', '+one');
    await caughtUp();
    box.refuse = () => undefined;
    await site.pages({ a: 'two' });
    await makeDue();
    await caughtUp();
    assert.deepEqual(
      ['kim', 'full', 'gone'].map((login) => box.to(login).length),
      [2, 2, 1],
    );
  });

  it('are mailed once by several processes', async () => {
    const other = await startWiki({ ...box.settings, title: 'Team', database: site.database });
    await kim.call('wiki.subscribe', ':');
    box.hold = () => new Promise((resolve) => setTimeout(resolve, 100));
    for (const at of range(15)) await [site, other][at % 2].pages({ [`p${at}`]: 'x' });
    await caughtUp();
    assert.deepEqual(
      subjects(),
      range(15).map((at) => `p${at} was created`),
    );
  });

  it('are not sent to a server that must offer TLS and does not', async () => {
    const plain = await startMailServer({ disabledCommands: ['STARTTLS'] });
    const strict = await startWiki({
      ...plain.settings,
      smtpUrl: `${plain.settings.smtpUrl}?requireTLS=true`,
    });
    await (await strict.user('sam')).call('wiki.subscribe', 'a');
    await strict.pages({ a: 'x' });
    await eventually(() => strict.logs.some((line) => line.includes('STARTTLS')));
    assert.deepEqual(plain.mails, []);
  });

  it("come from DokuWiki's files once, and an import mails nothing", async () => {
    await kim.call('wiki.subscribe', ':');
    const source = await folderWith({
      'conf/users.auth.php': 'J.Doe:x:J:doe@example.org:user\nkim:x:Another Kim::user',
      'data/pages/docs/a.txt': 'imported',
      'data/meta/.mlist': 'J%2eDoe list 1700000000\r\n',
      'data/meta/docs/.mlist': '\uFEFFJ%2eDoe digest 1700000000\nkim every 1\nghost every 1\n',
      'data/meta/docs/%C3%A9.mlist': 'J%2eDoe\n\n',
    });
    const report = await importInstallation(source, site.database);
    assert.deepEqual(report.others, { subscriptions: 3 });
    assert.deepEqual(
      report.notes.filter(({ subject }) => subject.includes('mlist')).map(({ reason }) => reason),
      Array(2).fill('its user was not imported'),
    );
    await site.admin.call('auth.updateUser', 'j.doe', { password: 'password' });
    const doe = site.as('j.doe', 'password');
    await doe.call('wiki.unsubscribe', ':');
    await importInstallation(source, site.database);
    assert.deepEqual(await doe.call('wiki.listSubscriptions'), [
      { target: 'docs:', style: 'digest' },
      { target: 'docs:e', style: 'every' },
    ]);
    await site.pages({ 'docs:e': 'edited here' });
    await box.next('doe', 'edited here');
    await caughtUp();
    assert.deepEqual(subjects(), ['docs:e was created']);
  });
});
