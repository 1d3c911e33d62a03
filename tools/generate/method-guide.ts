/** What the reference opens with. */
export const FIRST_METHODS = [
  ['wiki.view', 'Show a page: HTML, contents, breadcrumbs and backlinks'],
  ['wiki.getTree', 'List one level of namespaces and pages'],
  ['wiki.search', 'Search, with `forgiving` for what people type'],
  ['wiki.getPage', "Read a page's source"],
  ['wiki.edit', 'Save pages from a base revision, so that no edit is lost'],
  ['wiki.getSection', 'Read the source of a section'],
  ['wiki.putSection', 'Save a section'],
  ['wiki.replace', 'Change a piece of text'],
  ['wiki.getRevisions', "List a page's history"],
  ['wiki.diff', 'Compare two revisions'],
  ['wiki.getChanges', 'Follow all changes, or list the latest'],
  ['auth.createToken', 'Get a token to sign in with'],
];

// DokuWiki has these under `wiki.` too. `getPage` and `putPage` are left out, since new programs use them as well.
const OLDER_IN_WIKI =
  `aclCheck deleteAttachment getAllPages getAttachment getAttachmentInfo getAttachments getBackLinks
  getPageHTML getPageHTMLVersion getPageInfo getPageInfoVersion getPageVersion getPageVersions getRPCVersionSupported
  getRecentChanges getRecentMediaChanges listLinks putAttachment`.split(/\s+/);

export function isOlderName(name) {
  const [group, own] = name.split('.');
  return group === 'dokuwiki' || (group === 'wiki' && OLDER_IN_WIKI.includes(own));
}
