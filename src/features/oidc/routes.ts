import { FORM, type RouteTable } from '../../protocol/http/route-table.js';

export const routes = {
  oidcLogin: {
    paths: ['/auth/oidc/login'],
    verbs: ['get'],
    summary: 'Single sign-on: sends the browser to the provider',
    type: 'text/html',
    query: ['next'],
  },
  oidcCallback: {
    paths: ['/auth/oidc/callback'],
    verbs: ['get'],
    summary: 'Single sign-on: where the provider sends it back',
    type: 'text/html',
    query: ['code', 'state', 'iss', 'error'],
  },
  oidcLogout: {
    paths: ['/auth/oidc/backchannel-logout'],
    verbs: ['post'],
    summary: 'Single sign-on: where the provider says that a session has ended',
    type: 'application/json',
    body: FORM,
  },
} as const satisfies RouteTable;
