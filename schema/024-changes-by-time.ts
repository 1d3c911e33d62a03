import type { Migration } from './migration.js';

export const up: Migration = async ({ addIndex }) => {
  // People read the log by time, which after an import is not its order.
  await addIndex('changes', ['time', 'position']);
};
