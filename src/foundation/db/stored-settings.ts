import type { Knex } from 'knex';
import { insertRows } from './bulk.js';

/** Settings that came with an imported wiki. Any that is stated at the start beats them. */
export async function readStoredSettings(knex: Knex): Promise<Record<string, unknown>> {
  const rows = await knex('stored_settings').select<{ name: string; value: string }[]>('name', 'value');
  return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)]));
}

export function storeSettings(knex: Knex, settings: object): Promise<void> {
  const rows = Object.entries(settings).map(([name, value]) => ({ name, value: JSON.stringify(value) }));
  return insertRows(knex, 'stored_settings', rows, { key: ['name'] });
}
