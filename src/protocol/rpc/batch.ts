import { setImmediate } from 'node:timers/promises';
import { Binary } from '../../foundation/base/binary.js';
import { limitExceeded, type Fault } from '../../foundation/base/fault.js';
import { toFault } from '../../foundation/db/errors.js';
import type { CallContext } from '../api/method.js';

export const MULTICALL = 'system.multicall';

/** Answers the items of a batch one after another, so that each sees what the earlier ones did. */
export async function inOrder<Item, Answer>(
  context: CallContext,
  items: readonly Item[],
  answer: (item: Item) => Promise<Answer>,
): Promise<Answer[]> {
  const { maxBatchCalls } = context.wiki.settings;
  if (items.length > maxBatchCalls) {
    throw limitExceeded(`the batch has ${items.length} calls`, 'maxBatchCalls', maxBatchCalls);
  }
  const answers: Answer[] = [];
  let size = 0;
  for (const item of items) {
    answers.push(await answer(item));
    const added = roughSize(answers.at(-1));
    size += added;
    context.replyTooLarge ??= reserveReply(context, size, added);
    await setImmediate();
  }
  return answers;
}

// The answer, its encoded text, and the bytes that are sent.
const COPIES_OF_ANSWER = 3;

/** Reserves memory for one more answer. Gives the fault for the remaining calls if the reply can grow no further. */
function reserveReply({ wiki, reply }: CallContext, size: number, added: number): Fault | undefined {
  const { maxBodyBytes } = wiki.settings;
  if (size > maxBodyBytes)
    return limitExceeded('this call was not run: the reply is full', 'maxBodyBytes', maxBodyBytes);
  try {
    reply.keep(COPIES_OF_ANSWER * added);
    return undefined;
  } catch (error) {
    return toFault(error);
  }
}

const BYTES_PER_VALUE = 32;

function roughSize(value: unknown): number {
  if (typeof value === 'string') return BYTES_PER_VALUE + value.length;
  if (value instanceof Binary) return value.bytes.length;
  if (typeof value !== 'object' || value === null) return BYTES_PER_VALUE;
  return Object.values(value).reduce((sum: number, member) => sum + roughSize(member), BYTES_PER_VALUE);
}
