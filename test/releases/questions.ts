// A question is who asks, a method, and its parameters.
import { sha256 } from '../../src/foundation/base/secrets.js';
import { Caller } from '../support/caller.js';
import { withSql } from '../support/database.js';
import { signedHeader } from '../support/oauth.js';

const asSet = (names) => Object.fromEntries(names.map((name) => [name, true]));
const isNow = (seconds) => Math.abs(seconds - Date.now() / 1000) < 60;
const withoutNumber = (version) => version.replace(/\d+\.\d+\.\d+/, 'VERSION');

/** Of the answers that change with the time or the version, the part that must not. */
const LASTING_PARTS = {
  'core.getWikiTime': isNow,
  'dokuwiki.getTime': isNow,
  'core.getWikiVersion': withoutNumber,
  'dokuwiki.getVersion': withoutNumber,
  'system.listMethods': asSet,
  'rpc.discover': ({ methods }) => asSet(methods.map(({ name }) => name)),
  'system.methodHelp': (help) => help.split(/[,)]/)[0],
  'system.methodSignature': ([shortest]) => shortest,
  'wiki.getMediaUrl': (url) => new URL(url).pathname,
};

/** A fault is answered with its code, and a long text with its digest. */
export async function ask(url, callers, [who, method, ...params]) {
  const { headers, oauth } = callers[who];
  const caller = new Caller(url, headers ?? signedHeader(oauth, { url: `${url}/jsonrpc` }));
  const { result, error } = (await caller.json({ jsonrpc: '2.0', id: 1, method, params })).body;
  if (error) return { fault: error.code };
  const answer = LASTING_PARTS[method]?.(result) ?? result;
  return typeof answer === 'string' && answer.length > 1000 ? sha256(answer) : answer;
}

/** Of the pages in this namespace, only the texts and histories are asked for. The rest would be too long to keep. */
export const LARGE = 'large';

const QUERY = 'côte | 日本語 | "by hand"';

const ABOUT_THE_WIKI = [
  ...['core.getAPIVersion', 'core.getWikiTime', 'core.getWikiTitle', 'core.getWikiVersion'],
  ...['dokuwiki.getTime', 'dokuwiki.getTitle', 'dokuwiki.getVersion', 'dokuwiki.getXMLRPCAPIVersion'],
  ...['wiki.getRPCVersionSupported', 'rpc.discover', 'system.listMethods'],
  ...['auth.countUsers', 'auth.getAbilities', 'auth.listUsers', 'oauth.listConsumers', 'plugin.acl.listAcls'],
  ...['wiki.getAllPages', 'wiki.getChanges', 'wiki.getPages', 'wiki.histogram', 'wiki.listTemplates'],
  ...['core.getRecentPageChanges', 'core.getRecentMediaChanges'],
  ...['wiki.getTree', 'wiki.getTags', 'wiki.listPurges', 'webhook.list'],
  ...['auth.getSignInOptions', 'wiki.getSiteInfo', 'wiki.getSnapshot'],
  ...['wanted', 'orphans', 'unusedMedia'].map((kind) => ['wiki.getReport', kind]),
  ['audit.list', { action: 'user' }],
  ['auth.listSessions', { user: 'editor' }],
  ['wiki.explainAccess', 'doc:new'],
  ['wiki.getLock', 'doc:index'],
  ['wiki.getTranslations', 'doc:new'],
  ['wiki.query', { filter: [{ key: 'price', op: '>', value: '3' }], keys: ['price'] }],
  ['wiki.view', 'notes:descaling'],
  ['wiki.search', 'descale', { kind: 'media' }],
  ['wiki.getTagged', 'drinks'],
  ['wiki.getSection', 'notes:tea', 'green'],
  ['wiki.getChanges', { order: 'newest', meta: true }],
  ['wiki.search', 'cote ketle', { forgiving: true }],
  ['wiki.getMediaUrl', 'photo.png', { w: 10 }],
  ['wiki.checkUploads', [{ id: 'photo.png' }, { id: 'a.exe' }]],
  ['wiki.getRecentChanges', 1],
  ['wiki.getRecentMediaChanges', 1],
  ['system.methodHelp', 'wiki.putPage'],
  ['system.methodSignature', 'wiki.putPage'],
  ['auth.listTokens', { user: '*' }],
  ['core.listPages', '', 0, true],
  ['dokuwiki.getPagelist', '', { hash: true }],
  ['core.listMedia', '', '', 0, true],
  ['wiki.getAttachments', '', { hash: true }],
  ['core.searchPages', QUERY],
  ['dokuwiki.search', QUERY],
  ['wiki.search', QUERY],
  ['wiki.search', 'status:draft kett*'],
  ['wiki.suggest', 'c'],
  ['wiki.lookupKey', 'subject', 'sea'],
  ['wiki.getPages', 'status'],
  ['wiki.histogram', 1, 0, 1, 'subject'],
  ['wiki.cleanIds', ['Côte:Ünï/x', '###']],
  ['wiki.preview', 'doc:x', '== A ==\n[[new]] [[absent]] {{:logo.png?20}}'],
  ['wiki.getJsInfo', 'doc:new'],
  ['wiki.getPage', 'doc:absent'],
  ['wiki.getBackLinks', 'start'],
  // Refused, because another user holds the lock.
  ['core.lockPages', ['doc:index']],
];

