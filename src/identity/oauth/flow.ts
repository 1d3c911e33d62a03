import {
  denied,
  isInPerson,
  parseScopes,
  requireScope,
  requireUser,
  type Actor,
  type Scope,
} from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { randomSecret, secretsMatch } from '../../foundation/base/secrets.js';
import type { Database } from '../../foundation/db/database.js';
import type { AuthRequest } from '../../foundation/events/wiki-events.js';
import { issueToken } from '../auth/token-store.js';
import { KEY_SHAPE, type Consumer, type ConsumerStore } from './consumer-store.js';
import { oauthProblem } from './problem.js';
import { Verifier } from './verifier.js';

const REQUEST_TOKEN_MS = 10 * 60_000;

interface RequestToken {
  readonly token: string;
  readonly secret: string;
  readonly consumerKey: string;
  /** Empty for `oob`. */
  readonly callback: string;
  readonly scopes: string;
  readonly expiresAt: number;
  readonly login: string | null;
  readonly verifier: string | null;
  readonly outcome: 'refused' | 'exchanged' | null;
}

/** What a user is asked to agree to. */
export interface Consent {
  readonly consumer: string;
  readonly scopes: Scope[];
  readonly callback: string;
}

/** The three-legged flow of RFC 5849 §2. Its two endpoints answer with the fields of a form. */
export class Flow {
  constructor(
    private readonly database: Database,
    private readonly verifier: Verifier,
    private readonly consumers: ConsumerStore,
    private readonly tokenSeconds: number,
  ) {}

  async requestToken(request: AuthRequest): Promise<Record<string, string>> {
    const { consumer, parameter } = await this.verifier.verify(
      Verifier.read(request),
      ['oauth_callback'],
      (token, { key }) => Promise.resolve(token ? undefined : { consumerKey: key }),
    );
    const [token, secret] = [randomSecret(12), randomSecret()];
    await this.database.writer('oauth_requests').insert({
      token,
      secret,
      consumer_key: consumer.key,
      callback: checkedCallback(parameter('oauth_callback'), consumer),
      scopes: checkedScopes(request.form?.get('scope') ?? request.query.get('scope'), consumer).join(' '),
      expires_at: Date.now() + REQUEST_TOKEN_MS,
    });
    return { oauth_token: token, oauth_token_secret: secret, oauth_callback_confirmed: 'true' };
  }

  async consent(token: string): Promise<Consent> {
    const pending = await this.find(token);
    const isOpen = pending && !pending.login && pending.expiresAt > Date.now();
    const consumer = isOpen && (await this.consumers.find(pending.consumerKey));
    if (!consumer) throw requestEnded();
    return { consumer: consumer.name, scopes: parseScopes(pending.scopes), callback: pending.callback };
  }

  /** `redirect` is where to send the user, unless the application asked for `oob`. */
  async authorize(actor: Actor, token: string): Promise<{ verifier: string; redirect?: string }> {
    const stored = await this.answer(actor, token, { verifier: randomSecret(8), outcome: null });
    const verifier = stored.verifier ?? '';
    return {
      verifier,
      redirect: withFields(stored.callback, { oauth_token: token, oauth_verifier: verifier }),
    };
  }

  async refuse(actor: Actor, token: string): Promise<{ redirect?: string }> {
    const { callback } = await this.answer(actor, token, { verifier: null, outcome: 'refused' });
    return { redirect: withFields(callback, { oauth_token: token, oauth_problem: 'user_refused' }) };
  }

  /** Whether this user has agreed, and the application has fetched its access token. */
  async isExchanged(actor: Actor, token: string): Promise<boolean> {
    const stored = await this.find(token);
    return stored?.outcome === 'exchanged' && stored.login === actor.user?.login;
  }

