// The least access level that each route needs, and a request that shows it. `nobody` is above every level.
import { xmlCall } from '../../support/caller.js';
import { png } from '../../support/files.js';
import { formPoster } from '../../support/forms.js';
import { newRequestToken } from './method-levels.js';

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

export const ROUTE_LEVELS = {
  index: plain('none'),
  xmlrpc: posting('text/xml', ({ page }) => xmlCall('wiki.getPage', page)),
  jsonrpc: posting('application/json', ({ page }) =>
    JSON.stringify({ id: 1, method: 'wiki.getPage', params: [page] }),
  ),
  shortForm: posting('application/json', ({ page }) => JSON.stringify([page])),
  media: plain('read'),
  upload: {
    level: 'upload',
    send: ({ caller }, path, method) => caller.fetch(path, { method, body: png('other') }),
  },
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
  'doku GET': plain('read', ({ page }) => `?do=export_code&id=${page}`),
  'doku POST': consentPage,
  scripts: plain('none'),
  openapi: plain('none'),
  docs: plain('none'),
  assets: plain('none'),
  health: plain('none'),
  metrics: plain('admin'),
};
