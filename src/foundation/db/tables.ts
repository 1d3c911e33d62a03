import type { Knex } from 'knex';

/** Every table of the schema, with its primary key. A test checks this against the migrations. */
export const TABLES = {
  wiki_state: ['id'],
  stored_settings: ['name'],
  imported: ['digest'],
  import_sources: ['source'],
  import_users: ['source', 'source_login'],
  pages: ['page_key'],
  revisions: ['page_key', 'revision'],
  history_backlog: ['page_key'],
  staged_texts: ['text_key'],
  stagings: ['staging'],
  changes: ['position'],
  page_locks: ['id'],
  page_templates: ['namespace', 'inherited'],
  index_entries: ['kind', 'generation', 'doc_key'],
  index_segments: ['kind', 'generation', 'key_range'],
  index_chunks: ['kind', 'generation', 'key_range', 'token', 'position'],
  users: ['login'],
  user_groups: ['login', 'group_name'],
  tokens: ['token_id'],
  sign_in_failures: ['digest'],
  sign_in_sources: ['account', 'source'],
  access_rules: ['scope', 'subject'],
  oauth_consumers: ['consumer_key'],
  oauth_requests: ['token'],
  oauth_nonces: ['timestamp', 'digest'],
  remotes: ['name'],
  remote_links: ['login', 'remote', 'pending'],
  media: ['id'],
  media_revisions: ['media_key', 'revision'],
  blobs: ['sha256'],
  blob_chunks: ['upload_id', 'position'],
  file_texts: ['sha256', 'format'],
  leases: ['name'],
  uploads: ['upload_id'],
  purges: ['number', 'revision'],
  moves: ['kind', 'from_id', 'position', 'history_key'],
  set_aside: ['id', 'kind'],
  folder_files: ['kind', 'id'],
  thumbnails: ['sha256', 'variant'],
  resumable_uploads: ['upload_id'],
  webhooks: ['webhook_id'],
  user_marks: ['login', 'mark'],
  audit_events: ['number'],
  directory_entries: ['login'],
  oidc_accounts: ['identity'],
  subscriptions: ['login', 'target'],
} as const;

export type TableName = keyof typeof TABLES;

/** For the tables whose rows can be large. */
const ROWS_PER_READ: Partial<Record<TableName, number>> = {
  revisions: 32,
  staged_texts: 32,
  index_entries: 64,
  index_chunks: 8,
  blob_chunks: 8,
  thumbnails: 8,
  file_texts: 8,
};

/** A table in the order of its key, a few rows at a time. `start` fixes the first columns of the key. */
export async function* scan<Row extends object>(
  knex: Knex,
  table: TableName,
  start: object = {},
): AsyncGenerator<Row[]> {
  const key: readonly string[] = TABLES[table];
  const fixed = Object.keys(start).length;
  const limit = ROWS_PER_READ[table] ?? 2000;
  let last: Record<string, string | number> | undefined;
  // "After (a, b)" is asked as "a = A and b > B", then as "a > A". Not every database uses the index for a row value.
  for (let column = fixed; column >= fixed;) {
    const query = knex(table).where(start).orderBy(key.slice(column)).limit(limit);
    for (const [at, name] of last ? key.slice(0, column + 1).entries() : []) {
      void query.where(name, at < column ? '=' : '>', last?.[name] ?? '');
    }
    const rows = (await query) as Row[];
    if (rows.length > 0) yield rows;
    last = (rows.at(-1) as typeof last) ?? last;
    column = rows.length === limit ? key.length - 1 : column - 1;
  }
}

export async function* eachRow<Row extends object>(
  knex: Knex,
  table: TableName,
  start?: object,
): AsyncGenerator<Row> {
  for await (const rows of scan<Row>(knex, table, start)) yield* rows;
}
