import { registerClient } from '../../support/oauth2.js';
// The least access level that each route needs, and a request that shows it. `nobody` is above every level.
import { randomBytes } from 'node:crypto';
import { insertResumable } from '../../../src/content/media/resumable-table.js';
import { callerOf, LOCAL_OPERATOR } from '../../../src/foundation/base/actor.js';
import { PART_TYPE } from '../../../src/protocol/http/tus-headers.js';
import { xmlCall } from '../../support/caller.js';
import { formOf, png } from '../../support/files.js';
import { formPoster } from '../../support/forms.js';
import { toolCall } from '../../support/mcp.js';
import { tusOf } from '../../support/tus.js';
import { newPasswordToken, newRequestToken } from './method-levels.js';

const plain = (level, query = () => '') => ({
  level,
  send: (scene, path, method) => scene.caller.fetch(path + query(scene), { method }),
});

const posting = (type, body) => ({
  level: 'read',
  send: (scene, path, method) =>
    scene.caller.fetch(path, { method, headers: { 'Content-Type': type }, body: body(scene) }),
});

const consentPath = async (scene, path) =>
  `${path}?do[oauth]=authorize&oauth_token=${await newRequestToken(scene)}`;

const accountPage = (level, fields, target = (_scene, path) => path) => ({
  level,
  async send(scene, path, method) {
    if (method === 'GET') return scene.caller.fetch(await target(scene, path));
    const post = await formPoster(scene.caller, await consentPath(scene, '/oauth/authorize'));
    return post(await target(scene, path), await fields(scene));
  },
});

const consentPage = accountPage('none', () => ({ action: 'allow' }), consentPath);

/** The upload is the caller's own, begun while they had every right. */
const resumable = (level) => ({
  level,
  async send({ site, caller, login, page }, _path, method) {
    const key = randomBytes(16).toString('hex');
    const upload = { key, id: `${page}.txt`, size: 2, received: 0, replaces: null, md5: null, metadata: '' };
    const owner = callerOf({ ...LOCAL_OPERATOR, user: { login } });
    await insertResumable(site.wiki.database.writer, owner, { ...upload, expiresAt: Date.now() + 60_000 });
    const path = `/uploads/${key}`;
    const tus = tusOf(caller);
    if (method === 'HEAD' || method === 'DELETE') return tus.send(method, path);
    const headers = { 'Upload-Offset': 0, 'Content-Type': PART_TYPE, 'X-HTTP-Method-Override': 'PATCH' };
    return tus.send(method, path, headers, 'ok');
  },
});

const open = (send) => ({ level: 'none', send });

/** These take a client's own credentials, and no user's. */
const tokenEndpoint = (fields) =>
  open(async ({ site, caller }, path) => {
    const client = await registerClient(site);
    const body = new URLSearchParams({ client_id: client.client_id, ...fields(await client.grant(caller)) });
    return site.anonymous.fetch(path, { method: 'POST', body });
  });

export const ROUTE_LEVELS = {
  index: plain('none'),
  xmlrpc: posting('text/xml', ({ page }) => xmlCall('wiki.getPage', page)),
  jsonrpc: posting('application/json', ({ page }) =>
    JSON.stringify({ id: 1, method: 'wiki.getPage', params: [page] }),
  ),
  shortForm: posting('application/json', ({ page }) => JSON.stringify([page])),
  // A tool's denial is in its result. The sweep for hidden pages tries each.
  mcp: {
    ...posting('application/json', () => JSON.stringify(toolCall('list_pages', { namespace: 'tested' }))),
    skips: true,
  },
  pages: plain('read'),
  media: plain('read'),
  upload: {
    level: 'upload',
    send: ({ caller }, path, method) => caller.fetch(path, { method, body: png('other') }),
  },
  uploadMany: {
    level: 'upload',
    send: ({ caller, page }, path, method) =>
      caller.fetch(path, { method, body: formOf({ [`${page}.txt`]: 'ok' }) }),
  },
  uploadTerms: plain('none'),
  openUploads: plain('none'),
  beginUpload: {
    level: 'upload',
    send: ({ caller, page }) => tusOf(caller).create({ id: `${page}.txt` }, 2),
  },
  'resumable HEAD': resumable('none'),
  'resumable DELETE': resumable('none'),
  resumable: resumable('upload'),
  fetch: plain('read', ({ page }) => `?media=${page}.png`),
  changes: { ...plain('read', () => '?cursor='), skips: true },
  feed: { ...plain('read'), skips: true },
  oauth: plain('none'),
  // These take a signature, and no password.
  requestToken: plain('nobody'),
  accessToken: plain('nobody'),
  authorize: consentPage,
  tokens: accountPage('none', async ({ site, caller }) => ({
    action: 'revoke',
    id: (await site.bearer(caller)).id,
  })),
  consumers: accountPage('admin', () => ({ action: 'add', name: 'App' })),
  password: accountPage(
    'none',
    () => ({ action: 'set', password: 'a new one', again: 'a new one' }),
    async (scene, path) => `${path}?token=${await newPasswordToken(scene)}`,
  ),
  reset: accountPage('none', () => ({ action: 'request', user: 'nobody' })),
  unsubscribe: plain('none'),
  oidcLogin: plain('none'),
  // Without the cookie of a sign-in that is under way.
  oidcCallback: plain('nobody'),
  oidcLogout: open(async ({ caller, provider }, path) =>
    caller.fetch(path, {
      method: 'POST',
      body: new URLSearchParams({ logout_token: await provider.logoutToken({ sub: 'x' }) }),
    }),
  ),
  protectedResource: plain('none'),
  authorizationServer: plain('none'),
  oauth2Register: {
    ...posting('application/json', () => JSON.stringify({ redirect_uris: ['https://app.example/back'] })),
    level: 'none',
  },
  oauth2Authorize: accountPage(
    'none',
    () => ({ action: 'allow' }),
    async ({ site }) => (await registerClient(site)).consentPath(),
  ),
  oauth2Token: tokenEndpoint(({ refresh_token }) => ({ grant_type: 'refresh_token', refresh_token })),
  oauth2Revoke: tokenEndpoint(({ refresh_token }) => ({ token: refresh_token })),
  'doku GET': plain('read', ({ page }) => `?do=export_code&id=${page}`),
  'doku POST': consentPage,
  scripts: plain('none'),
  openapi: plain('none'),
  reader: plain('none'),
  robots: plain('none'),
  sitemap: plain('none'),
  docs: plain('none'),
  assets: plain('none'),
  health: plain('none'),
  metrics: plain('admin'),
};
