import type { Domain } from './domain.js';
import type { FeatureParts, Wiki } from './wiki.js';

/** Plain objects of functions, through which no program can reach the parts behind them. Features add theirs. */
export function publicWikiOf(domain: Domain): Wiki {
  const core: Omit<Wiki, keyof FeatureParts> = {
    settings: domain.settings,
    pages: only(
      domain.pages,
      'text',
      'version',
      'existing',
      'change',
      'history',
      'revisions',
      'list',
      'recent',
    ),
    rendering: only(domain.rendering, 'html', 'links', 'preview'),
    changes: only(domain.changes, 'since', 'latest', 'now'),
    editor: only(domain.editor, 'save', 'saveAll', 'append', 'revert'),
    metaEditor: only(domain.metaEditor, 'set'),
    mover: {
      movePage: (actor, from, to) => domain.pageMover.move(actor, from, to),
      moveMedia: (actor, from, to) => domain.fileMover.move(actor, from, to),
    },
    locks: only(domain.locks, 'lock', 'unlock', 'break'),
    purger: only(domain.purger, 'purge', 'list'),
    templates: only(domain.templates, 'list', 'set', 'forNewPage'),
    media: only(domain.media, 'find', 'existing', 'bytes', 'list', 'history', 'recent'),
    uploader: only(domain.uploader, 'save', 'remove'),
    search: only(domain.search, 'ranked', 'all'),
    suggestions: only(domain.suggestions, 'for'),
    histogram: only(domain.histogram, 'page'),
    metadata: only(
      domain.metadata,
      'of',
      'lookup',
      'pages',
      'backlinks',
      'mediaUsage',
      'namespacesLeadingTo',
    ),
    indexer: {
      ...only(domain.indexer, 'addPageWords', 'addMetaKeys', 'deletePage', 'rebuild', 'indexFiles'),
      ...only(domain.indexer, 'tokenizer', 'lookup', 'lookupKey', 'getPages', 'histogram', 'version'),
    },
    access: only(domain.access, 'level', 'require', 'readable', 'admit', 'isAdmin', 'requireAdmin'),
    rules: only(domain.rules, 'list', 'set', 'remove'),
    users: only(domain.users, 'list', 'count', 'add', 'update', 'remove', 'changeOwnPassword', 'abilities'),
    accounts: only(domain.accounts, 'find'),
    sessions: only(domain.sessions, 'start', 'end'),
    tokens: only(domain.tokens, 'create', 'list', 'revoke'),
    consumers: only(domain.consumers, 'list', 'add', 'issue', 'setKey', 'remove'),
    oauthFlow: only(domain.oauthFlow, 'consent', 'authorize', 'refuse'),
    close: domain.close,
  };
  return core as Wiki;
}

/** The named methods of a part, bound to it. */
export function only<Name extends string, Part extends Record<Name, (...args: never[]) => unknown>>(
  part: Part,
  ...names: Name[]
): Pick<Part, Name> {
  return Object.fromEntries(names.map((name) => [name, part[name].bind(part)])) as Pick<Part, Name>;
}
