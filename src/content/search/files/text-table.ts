import type { Knex } from 'knex';
import { prepared } from '../../../foundation/db/statement.js';
import { decompress } from '../storage/compression.js';
import { formatOf } from './extraction/formats.js';

const selectText = prepared<{ sha256: string; format: string }, { text: Buffer }>(
  (knex, { sha256, format }) => knex('file_texts').select('text').where({ sha256, format }),
);

/** Undefined if it is still to be extracted. */
export async function readText(knex: Knex, id: string, sha256: string | null): Promise<string | undefined> {
  const format = formatOf(id);
  if (!format || !sha256) return '';
  const [row] = await selectText(knex, { sha256, format });
  return row && (await decompress(row.text)).toString();
}