  async accessToken(request: AuthRequest): Promise<Record<string, string>> {
    const required = ['oauth_token', 'oauth_verifier'];
    const {
      consumer,
      token: pending,
      parameter,
    } = await this.verifier.verify(Verifier.read(request), required, async (token) => {
      const found = await this.find(token);
      return found?.outcome ? undefined : found;
    });
    const { login, verifier } = pending;
    if (pending.expiresAt <= Date.now())
      throw oauthProblem('token_expired', 'a request token lasts ten minutes');
    if (!login || !verifier) throw oauthProblem('permission_unknown', 'the user has not agreed yet');
    if (!secretsMatch(verifier, parameter('oauth_verifier')))
      throw oauthProblem('verifier_invalid', 'the verifier is wrong');

    const secret = randomSecret();
    const terms = {
      login,
      name: consumer.name,
      scopes: parseScopes(pending.scopes),
      expiresAt: Date.now() + this.tokenSeconds * 1000,
    };
    const { token } = await this.database.write(async (transaction) => {
      const unused = transaction.knex('oauth_requests').where({ token: pending.token, login, outcome: null });
      if (!(await unused.update({ outcome: 'exchanged' }))) {
        throw oauthProblem('token_rejected', 'a request token works once');
      }
      const author = { user: { login }, proof: 'oauth', address: request.address } as const;
      return issueToken(transaction, author, { ...terms, kind: 'oauth', consumerKey: consumer.key, secret });
    });
    return { oauth_token: token, oauth_token_secret: secret, oauth_expires_in: String(this.tokenSeconds) };
  }

  async removeExpired(): Promise<void> {
    await this.database.writer('oauth_requests').where('expires_at', '<', Date.now()).delete();
  }

  /** Only the first answer is stored. The same user may give it again, as a double click does. */
  private async answer(
    actor: Actor,
    token: string,
    answer: Pick<RequestToken, 'verifier' | 'outcome'>,
  ): Promise<RequestToken> {
    const login = requireInPerson(actor);
    if (!KEY_SHAPE.test(token)) throw requestEnded();
    await this.database
      .writer('oauth_requests')
      .where({ token, login: null })
      .update({ login, ...answer });
    const stored = await this.find(token);
    if (stored?.login !== login || stored.outcome !== answer.outcome || stored.expiresAt <= Date.now())
      throw requestEnded();
    return stored;
  }

  private async find(token: string): Promise<RequestToken | undefined> {
    if (!KEY_SHAPE.test(token)) return undefined;
    const columns = [
      'token',
      'secret',
      'consumer_key as consumerKey',
      'callback',
      'scopes',
      'expires_at as expiresAt',
      'login',
      'verifier',
      'outcome',
    ];
    return this.database.reader('oauth_requests').where({ token }).first<RequestToken | undefined>(columns);
  }
}

export function requireInPerson(actor: Actor): string {
  const { login } = requireUser(actor);
  if (!isInPerson(actor)) throw denied(actor, 'consent needs a password or a cookie, not a token');
  requireScope(actor, 'write');
  return login;
}

function requestEnded(): Fault {
  return new Fault(
    'notFound',
    'this request for access has expired or was already answered; start again from the application',
  );
}

function checkedCallback(given: string, consumer: Consumer): string {
  if (given === 'oob') return '';
  if (consumer.callback && URL.canParse(given) && new URL(given).href === consumer.callback)
    return consumer.callback;
  throw oauthProblem('parameter_rejected', 'oauth_callback must be "oob" or the registered callback');
}

function checkedScopes(given: string | null, consumer: Consumer): readonly string[] {
  const wanted = given?.split(/[\s,]+/).filter(Boolean) ?? [];
  const excess = wanted.find((scope) => !consumer.scopes.includes(scope as Scope));
  if (excess)
    throw oauthProblem('parameter_rejected', `this consumer may not ask for the scope ${quote(excess)}`);
  return wanted.length > 0 ? [...new Set(wanted)] : consumer.scopes;
}

export function withFields(callback: string, fields: Record<string, string>): string | undefined {
  if (!callback) return undefined;
  const url = new URL(callback);
  url.search += `${url.search ? '&' : '?'}${new URLSearchParams(fields).toString()}`;
  return url.href;
}
