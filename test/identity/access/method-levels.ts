// The least access level that each method needs. It is written out, so that it cannot follow a mistake in the code.
import { randomUUID } from 'node:crypto';
import { OAuthFlow } from '../../../clients/index.js';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { png } from '../../support/files.js';

const names = (text) => text.trim().split(/\s+/);

/** Below its level, a call is denied. */
export const DENIED_BELOW = {
  none: names(`
    core.getAPIVersion core.getWikiTime core.getWikiTitle core.getWikiVersion dokuwiki.getTime dokuwiki.getTitle
    dokuwiki.getVersion dokuwiki.getXMLRPCAPIVersion wiki.getRPCVersionSupported wiki.cleanIds wiki.checkUploads
    wiki.getSiteInfo wiki.getTranslations rpc.discover system.listMethods system.methodHelp system.methodSignature
    core.login core.logoff dokuwiki.login dokuwiki.logoff core.whoAmI core.aclCheck wiki.aclCheck
    auth.changePassword auth.createToken auth.getAbilities auth.listTokens auth.revokeToken
    auth.endSessions auth.getSignInOptions auth.listSessions auth.requestPasswordReset auth.resetPassword
    auth.updateProfile wiki.listSubscriptions wiki.unsubscribe
    oauth.authorize oauth.getRequest oauth.refuse
    remote.finishLink remote.link remote.list remote.startLink remote.unlink`),
  read: names(`
    core.getPage core.getPageBackLinks core.getPageHTML core.getPageHistory core.getPageInfo core.getPageLinks
    wiki.diff wiki.getBackLinks wiki.getJsInfo wiki.getMeta wiki.getPage wiki.getPageHTML wiki.getPageHTMLVersion
    wiki.getPageInfo wiki.getPageInfoVersion wiki.getPageTree wiki.getPageVersion wiki.getPageVersions
    wiki.getRevisions wiki.getSyntax wiki.listLinks wiki.preview remote.push
    core.getMedia core.getMediaHistory core.getMediaInfo core.getMediaUsage wiki.getAttachment wiki.getAttachmentInfo
    wiki.getMediaUrl wiki.view wiki.getSection wiki.subscribe wiki.getLock`),
  edit: names(`
    core.appendPage core.savePage dokuwiki.appendPage wiki.edit wiki.putPage wiki.revert wiki.setMeta remote.pull
    wiki.putSection wiki.replace`),
  create: names('wiki.movePage wiki.moveNamespace plugin.move.renamePage'),
  upload: names('core.saveMedia wiki.putAttachment wiki.revertMedia'),
  delete: names('core.deleteMedia wiki.deleteAttachment wiki.moveMedia plugin.move.renameMedia'),
  admin: names(`
    auth.countUsers auth.listUsers auth.updateUser dokuwiki.createUser dokuwiki.deleteUsers
    plugin.usermanager.createUser plugin.usermanager.deleteUser plugin.acl.addAcl plugin.acl.delAcl plugin.acl.listAcls
    oauth.addConsumer oauth.listConsumers oauth.removeConsumer oauth.setConsumerKey
    remote.add remote.remove wiki.listTemplates wiki.setTemplate
    wiki.breakLocks wiki.listPurges wiki.purge webhook.add webhook.list webhook.remove webhook.resume
    webhook.rotateSecret audit.list auth.inviteUser auth.sendPasswordReset wiki.explainAccess`),
};

/** Below its level, a call answers but leaves the page or file out, or leaves it alone. */
export const SKIPPED_BELOW = {
  read: names(`
    core.listPages dokuwiki.getPagelist wiki.getAllPages wiki.getPages wiki.lookupKey core.listMedia wiki.getAttachments
    core.searchPages dokuwiki.search wiki.histogram wiki.search wiki.suggest wiki.getChanges
    wiki.getTree wiki.getTags wiki.getTagged wiki.query wiki.getSnapshot wiki.getReport
    core.getRecentMediaChanges core.getRecentPageChanges wiki.getRecentChanges wiki.getRecentMediaChanges`),
  edit: names('core.lockPages core.unlockPages dokuwiki.setLocks system.multicall'),
};

