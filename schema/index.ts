import { up as pages } from './001-pages.js';
import { up as search } from './002-search.js';
import { up as accounts } from './003-accounts.js';
import { up as oauth } from './004-oauth.js';
import { up as media } from './005-media.js';
import { up as purges } from './006-purges.js';
import { up as setAside } from './007-set-aside.js';
import { up as largeSaves } from './008-large-saves.js';
import { up as syntax } from './009-syntax.js';
import { up as picturesAndUploads } from './010-pictures-and-uploads.js';
import { up as forgivingSearch } from './011-forgiving-search.js';
import { up as indexLog } from './012-index-log.js';
import { up as linkLabels } from './013-link-labels.js';
import { up as packedHistory } from './014-packed-history.js';
import { up as webhooks } from './015-webhooks.js';
import { up as moves } from './016-moves.js';
import { up as importRecords } from './017-import-records.js';
import { up as repairs } from './018-repairs.js';
import { up as signIn } from './019-sign-in.js';
import { up as segments } from './020-segments.js';
import { up as fileSearch } from './021-file-search.js';
import { up as webhookSecrets } from './022-webhook-secrets.js';
import { up as people } from './023-people.js';
import { up as changesByTime } from './024-changes-by-time.js';
import { up as fileOrigins } from './025-file-origins.js';
import type { Migration } from './migration.js';

/** In the order they run. A released migration is never edited or renamed: add another. */
export const migrations: ReadonlyMap<string, Migration> = new Map([
  ['001-pages', pages],
  ['002-search', search],
  ['003-accounts', accounts],
  ['004-oauth', oauth],
  ['005-media', media],
  ['006-purges', purges],
  ['007-set-aside', setAside],
  ['008-large-saves', largeSaves],
  ['009-syntax', syntax],
  ['010-pictures-and-uploads', picturesAndUploads],
  ['011-forgiving-search', forgivingSearch],
  ['012-index-log', indexLog],
  ['013-link-labels', linkLabels],
  ['014-packed-history', packedHistory],
  ['015-webhooks', webhooks],
  ['016-moves', moves],
  ['017-import-records', importRecords],
  ['018-repairs', repairs],
  ['019-sign-in', signIn],
  ['020-segments', segments],
  ['021-file-search', fileSearch],
  ['022-webhook-secrets', webhookSecrets],
  ['023-people', people],
  ['024-changes-by-time', changesByTime],
  ['025-file-origins', fileOrigins],
]);
