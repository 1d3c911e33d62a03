import * as accountsOauth from './accounts/oauth.js';
import * as accountsRules from './accounts/rules.js';
import * as accountsTokens from './accounts/tokens.js';
import * as accountsUsers from './accounts/users.js';
import * as coreChanges from './core/changes.js';
import * as coreEditing from './core/editing.js';
import * as coreMedia from './core/media.js';
import * as corePages from './core/pages.js';
import * as coreSite from './core/site.js';
import * as legacyLists from './legacy/lists.js';
import * as legacyMedia from './legacy/media.js';
import * as legacyPages from './legacy/pages.js';
import * as legacySite from './legacy/site.js';
import * as wikiDisplay from './wiki/display.js';
import * as wikiEditing from './wiki/editing.js';
import * as wikiMetadata from './wiki/metadata.js';
import * as wikiPages from './wiki/pages.js';
import * as wikiSearch from './wiki/search.js';
import * as remotes from './remotes.js';
import type { Method } from './method.js';

/** Every export of these modules is a method. */
const modules: readonly Readonly<Record<string, Method>>[] = [
  accountsOauth,
  accountsRules,
  accountsTokens,
  accountsUsers,
  coreChanges,
  coreEditing,
  coreMedia,
  corePages,
  coreSite,
  legacyLists,
  legacyMedia,
  legacyPages,
  legacySite,
  wikiDisplay,
  wikiEditing,
  wikiMetadata,
  wikiPages,
  wikiSearch,
  remotes,
];

export const builtInMethods: readonly Method[] = modules.flatMap((module) => Object.values(module));
