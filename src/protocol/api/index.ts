import type { Method } from './method.js';
import * as changes from './methods/changes.js';
import * as explaining from './methods/explaining.js';
import * as history from './methods/history.js';
import * as links from './methods/links.js';
import * as locks from './methods/locks.js';
import * as media from './methods/media.js';
import * as metadata from './methods/metadata.js';
import * as query from './methods/query.js';
import * as moving from './methods/moving.js';
import * as oauth from './methods/oauth.js';
import * as pageLists from './methods/page-lists.js';
import * as pages from './methods/pages.js';
import * as passwordLinks from './methods/password-links.js';
import * as purging from './methods/purging.js';
import * as rendering from './methods/rendering.js';
import * as rules from './methods/rules.js';
import * as saving from './methods/saving.js';
import * as search from './methods/search.js';
import * as sections from './methods/sections.js';
import * as sessions from './methods/sessions.js';
import * as site from './methods/site.js';
import * as templates from './methods/templates.js';
import * as tokens from './methods/tokens.js';
import * as upkeep from './methods/upkeep.js';
import * as uploads from './methods/uploads.js';
import * as users from './methods/users.js';
import * as viewing from './methods/viewing.js';

/**
 * One module for each subject, with every name under which it is served. All their exports are methods.
 * Clients of DokuWiki's `wiki.*` and `dokuwiki.*` read structs by position, so never reorder a result's members.
 */
const subjects: readonly Readonly<Record<string, Method>>[] = [
  changes,
  explaining,
  history,
  links,
  locks,
  media,
  metadata,
  query,
  moving,
  oauth,
  pageLists,
  pages,
  passwordLinks,
  purging,
  rendering,
  rules,
  saving,
  search,
  sections,
  sessions,
  site,
  templates,
  tokens,
  upkeep,
  uploads,
  users,
  viewing,
];

export const coreMethods: readonly Method[] = subjects.flatMap((subject) => Object.values(subject));
