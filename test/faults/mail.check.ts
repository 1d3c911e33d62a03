import assert from 'node:assert/strict';
import { basic, Caller } from '../support/caller.js';
import { serve } from '../support/cli.js';
import { newDatabase } from '../support/database.js';
import { startMailServer } from '../support/mail-server.js';
import { eventually, range } from '../support/waiting.js';
import { workersOf } from './appenders.js';

describe('the mail of two worker processes', function () {
  this.timeout(120_000);

  it('holds up no save, and loses none through kill -9 in the middle of one', async () => {
    const box = await startMailServer();
    const env = {
      WIKIWIRE_ADMIN_PASSWORD: 'password',
      WIKIWIRE_SMTP_URL: box.settings.smtpUrl,
      WIKIWIRE_MAIL_FROM: box.settings.mailFrom,
    };
    const server = await serve(['--database', await newDatabase(), '--workers', '2'], { env });
    const admin = new Caller(server.url, basic('admin', 'password'));
    await admin.call('plugin.usermanager.createUser', 'kim', 'Kim', 'kim@example.org', [], 'password');
    await new Caller(server.url, basic('kim', 'password')).call('wiki.subscribe', ':');

    let release;
    const isHeld = new Promise(
      (resolve) =>
        (box.hold = () => box.mails.length === 3 && new Promise((done) => resolve((release = done)))),
    );
    for (const at of range(5)) await admin.call('wiki.putPage', `p${at}`, 'x');
    await isHeld;
    for (const at of range(5)) await admin.call('wiki.putPage', `p${at + 5}`, 'x');
    for (const pid of await workersOf(server)) process.kill(pid, 'SIGKILL');
    box.hold = () => undefined;
    release();

    await eventually(() => box.mails.at(-1).subject.includes('p9'));
    assert.deepEqual(
      box.mails.map(({ subject }) => /p\d/.exec(subject)[0]).join(' '),
      'p0 p1 p2 p3 p3 p4 p5 p6 p7 p8 p9',
    );
    assert.equal(box.mails[3].messageId, box.mails[4].messageId);
    await server.stop();
  });
});
