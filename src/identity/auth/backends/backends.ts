import { Fault, messageOf } from '../../../foundation/base/fault.js';
import type { Log } from '../../../foundation/base/log.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { Directory } from '../../access/audience.js';
import { whyUnable, type SignInBackend } from '../backend.js';
import { PasswordHasher } from '../passwords/password-hasher.js';
import type { UserStore } from '../user-store.js';
import { BuiltinBackend } from './builtin.js';
import { ExternalBackend } from './external.js';
import { SqlBackend } from './sql.js';

const MOST_LISTED = 100_000;

/** The sign-in backends by name, and the one that the settings choose. */
export class Backends {
  private readonly factories = new Map<string, () => SignInBackend>();
  private instance: SignInBackend | undefined;

  constructor(
    store: UserStore,
    private readonly settings: Settings,
    log: Log,
  ) {
    const hasher = new PasswordHasher();
    this.add('builtin', () => new BuiltinBackend(store, hasher));
    this.add('external', () => new ExternalBackend(store, hasher, settings));
    this.add('sql', () => {
      if (!settings.sqlAuth) throw new Error('it needs the setting sqlAuth');
      return new SqlBackend(
        settings.sqlAuth,
        settings.defaultGroup,
        hasher,
        log,
        settings.databaseTimeoutSeconds,
      );
    });
  }

  add(name: string, create: () => SignInBackend): void {
    if (this.factories.has(name)) throw new Error(`The sign-in backend ${name} is already defined`);
    this.factories.set(name, create);
  }

  /** Made on first use, by when plugins have added theirs. */
  chosen(): SignInBackend {
    return (this.instance ??= this.create(this.settings.signInBackend));
  }

  cleanName(name: string): string {
    return this.chosen().cleanName?.(name) ?? name;
  }

  async directory(): Promise<Directory> {
    if (whyUnable(this.chosen(), 'list')) return undefined;
    const anyone = { user: '', name: '', mail: '', group: '' };
    const users = (await this.use((backend) => backend.list?.(anyone, 0, MOST_LISTED))) ?? [];
    return users.length < MOST_LISTED ? { users, defaultGroup: this.settings.defaultGroup } : undefined;
  }

  /** A backend that fails is an outage, and must never look like a wrong password. */
  async use<Result>(
    work: (backend: SignInBackend) => Promise<Result> | undefined,
  ): Promise<Result | undefined> {
    try {
      return await work(this.chosen());
    } catch (cause) {
      if (cause instanceof Fault) throw cause;
      throw new Fault('unavailable', 'the sign-in backend does not answer; try again shortly', { cause });
    }
  }

  async close(): Promise<void> {
    await this.instance?.close?.();
  }

  private create(name: string): SignInBackend {
    try {
      const create = this.factories.get(name);
      if (!create) throw new Error(`signInBackend must be one of ${[...this.factories.keys()].join(', ')}`);
      return create();
    } catch (cause) {
      throw new Error(`Cannot use the sign-in backend ${name}: ${messageOf(cause)}`, { cause });
    }
  }
}