const ABOUT_A_PAGE = [
  ...['wiki.getRevisions', 'wiki.getPageVersions', 'core.getPageHistory', 'wiki.getMeta', 'wiki.getPageTree'],
  ...['core.getPageLinks', 'wiki.listLinks', 'core.getPageBackLinks'],
  ...['core.getPage', 'wiki.getPageHTML', 'wiki.getPageInfo', 'wiki.view'],
];
const ABOUT_A_REVISION = [
  ...['wiki.getPage', 'wiki.getPageVersion', 'core.getPageHTML', 'wiki.getPageHTMLVersion'],
  ...['wiki.getPageInfoVersion', 'wiki.diff', 'wiki.getSyntax'],
];
const ABOUT_A_FILE = [
  'core.getMediaHistory',
  'core.getMediaUsage',
  'wiki.getAttachment',
  'wiki.getAttachmentInfo',
];

/** Every method that reads, about all that the wiki holds. */
async function questionsAbout(url, database, callers) {
  const admin = new Caller(url, callers.admin.headers);
  const calls = ABOUT_THE_WIKI.map((call) => (Array.isArray(call) ? call : [call]));
  for (const { id } of await admin.call('core.getRecentPageChanges')) {
    if (id.startsWith(`${LARGE}:`)) {
      const { revisions } = await admin.call('wiki.getRevisions', id);
      calls.push(
        ['wiki.getRevisions', id],
        ...revisions.map(({ revision }) => ['wiki.getPage', id, revision]),
      );
      continue;
    }
    calls.push(...ABOUT_A_PAGE.map((method) => [method, id]));
    for (const { revision } of (await admin.call('wiki.getRevisions', id)).revisions)
      calls.push(...ABOUT_A_REVISION.map((method) => [method, id, revision]), [
        'core.getPageInfo',
        id,
        revision,
        true,
        true,
      ]);
  }
  for (const { id } of await admin.call('core.getRecentMediaChanges')) {
    calls.push(...ABOUT_A_FILE.map((method) => [method, id]));
    for (const { revision } of await admin.call('core.getMediaHistory', id))
      calls.push(['core.getMedia', id, revision], ['core.getMediaInfo', id, revision, true, true]);
  }
  const requestTokens = await withSql(database, (knex) =>
    knex('oauth_requests').orderBy('token').pluck('token'),
  );
  calls.push(...requestTokens.map((token) => ['oauth.getRequest', token]));

  const byEveryone = [
    ['core.whoAmI'],
    ['remote.list'],
    ['wiki.listSubscriptions'],
    ['wiki.getAllPages'],
    ...['core.aclCheck', 'wiki.aclCheck', 'wiki.getPage'].map((method) => [method, 'private:plan']),
  ];
  const questions = [
    ...calls.map((call) => ['admin', ...call]),
    ...Object.keys(callers).flatMap((who) => byEveryone.map((call) => [who, ...call])),
  ];
  return [...new Map(questions.map((question) => [JSON.stringify(question), question])).values()];
}

/** The text of answers.json, with one question and its answer on each line. */
export async function recordAnswers({ url, database }, settings, callers) {
  const lines = [];
  for (const question of await questionsAbout(url, database, callers))
    lines.push(JSON.stringify([question, await ask(url, callers, question)]));
  return `{"settings": ${JSON.stringify(settings)},\n"callers": ${JSON.stringify(callers)},\n"answers": [\n${lines.join(',\n')}\n]}\n`;
}
