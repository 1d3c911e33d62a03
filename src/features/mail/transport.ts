import { createTransport } from 'nodemailer';
import type { User } from '../../foundation/base/actor.js';
import { messageOf } from '../../foundation/base/fault.js';
import { isLoopback } from '../../foundation/base/hosts.js';
import { isMailAddress } from '../../identity/auth/user-fields.js';

export interface Mail {
  readonly subject: string;
  readonly text: string;
  /** The same for a mail that is sent again, so that its receiver can drop the second. */
  readonly id?: string;
  readonly unsubscribeUrl?: string;
}

/** The server takes mail, but not this one: not now, or never. Any other error is about all mail. */
export interface Refusal {
  readonly isFinal: boolean;
  readonly reason: string;
}

/** Hands mail to the SMTP server, over one connection until `close`. */
export class Transport {
  private readonly url: string;
  private transporter: ReturnType<typeof createTransport> | undefined;

  constructor(
    smtpUrl: string,
    private readonly from: string,
  ) {
    const url = new URL(smtpUrl);
    // Mails hold private pages and links that set passwords. A server on this machine seldom has a true certificate.
    const tls = isLoopback(url) && !url.searchParams.has('requireTLS') ? 'ignoreTLS' : 'requireTLS';
    const defaults = {
      [tls]: true,
      pool: true,
      maxConnections: 1,
      maxRequeues: 0,
      connectionTimeout: 10_000,
      greetingTimeout: 15_000,
      socketTimeout: 30_000,
    };
    for (const [name, value] of Object.entries(defaults))
      if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
    this.url = url.href;
  }

  async send(
    { name, mail: address }: User,
    { subject, text, id, unsubscribeUrl }: Mail,
  ): Promise<Refusal | undefined> {
    if (!isMailAddress(address) || /[<>,;"]/.test(address))
      return { isFinal: true, reason: 'the mail address is not valid' };
    const oneClick = unsubscribeUrl && {
      // Unfolded, since not every mail program joins a URL's lines.
      'List-Unsubscribe': { prepared: true, value: `<${new URL(unsubscribeUrl).href}>` },
      'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
    };
    try {
      await (this.transporter ??= createTransport(this.url)).sendMail({
        ...{ from: this.from, to: { name, address }, subject, text },
        messageId: id && `<${id}@${/([^@>]+)>?$/.exec(this.from)?.[1] ?? ''}>`,
        headers: { 'Auto-Submitted': 'auto-generated', ...oneClick },
      });
      return undefined;
    } catch (error) {
      const { command, responseCode = 0 } = error as { command?: string; responseCode?: number };
      // 421 is the server closing, and 530 its demand for TLS or a password.
      const isAboutThisMail =
        ['RCPT TO', 'DATA'].includes(command ?? '') && ![0, 421, 530].includes(responseCode);
      if (isAboutThisMail) return { isFinal: responseCode >= 500, reason: messageOf(error) };
      throw error;
    }
  }

  close(): void {
    this.transporter?.close();
    this.transporter = undefined;
  }
}
