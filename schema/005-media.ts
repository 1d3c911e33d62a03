import { describeChange } from './change-columns.js';
import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable }) => {
  // A deleted file keeps its row, with `live` 0, so that its history stays reachable.
  await createTable('media', (table) => {
    table.specificType('id', types.name(255)).notNullable().primary();
    table.specificType('media_key', types.name(32)).notNullable().unique();
    table.integer('live').notNullable();
    table.bigInteger('revision').notNullable().index();
  });

  await createTable('media_revisions', (table) => {
    table.specificType('media_key', types.name(32)).notNullable();
    describeChange(table, types);
    table.specificType('sha256', types.name(64));
    table.primary(['media_key', 'revision']);
  });

  // One row for each distinct content. Its chunks are filed under the upload that first brought it.
  await createTable('blobs', (table) => {
    table.specificType('sha256', types.name(64)).notNullable().primary();
    table.specificType('md5', types.name(32)).notNullable();
    table.bigInteger('size').notNullable();
    table.specificType('upload_id', types.name(32)).notNullable();
  });

  await createTable('blob_chunks', (table) => {
    table.specificType('upload_id', types.name(32)).notNullable();
    table.integer('position').notNullable();
    table.specificType('bytes', types.bytes).notNullable();
    table.primary(['upload_id', 'position']);
  });

  // Uploads whose chunks belong to no blob yet. `touched_at` is 0 once one has been given up.
  await createTable('uploads', (table) => {
    table.specificType('upload_id', types.name(32)).notNullable().primary();
    table.bigInteger('touched_at').notNullable();
  });
};
