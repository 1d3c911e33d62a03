import { setImmediate as nextTurn } from 'node:timers/promises';
import { Binary } from '../../foundation/base/binary.js';
import { limitExceeded } from '../../foundation/base/fault.js';
import type { CallContext } from '../api/method.js';

/** Answers the items of a batch one after another, so that each sees what the earlier ones did. */
export async function inOrder<Item, Answer>(
  context: CallContext,
  items: readonly Item[],
  answer: (item: Item) => Promise<Answer>,
): Promise<Answer[]> {
  const { maxBatchCalls, maxBodyBytes } = context.wiki.settings;
  if (items.length > maxBatchCalls) {
    throw limitExceeded(`the batch has ${items.length} calls`, 'maxBatchCalls', maxBatchCalls);
  }
  const answers: Answer[] = [];
  let size = 0;
  for (const item of items) {
    answers.push(await answer(item));
    size += roughSize(answers.at(-1));
    if (size > maxBodyBytes) {
      context.replyTooLarge ??= limitExceeded(
        'this call was not run: the reply is full',
        'maxBodyBytes',
        maxBodyBytes,
      );
    }
    await nextTurn();
  }
  return answers;
}

const BYTES_PER_VALUE = 32;

function roughSize(value: unknown): number {
  if (typeof value === 'string') return BYTES_PER_VALUE + value.length;
  if (value instanceof Binary) return value.bytes.length;
  if (typeof value !== 'object' || value === null) return BYTES_PER_VALUE;
  return Object.values(value).reduce((sum: number, member) => sum + roughSize(member), BYTES_PER_VALUE);
}
