import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { atEnd } from './database.js';
import { eventually } from './waiting.js';

/** A real SMTP server. Set `refuse` to a function from a recipient to a status, and `hold` to one that delays an answer. */
export async function startMailServer(options = {}, port = 0) {
  const box = { mails: [], refuse: () => undefined, hold: () => undefined };
  const server = new SMTPServer({
    ...{ authOptional: true, disableReverseLookup: true, closeTimeout: 1, logger: false },
    onRcptTo({ address }, _session, done) {
      const responseCode = box.refuse(address);
      done(responseCode && Object.assign(new Error('Not for this one'), { responseCode }));
    },
    async onData(stream, { envelope, secure }, done) {
      const raw = String(await buffer(stream));
      const mail = await PostalMime.parse(raw);
      const header = (name) => mail.headers.find(({ key }) => key === name)?.value;
      await box.hold();
      box.mails.push({
        ...mail,
        raw,
        header,
        secure,
        recipients: envelope.rcptTo.map(({ address }) => address),
      });
      done();
    },
    ...options,
  });
  server.on('error', () => undefined);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  box.port = server.server.address().port;
  box.settings = { smtpUrl: `smtp://127.0.0.1:${box.port}`, mailFrom: 'Wiki <wiki@example.org>' };
  box.stop = () => new Promise((resolve) => server.close(resolve));
  box.to = (login) => box.mails.filter(({ recipients }) => recipients.includes(`${login}@example.org`));
  /** Waits for a mail to this user that has these words. Those that were due before it have come by then. */
  box.next = (login, words = '') =>
    eventually(() => box.to(login).findLast(({ text }) => text.includes(words)));
  atEnd(box.stop);
  return box;
}
