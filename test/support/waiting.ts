import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until `attempt` gives something truthy without throwing. The bound only keeps a failure from hanging. */
export async function eventually(attempt, seconds = 40) {
  for (const deadline = Date.now() + seconds * 1000; ; await sleep(25)) {
    try {
      const result = await attempt();
      if (result) return result;
      throw new Error(`never came true: ${attempt}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** For a time that the server noted, which a test can only know to lie between `then` and now. */
export function assertSinceThen(then, time) {
  assert.ok(time >= then && time <= Date.now(), `${time} is not between ${then} and now`);
}
