import type { ServerResponse } from 'node:http';
import { callerOf, type Actor } from '../../foundation/base/actor.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { ReplyRoom } from '../api/method.js';
import { Budget, Hold } from './budget.js';
import { RateLimit } from './rate-limit.js';
import { Streams } from './streams.js';

/** Not worth counting: `maxRequests` bounds what such replies take. */
const SHORT_REPLY = 2 ** 17;

/** How much one process takes on, in all and for each caller. */
export class Capacity {
  readonly requests: Budget;
  /** Request bodies and replies that are held in memory. */
  readonly bytes: Budget;
  readonly streams: Streams;
  readonly rate: RateLimit;

  constructor({ maxRequests, maxStreams, maxBufferedBytes, maxCallsPerMinute }: Settings) {
    this.requests = new Budget('maxRequests', maxRequests);
    this.bytes = new Budget('maxBufferedBytes', maxBufferedBytes);
    this.streams = new Streams(maxStreams);
    this.rate = new RateLimit(maxCallsPerMinute);
  }

  /** Counts a request while `work` runs, and its reply until that has been sent. */
  async during<Result>(response: ServerResponse, work: (claim: Claim) => Promise<Result>): Promise<Result> {
    const claim = new Claim(this);
    try {
      return await work(claim);
    } finally {
      claim.end(response);
    }
  }
}

/** What one request has of the capacity. */
export class Claim implements ReplyRoom {
  private place: Hold;
  private memory: Hold;
  private bodyBytes = 0;
  private keptBytes = 0;
  private replyBytes = 0;

  constructor(private readonly capacity: Capacity) {
    this.place = new Hold(capacity.requests);
    this.memory = new Hold(capacity.bytes);
    this.place.growTo(1);
  }

  /** Call it as soon as the caller is known, and before the body is read. */
  assignTo(actor: Actor): void {
    const caller = callerOf(actor);
    this.place.set(0);
    this.place = new Hold(this.capacity.requests, caller);
    this.memory = new Hold(this.capacity.bytes, caller);
    this.place.growTo(1);
  }

  addToBody(bytes: number): void {
    this.memory.growTo((this.bodyBytes += bytes));
  }

  reserve(bytes: number): void {
    const total = this.keptBytes + bytes;
    if (total <= Math.max(this.replyBytes, SHORT_REPLY)) return;
    this.memory.growTo(this.bodyBytes + total);
    this.replyBytes = total;
  }

  keep(bytes: number): void {
    this.keptBytes += bytes;
    this.reserve(0);
  }

  /** For a reply that is built already. It is too late to refuse it, but new requests can be. */
  countReply(bytes: number): void {
    if (bytes > SHORT_REPLY) this.replyBytes = bytes;
  }

  end(response: ServerResponse): void {
    this.place.set(0);
    const unsent = response.closed ? 0 : this.replyBytes;
    this.memory.set(unsent);
    if (unsent > 0) response.once('close', () => this.memory.set(0));
  }
}
