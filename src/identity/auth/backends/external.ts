import { spawn } from 'node:child_process';
import { access } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { User } from '../../../foundation/base/actor.js';
import { FairSemaphore } from '../../../foundation/base/fair-semaphore.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { Ability } from '../backend.js';
import type { PasswordHasher } from '../passwords/password-hasher.js';
import type { Alongside, UserStore } from '../user-store.js';
import { BuiltinBackend } from './builtin.js';

/** What shells, `env` and the dynamic loader exit with when they cannot run a program. */
const NOT_STARTED = [126, 127];

/** The wiki's own users, whose passwords another program checks. */
export class ExternalBackend extends BuiltinBackend {
  private readonly semaphore: FairSemaphore;
  private lastRefusalMs = 0;

  constructor(
    store: UserStore,
    hasher: PasswordHasher,
    private readonly settings: Settings,
  ) {
    super(store, hasher);
    if (settings.externalAuthCommand.length === 0)
      throw new Error('it needs the setting externalAuthCommand');
    this.semaphore = new FairSemaphore('password checks', {
      running: settings.externalAuthProcesses,
      waiting: 64,
    });
  }

  lacks(ability: Ability): string | undefined {
    return ability === 'password' ? 'passwords belong to an external program' : undefined;
  }

  override add(user: User, _password: string, alongside?: Alongside): Promise<boolean> {
    return super.add(user, '', alongside);
  }

  override async checkPassword(login: string, password: string): Promise<User | undefined> {
    const user = await this.find(login);
    // An unknown login is refused as slowly as a wrong password, so that timing does not reveal who exists.
    if (!user) return sleep(this.lastRefusalMs, undefined);
    return this.semaphore.run(async () => {
      const started = performance.now();
      if (await this.ask(user.login, password)) return user;
      await requireScript(this.settings.externalAuthCommand);
      this.lastRefusalMs = performance.now() - started;
      return undefined;
    });
  }

  private ask(login: string, password: string): Promise<boolean> {
    const [program = '', ...args] = this.settings.externalAuthCommand;
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !name.startsWith('WIKIWIRE_')),
    );
    const signal = AbortSignal.timeout(this.settings.externalAuthSeconds * 1000);
    return new Promise((resolve, reject) => {
      const child = spawn(program, args, {
        env,
        signal,
        killSignal: 'SIGKILL',
        stdio: ['pipe', 'ignore', 'ignore'],
      });
      child.on('error', reject).on('exit', (status, killedBy) => {
        if (status === null) reject(new Error(`${program} was ended by ${killedBy}`));
        else if (NOT_STARTED.includes(status))
          reject(new Error(`${program} could not start: exit status ${status}`));
        else resolve(status === 0);
      });
      // The program may exit without reading its input. That breaks the pipe, but its exit status still counts.
      child.stdin.on('error', () => undefined).end(`${JSON.stringify(login)}\n${JSON.stringify(password)}\n`);
    });
  }
}

/** An interpreter that cannot open its script exits as the script would for a wrong password. */
async function requireScript([, ...args]: readonly string[]): Promise<void> {
  const script = args.find((arg) => /^(?:\.{0,2}\/\S+|[\w./-]+\.(?:py|[cm]?js|php|pl|rb|sh))$/.test(arg));
  if (!script) return;
  try {
    await access(script);
  } catch (cause) {
    // Run through sudo, the program may reach what this process cannot.
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT')
      throw new Error(`externalAuthCommand names ${script}, which does not exist`, { cause });
  }
}
