import { createLog } from '../../src/foundation/base/log.js';
import { LOCAL_OPERATOR } from '../../src/index.js';
import { assemble } from '../../src/server/open-wiki.js';
import { serve } from '../../src/server/start-server.js';
import { basic, Caller } from './caller.js';
import { atEnd, newDatabase } from './database.js';
import { migratedDatabase } from './migrated.js';

export const ADMIN_PASSWORD = 'admin-secret';

/** A real server on a real database, with callers for it and everything it logs. */
class TestWiki {
  async start(settings = {}, options = {}) {
    this.logs = [];
    this.stopped = undefined;
    this.database = settings.database ?? (await migratedDatabase());
    const log = createLog('debug', { write: (line) => this.logs.push(line) });
    const stated = { port: 0, adminPassword: ADMIN_PASSWORD, ...settings, database: this.database };
    const assembly = await assemble(stated, { log, ...options });
    this.server = await serve(assembly);
    /** Its internal parts. What programs get is `server.wiki`. */
    this.wiki = assembly.wiki;
    this.url = this.server.url;
    this.admin = this.as('admin', ADMIN_PASSWORD);
    this.anonymous = this.with({});
    atEnd(() => this.stop());
    return this;
  }

  stop() {
    return (this.stopped ??= this.server.close());
  }

  as(login, password) {
    return this.with(basic(login, password));
  }

  with(headers) {
    return new Caller(this.url, headers);
  }

  /** Adds a user whose password is `LOGIN-secret`, and gives a caller signed in as them. */
  async user(login, groups = ['user']) {
    await this.wiki.users.add(
      LOCAL_OPERATOR,
      { login, name: login, mail: `${login}@example.org`, groups },
      `${login}-secret`,
    );
    return this.as(login, `${login}-secret`);
  }

  /** Each is `scope subject level`. */
  async rules(...lines) {
    for (const line of lines) await this.admin.call('plugin.acl.addAcl', ...line.split(' '));
  }

  /** OAuth credentials that act as a user. */
  oauth(login = 'admin', scopes = undefined) {
    return this.wiki.consumers.issue(LOCAL_OPERATOR, login, { scopes });
  }

  /** A caller with a new Bearer token of `caller`'s. */
  async bearer(caller = this.admin, options = {}) {
    const { id, token } = await caller.call('auth.createToken', 'test', options);
    return Object.assign(this.with({ Authorization: `Bearer ${token}` }), { id, token });
  }

  /** A caller with the cookie of a new session, whose value is `secret`. */
  async session(login) {
    const reply = await this.anonymous.json([login, `${login}-secret`], '/jsonrpc/core.login');
    const [Cookie, secret] = /^\w+=(\w+)/.exec(reply.headers['set-cookie'][0]);
    return Object.assign(this.with({ Cookie }), { secret });
  }

  async pages(texts) {
    for (const [id, text] of Object.entries(texts)) await this.admin.call('wiki.putPage', id, text);
  }
}

export function startWiki(settings = {}, options = {}) {
  return new TestWiki().start(settings, options);
}

/** A new wiki for each test of the enclosing `describe`. `settings` may be a function that gives them. */
export function useWiki(settings = {}, options = {}) {
  const site = new TestWiki();
  beforeEach(async () => site.start(typeof settings === 'function' ? await settings() : settings, options));
  return site;
}

/** Settings for a wiki whose tables a test may alter. */
export const withOwnTables = async () => ({ database: await newDatabase() });
