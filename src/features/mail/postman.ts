import { Fault } from '../../foundation/base/fault.js';
import type { Job } from '../../foundation/base/jobs.js';
import { withLease } from '../../foundation/db/lease.js';
import type { Domain } from '../../wiki/domain.js';
import { ChangeMails } from './change-mails.js';
import { LinkMails } from './link-mails.js';
import type { Transport } from './transport.js';

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [2000, 30_000];

/** Sends all the mail that is due, in one process at a time. */
export class Postman implements Job {
  readonly name = 'sending mail';
  readonly everySeconds = 1;
  private readonly links: LinkMails;
  private readonly changes: ChangeMails;
  private failures = 0;
  private pausedUntil = 0;
  private hasStarted = false;

  constructor(
    private readonly wiki: Domain,
    private readonly transport: Transport,
  ) {
    this.links = new LinkMails(wiki, transport);
    this.changes = new ChangeMails(wiki, transport);
  }

  async run(closing: AbortSignal): Promise<void> {
    const { database, freshness, settings, address, log } = this.wiki;
    if (!this.hasStarted && !settings.publicUrl)
      log.warn(`links in mails lead to ${address.url}; set publicUrl to the address that people use`);
    this.hasStarted = true;
    if (performance.now() < this.pausedUntil) return;
    try {
      const { lastChange } = await freshness.current();
      if ((await this.links.due()).length === 0 && (await this.changes.due(lastChange, 1)).length === 0)
        return;
      await withLease(database, 'mail', (isHeld) =>
        this.sendAll(lastChange, () => isHeld() && !closing.aborted),
      );
      this.failures = 0;
    } catch (error) {
      this.pausedUntil =
        performance.now() + Math.min(FIRST_PAUSE_MS * 2 ** this.failures++, LONGEST_PAUSE_MS);
      throw error;
    } finally {
      this.transport.close();
    }
  }

  private async sendAll(lastChange: number, mayGoOn: () => boolean): Promise<void> {
    // One user whom the sign-in backend cannot find now must not hold up the others' mail.
    let fault: Fault | undefined;
    const keepFault = (error: unknown): void => {
      if (!(error instanceof Fault)) throw error;
      fault = error;
    };
    const sendLinks = async (): Promise<void> => {
      for (const link of await this.links.due()) if (mayGoOn()) await this.links.send(link).catch(keepFault);
    };
    await sendLinks();
    for (const subscription of await this.changes.passOverQuiet(
      await this.changes.due(lastChange),
      lastChange,
    )) {
      if (!mayGoOn()) break;
      await this.changes.send(subscription, lastChange, mayGoOn).catch(keepFault);
      // Someone is waiting for each of these.
      await sendLinks();
    }
    if (fault) throw fault;
  }
}
