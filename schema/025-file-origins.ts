import type { Migration } from './migration.js';

export const up: Migration = async ({ types, addColumn }) => {
  for (const owner of ['media_revisions', 'resumable_uploads']) {
    // The id as the uploader wrote it, if that is not the clean one.
    await addColumn(owner, 'spelling', (table, name) => table.specificType(name, types.text));
    // When the uploader's own file was last changed, in milliseconds since 1970.
    await addColumn(owner, 'modified', (table, name) => table.bigInteger(name));
  }
};
