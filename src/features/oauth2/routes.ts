import { FORM, page, type RouteTable } from '../../protocol/http/route-table.js';

const json = 'application/json';

/** A client adds the path of the resource, or that of the wiki, to a document's address. */
export const routes = {
  protectedResource: {
    paths: ['/.well-known/oauth-protected-resource', '/.well-known/oauth-protected-resource/{id}'],
    verbs: ['get'],
    summary: 'OAuth 2.1: what the wiki is as a resource (RFC 9728)',
    type: json,
  },
  authorizationServer: {
    paths: ['/.well-known/oauth-authorization-server', '/.well-known/oauth-authorization-server/{id}'],
    verbs: ['get'],
    summary: 'OAuth 2.1: its endpoints (RFC 8414)',
    type: json,
  },
  oauth2Register: {
    paths: ['/oauth2/register'],
    verbs: ['post'],
    summary: 'OAuth 2.1: register a client (RFC 7591)',
    type: json,
    body: json,
  },
  oauth2Authorize: {
    paths: ['/oauth2/authorize'],
    summary: 'OAuth 2.1: the consent page',
    query: [
      'response_type',
      'client_id',
      'redirect_uri',
      'code_challenge',
      'code_challenge_method',
      'scope',
      'state',
      'resource',
    ],
    ...page,
  },
  oauth2Token: {
    paths: ['/oauth2/token'],
    verbs: ['post'],
    summary: 'OAuth 2.1: trade a code or a refresh token for tokens',
    type: json,
    body: FORM,
  },
  oauth2Revoke: {
    paths: ['/oauth2/revoke'],
    verbs: ['post'],
    summary: 'OAuth 2.1: end a token (RFC 7009)',
    type: json,
    body: FORM,
  },
} as const satisfies RouteTable;
