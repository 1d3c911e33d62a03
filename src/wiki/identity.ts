import { Access } from '../identity/access/access.js';
import { Explainer } from '../identity/access/explanation.js';
import { LoginEffects } from '../identity/access/login-effects.js';
import { MovedRights } from '../identity/access/moved-rights.js';
import { RuleStore } from '../identity/access/rule-store.js';
import { Rules } from '../identity/access/rules.js';
import { Accounts } from '../identity/auth/accounts.js';
import { Authenticator } from '../identity/auth/authenticator.js';
import { Backends } from '../identity/auth/backends/backends.js';
import { KnownSources } from '../identity/auth/known-sources.js';
import { PasswordLinks } from '../identity/auth/password-links.js';
import { Sessions } from '../identity/auth/sessions.js';
import { SignInLog } from '../identity/auth/sign-in-log.js';
import { SignedLinks } from '../identity/auth/signed-links.js';
import { Throttle } from '../identity/auth/throttle.js';
import { TokenStore } from '../identity/auth/token-store.js';
import { TokenUsers } from '../identity/auth/token-users.js';
import { Tokens } from '../identity/auth/tokens.js';
import { UserReferences } from '../identity/auth/user-references.js';
import { UserWriter } from '../identity/auth/user-writer.js';
import { Users } from '../identity/auth/users.js';
import { signatureHandler } from '../identity/oauth/auth-handler.js';
import { ConsumerStore } from '../identity/oauth/consumer-store.js';
import { Consumers } from '../identity/oauth/consumers.js';
import { Flow } from '../identity/oauth/flow.js';
import { NonceStore } from '../identity/oauth/nonce-store.js';
import { Verifier } from '../identity/oauth/verifier.js';
import type { Foundation } from './foundation.js';
import type { Expiring } from './housekeeping.js';

/** Who is calling, and what they may do. */
export interface IdentityParts {
  readonly access: Access;
  readonly rules: Rules;
  readonly explainer: Explainer;
  readonly movedRights: MovedRights;
  readonly backends: Backends;
  readonly accounts: Accounts;
  readonly users: Users;
  readonly userWriter: UserWriter;
  readonly loginEffects: LoginEffects;
  readonly passwordLinks: PasswordLinks;
  readonly signInLog: SignInLog;
  readonly userReferences: UserReferences;
  readonly sessions: Sessions;
  readonly tokens: Tokens;
  readonly consumers: Consumers;
  readonly consumerStore: ConsumerStore;
  readonly oauthFlow: Flow;
  readonly authenticator: Authenticator;
  readonly signedLinks: SignedLinks;
}

export function wireIdentity(
  { settings, database, log, events, ids, freshness }: Foundation,
  expiring: Expiring[],
): IdentityParts {
  const ruleStore = new RuleStore(database);
  const backends = new Backends(database, settings, log);
  const cleanName = (name: string): string => backends.cleanName(name);
  const access = new Access(ruleStore, freshness, events, settings, cleanName);
  const loginEffects = new LoginEffects(database, ruleStore, access, settings);
  const knownSources = new KnownSources(database);
  const throttle = new Throttle(database, settings.signInAttempts, knownSources, log);
  const signInLog = new SignInLog(database, log);
  const accounts = new Accounts(backends, throttle, events, freshness, settings, log, signInLog);
  const tokenStore = new TokenStore(database, freshness);
  const tokenUsers = new TokenUsers(tokenStore, accounts);
  const tokens = new Tokens(tokenStore, accounts, access);
  const userReferences = new UserReferences();
  const userWriter = new UserWriter({ database, backends, userReferences, events });
  const people = { database, backends, accounts, userWriter, access, log };
  const passwordLinks = new PasswordLinks(people);
  const signedLinks = new SignedLinks(tokenStore, accounts);

  const consumerStore = new ConsumerStore(database, freshness);
  const nonces = new NonceStore(database);
  const verifier = new Verifier(consumerStore, nonces);
  const oauthFlow = new Flow(database, verifier, consumerStore, settings.oauthTokenSeconds);
  // First of all, so that no plugin can let a bad signature through by stopping the event.
  events.on('ACTION_ON_AUTH', 'BEFORE', signatureHandler(verifier, tokenStore, settings), {
    sequence: Number.MIN_SAFE_INTEGER,
  });

  expiring.push(throttle, knownSources, tokenStore, nonces, oauthFlow);
  return {
    access,
    rules: new Rules({
      database,
      store: ruleStore,
      access,
      ids,
      cleanName,
      findUser: async (login) => (await accounts.findAny(login))?.user,
    }),
    explainer: new Explainer(access, ruleStore, settings),
    movedRights: new MovedRights(database, access, ids.rules, () => backends.directory()),
    backends,
    accounts,
    users: new Users({ ...people, passwordLinks, loginEffects, settings }),
    userWriter,
    loginEffects,
    passwordLinks,
    signInLog,
    userReferences,
    sessions: new Sessions(tokenStore, accounts, settings.sessionSeconds, tokenUsers, tokens),
    tokens,
    consumers: new Consumers(database, consumerStore, tokens, access),
    consumerStore,
    oauthFlow,
    authenticator: new Authenticator(events, accounts, tokenStore, tokenUsers, signedLinks, signInLog),
    signedLinks,
  };
}
