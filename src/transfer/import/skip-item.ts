import { messageOf } from '../../foundation/base/fault.js';
import { classifyError } from '../../foundation/db/errors.js';
import type { Report } from '../report.js';
import type { Item } from './inventory.js';

/** One bad item does not stop the rest. A database that is down does. */
export function skipItem(report: Report, { id }: Pick<Item, 'id'>, error: unknown): undefined {
  if (classifyError(error) === 'outage') throw error;
  report.skipped(id, messageOf(error));
}
