import type { Migration } from './migration.js';

export const up: Migration = async ({ knex }) => {
  // A decoder that was short of memory may have had a picture noted as none. These are measured again on demand.
  await knex('blobs').where({ width: 0 }).update({ width: null, height: null });

  // SQLite and MySQL took a NUL in a title, which kept the wiki from being copied to PostgreSQL.
  if ((knex.client as { dialect: string }).dialect === 'postgresql') return;
  // In hex, because SQLite's functions and drivers may take a NUL for the end of a text.
  const rows = await knex('pages')
    .select<{ page_key: number; hex: string }[]>('page_key', knex.raw('hex(title) as hex'))
    .whereRaw("hex(title) like '%00%'");
  for (const { page_key, hex } of rows) {
    const title = Buffer.from(hex, 'hex').toString();
    if (title.includes('\0'))
      await knex('pages')
        .where({ page_key })
        .update({ title: title.replaceAll('\0', '\uFFFD') });
  }
};