/** These change nothing in this wiki, although they are not safe to repeat. */
export const STORING_NOTHING = names('core.logoff dokuwiki.logoff remote.push auth.requestPasswordReset');

const signIn = ({ login }) => ({ user: login, pass: `${login}-secret` });
const newUser = async ({ site, unique }) => (await site.user(unique), unique);
const newRemote = async ({ site, there, unique }) => (
  await site.admin.call('remote.add', unique, there.url),
  unique
);
const newConsumer = ({ site }) => site.admin.call('oauth.addConsumer', 'App');
const newHook = ({ site }) => site.admin.call('webhook.add', site.url, { namespace: 'quiet' });
const pulled = async ({ there, page }) => (await there.pages({ [page]: 'pulled' }), { what: { page } });

export async function newRequestToken(scene) {
  return (await new OAuthFlow({ url: scene.site.url, ...(await newConsumer(scene)) }).start()).token;
}

export async function newPasswordToken({ site }) {
  const login = `u${randomUUID()}`;
  await site.user(login);
  const { url } = await site.admin.call('auth.inviteUser', login, { byMail: false });
  return new URL(url).searchParams.get('token');
}

const consent = async (scene) => ({ requestToken: await newRequestToken(scene) });

async function heldLock({ site, login, page }) {
  await site.wiki.locks.lock({ ...LOCAL_OPERATOR, user: { login } }, [page]);
  return page;
}

/** What a method needs in place of the usual examples to have an effect. */
export const ARGUMENTS = {
  'core.login': signIn,
  'dokuwiki.login': signIn,
  'core.aclCheck': () => ({ user: '', groups: [] }),
  'wiki.aclCheck': () => ({ user: '', groups: [] }),
  'core.unlockPages': async (scene) => ({ pages: [await heldLock(scene)] }),
  'wiki.breakLocks': async (scene) => ({ ids: [await heldLock(scene)] }),
  'wiki.moveNamespace': async ({ site, page }) => (
    await site.pages({ [`${page}:inner`]: 'text' }),
    { from: page, to: `${page}_moved` }
  ),
  'wiki.purge': deletedPage,
  'wiki.revertMedia': async ({ site, page }) => (await site.admin.upload(`${page}.png`, png('later')), {}),
  'wiki.replace': () => ({ find: 'zebra' }),
  // Its answer repeats the name that it is given.
  'wiki.getTagged': () => ({ tag: 'stripes' }),
  'wiki.putAttachment': () => ({ options: { ow: true } }),
  'auth.changePassword': ({ login }) => ({ oldPassword: `${login}-secret`, newPassword: `${login}-secret` }),
  'auth.revokeToken': async ({ site, caller }) => ({ id: (await site.bearer(caller)).id }),
  'auth.updateUser': async (scene) => ({ user: await newUser(scene) }),
  'auth.inviteUser': async (scene) => ({ user: await newUser(scene) }),
  'auth.sendPasswordReset': async (scene) => ({ user: await newUser(scene) }),
  'auth.resetPassword': async (scene) => ({ token: await newPasswordToken(scene) }),
  'auth.endSessions': async ({ site, login }) => (await site.session(login), {}),
  'wiki.unsubscribe': async ({ caller }) => (
    await caller.call('wiki.subscribe', 'quiet:'),
    { target: 'quiet:' }
  ),
  'dokuwiki.deleteUsers': async (scene) => ({ users: [await newUser(scene)] }),
  'plugin.usermanager.deleteUser': async (scene) => ({ user: await newUser(scene) }),
  'plugin.acl.delAcl': async ({ site }) => (await site.rules('spare victim 1'), { scope: 'spare' }),
  'oauth.authorize': consent,
  'oauth.getRequest': consent,
  'oauth.refuse': consent,
  'oauth.removeConsumer': newConsumer,
  'oauth.setConsumerKey': newConsumer,
  'remote.remove': async (scene) => ({ remote: await newRemote(scene) }),
  'remote.link': async (scene) => ({
    remote: await newRemote(scene),
    credentials: await scene.there.oauth(),
  }),
  'remote.pull': pulled,
  'webhook.add': () => ({ options: { namespace: 'quiet' } }),
  'webhook.remove': newHook,
  'webhook.resume': newHook,
  'webhook.rotateSecret': newHook,
  async 'remote.unlink'(scene) {
    const remote = await newRemote(scene);
    await scene.caller.call('remote.link', remote, await scene.there.oauth());
    return { remote };
  },
  async 'remote.finishLink'({ caller, there }) {
    const { authorizeUrl } = await caller.call('remote.startLink', 'self');
    return there.admin.call('oauth.authorize', new URL(authorizeUrl).searchParams.get('oauth_token'));
  },
};

