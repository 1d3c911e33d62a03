import { preparedAmong, type Row } from '../../foundation/db/bulk.js';
import { compiledOnce } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Changes } from './entry-changes.js';
import { active, type InGeneration } from './generation.js';
import { isLabelTerm, labelIn, type Label } from './link-labels.js';

export interface LabelRow extends Label {
  readonly page_key: number;
}

const deleteLabel = compiledOnce<InGeneration & Pick<LabelRow, keyof LabelRow>>(
  (knex, { generation, target, page_key, words }) =>
    knex('index_labels').where({ generation, target, page_key, words }).delete(),
);

export function updateLabels({ knex, later }: Transaction, generation: number, changes: Changes): void {
  const added: Row[] = [];
  for (const [page_key, { terms }] of changes) {
    for (const [term, , count] of terms) {
      if (!isLabelTerm(term)) continue;
      const row = { generation, page_key, ...labelIn(term) };
      if (count > 0) added.push(row);
      else later.add([deleteLabel(knex, row)]);
    }
  }
  later.insert('index_labels', added);
}

/** The labels of all links to some targets, from the index that answers. */
export const readLabels = preparedAmong<LabelRow>('target', (knex) =>
  active(knex, 'index_labels').select('target', 'page_key', 'words'),
);
