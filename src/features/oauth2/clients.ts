import { z } from 'zod';
import { DEFAULT_SCOPES, type Scope } from '../../foundation/base/actor.js';
import { isLoopback } from '../../foundation/base/hosts.js';
import { describeIssue } from '../../foundation/base/loose.js';
import { randomSecret, secretsMatch, sha256 } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import { fromJson } from '../../foundation/settings/kinds.js';
import { isUnsafeCallback } from '../../identity/oauth/consumers.js';
import type { Domain } from '../../wiki/domain.js';
import { fetchDocument } from './client-document.js';
import { problem } from './problem.js';

export const AUTH_METHODS = ['none', 'client_secret_basic', 'client_secret_post'] as const;
export const GRANT_TYPES = ['authorization_code', 'refresh_token'];

const SELF_REGISTERED = 'c.';
const LONGEST_ID = 1500;

/** An application that may ask users for access. */
export interface Client {
  /** What its tokens are stored under. */
  readonly key: string;
  readonly name: string;
  readonly redirectUris: readonly string[];
  /** The most that it may ask for. */
  readonly scopes: readonly Scope[];
  /** Whether an administrator has registered it. Any other has chosen its own name. */
  readonly isKnown: boolean;
}

const name = z.string().refine((text) => isPlainName(text, 100), 'expected 1 to 100 characters on one line');
const redirectUris = z
  .array(
    z
      .string()
      .refine(
        isFitToRedirectTo,
        'expected an https URL, one on loopback, or an own scheme, without a fragment',
      ),
  )
  .min(1)
  .max(20);
const metadata = z.object({ client_name: name.nullish(), redirect_uris: redirectUris });
/** A name, redirect URIs, and a digest of the secret or else a random text after `-`. */
const packed = z.tuple([name, redirectUris, z.string()]);

function isFitToRedirectTo(uri: string): boolean {
  const url = URL.parse(uri);
  return (
    url !== null &&
    !/[#\s\p{Cc}]/u.test(uri) &&
    !isUnsafeCallback(url) &&
    (url.protocol !== 'http:' || isLoopback(url))
  );
}

const digestOf = (secret: string): string => sha256(secret).slice(0, 32);

/**
 * RFC 7591. Anyone may register anything, so there is nothing to keep or to sign: the client's id holds all that it
 * has stated. A flood of registrations therefore stores nothing, and none expires.
 */
export function register(body: unknown): object {
  const { data, error } = metadata
    .extend({ token_endpoint_auth_method: z.enum(AUTH_METHODS).nullish() })
    .safeParse(body);
  if (!data) {
    const isUri = error.issues[0]?.path[0] === 'redirect_uris';
    throw problem(
      isUri ? 'invalid_redirect_uri' : 'invalid_client_metadata',
      error.issues.slice(0, 3).map(describeIssue).join('; '),
    );
  }
  const method = data.token_endpoint_auth_method ?? 'client_secret_basic';
  const secret = method === 'none' ? undefined : randomSecret();
  const client_name = data.client_name ?? 'An application';
  const stated = [client_name, data.redirect_uris, secret ? digestOf(secret) : `-${randomSecret(6)}`];
  const client_id = SELF_REGISTERED + Buffer.from(JSON.stringify(stated)).toString('base64url');
  if (client_id.length > LONGEST_ID)
    throw problem('invalid_client_metadata', 'the redirect URIs are too long');
  return {
    ...{
      client_id,
      client_id_issued_at: Math.floor(Date.now() / 1000),
      client_name,
      redirect_uris: data.redirect_uris,
    },
    ...{ token_endpoint_auth_method: method, grant_types: GRANT_TYPES, response_types: ['code'] },
    ...(secret && { client_secret: secret, client_secret_expires_at: 0 }),
  };
}

function unpack(id: string): z.output<typeof packed> | undefined {
  if (!id.startsWith(SELF_REGISTERED) || id.length > LONGEST_ID) return undefined;
  return packed.safeParse(fromJson(Buffer.from(id.slice(SELF_REGISTERED.length), 'base64url').toString()))
    .data;
}

const isDocumentUrl = (id: string): boolean => /^https?:\/\//.test(id);

/** One that an administrator has registered, one that has registered itself, or one whose id is its description's URL. */
export async function findClient({ consumerStore, settings }: Domain, id: string): Promise<Client> {
  const stranger = { key: sha256(id), scopes: DEFAULT_SCOPES, isKnown: false };
  const stated = unpack(id);
  if (stated) return { ...stranger, name: stated[0], redirectUris: stated[1] };
  if (isDocumentUrl(id)) {
    const { data, error } = metadata
      .extend({ client_id: z.literal(id) })
      .safeParse(await fetchDocument(id, settings.oauthClientOrigins));
    if (!data)
      throw problem(
        'invalid_request',
        `the application's description is not valid: ${error.issues.slice(0, 3).map(describeIssue).join('; ')}`,
      );
    return {
      ...stranger,
      name: `${data.client_name ?? 'An application'} (${new URL(id).host})`.slice(0, 255),
      redirectUris: data.redirect_uris,
    };
  }
  const consumer = await consumerStore.find(id);
  if (!consumer) throw problem('invalid_request', 'no application has this client_id');
  return { ...consumer, redirectUris: [consumer.callback].filter(Boolean), isKnown: true };
}

/** Gives the client's key. */
export async function authenticateClient(
  { consumerStore }: Domain,
  id: string,
  secret: string,
): Promise<string> {
  const proof = unpack(id)?.[2];
  if (isDocumentUrl(id) || proof?.startsWith('-') || (proof && secretsMatch(proof, digestOf(secret))))
    return sha256(id);
  const consumer = await consumerStore.find(id);
  if (consumer && secretsMatch(consumer.secret, secret)) return consumer.key;
  throw problem('invalid_client', 'the client is unknown, or its secret is wrong');
}

/** Exactly, except that a program on the user's machine gets whichever port is free (RFC 8252 §7.3). */
export function allowsRedirect({ redirectUris }: Client, uri: string): boolean {
  const portless = (text: string): string => {
    const url = URL.parse(text);
    return url?.protocol === 'http:' && isLoopback(url)
      ? text.replace(/^(http:\/\/[^/?@]+?):\d+(?=$|[/?])/, '$1')
      : text;
  };
  return URL.canParse(uri) && redirectUris.some((known) => portless(known) === portless(uri));
}
