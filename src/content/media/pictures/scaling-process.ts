import { messageOf } from '../../../foundation/base/fault.js';
import { MissingBinary } from '../../../foundation/base/native.js';
import { STOP_SIGNALS } from '../../../foundation/base/stop-signals.js';
import type { Answer, Job } from './jobs.js';
import { measure, scale } from './scale.js';

/** libvips and its decoders tell these from damage only in words. */
const LACK_OF_RESOURCES = /memory|alloc|temporarily unavailable|no space left|too many open files/i;

const chunks: Buffer[] = [];

async function answer(job: Job): Promise<Answer> {
  const content = Buffer.concat(chunks.splice(0));
  try {
    return { result: await ('scale' in job ? scale(content, job.scale) : measure(content)) };
  } catch (error) {
    const problem = messageOf(error).split('\n')[0] ?? '';
    const isOfMachine = error instanceof MissingBinary || LACK_OF_RESOURCES.test(problem);
    return { problem, isPassing: isOfMachine || (await scalesToOnePixel(content, job)) };
  }
}

/** If so, the fault was in the size that was asked for, such as a side that is too long for WebP. */
async function scalesToOnePixel(content: Buffer, job: Job): Promise<boolean> {
  return 'scale' in job && scale(content, { ...job.scale, width: 1, height: 1 }).then(Boolean, () => false);
}

process.on('message', (message: Buffer | Job) => {
  if (Buffer.isBuffer(message)) chunks.push(message);
  else void answer(message).then((result) => process.send?.(result));
});
// The server is gone, and an ordinary exit would wait for the decoder.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
// Ctrl-C and service managers signal the whole group, while the server still finishes its calls.
for (const signal of STOP_SIGNALS) process.on(signal, () => undefined);