const newPage = ({ page }) => ({ id: `${page}_new`, page: `${page}_new` });

async function deletedPage({ site, page }) {
  await site.pages({ [page]: '' });
  return {};
}

/** Further ways to call a method, which need another level or reach another check. Everyone has 16 in `free:*`. */
export const OTHER_CASES = [
  ...names('wiki.putPage core.savePage core.appendPage dokuwiki.appendPage').map((name) => [
    name,
    'of a new page',
    'create',
    newPage,
  ]),
  ['wiki.putPage', 'that deletes', 'edit', () => ({ text: '' })],
  ['wiki.putPage', 'of a deleted page', 'create', deletedPage],
  ['wiki.revert', 'of a deleted page', 'edit', deletedPage],
  ['wiki.edit', 'of a new page', 'create', ({ page }) => ({ edits: [{ id: `${page}_new`, text: 'x' }] })],
  [
    'wiki.edit',
    'of a second page',
    'edit',
    ({ page, free }) => ({ edits: [free, page].map((id) => ({ id, text: 'x' })) }),
  ],
  ['wiki.movePage', 'out', 'edit', ({ free }) => ({ to: `${free}_new` })],
  ['wiki.movePage', 'in', 'create', ({ free }) => ({ from: free })],
  ['wiki.moveMedia', 'out', 'delete', ({ free }) => ({ to: `${free}_new.png` })],
  ['wiki.moveMedia', 'in', 'upload', ({ free }) => ({ from: `${free}.png` })],
  ['core.saveMedia', 'of a new file', 'upload', ({ page }) => ({ media: `${page}_new.png` })],
  ['remote.pull', 'of a new page', 'create', (scene) => pulled({ ...scene, page: `${scene.page}_new` })],
  ['remote.push', 'of a file', 'read', ({ page }) => ({ what: { media: `${page}.png` } })],
  [
    'remote.pull',
    'of a file',
    'upload',
    async ({ there, page }) => (
      await there.admin.upload(`${page}.txt`, Buffer.from('x')),
      { what: { media: `${page}.txt` } }
    ),
  ],
  ['core.aclCheck', 'for another user', 'admin', () => ({ user: 'victim', groups: [] })],
  ['core.aclCheck', 'for other groups', 'admin', ({ login }) => ({ user: login, groups: ['ops'] })],
  ['auth.listTokens', 'of another user', 'admin', () => ({ options: { user: 'admin' } })],
  ['auth.listSessions', 'of another user', 'admin', () => ({ options: { user: 'admin' } })],
  [
    'auth.endSessions',
    'of another user',
    'admin',
    async ({ site, unique }) => (
      await site.user(unique),
      await site.session(unique),
      { options: { user: unique } }
    ),
  ],
  ['auth.listTokens', 'of everyone', 'admin', () => ({ options: { user: '*' } })],
];
