import { createHash } from 'node:crypto';
import type { z } from 'zod';
import { Fault } from './fault.js';

/** Where to start a list and how much of it to return. */
export interface Paging {
  readonly limit: number;
  readonly cursor?: string | undefined;
}

/** Opaque positions in one list. A checksum catches cursors that are damaged or from another list. */
export class Cursors<Position> {
  constructor(
    private readonly list: string,
    private readonly shape: z.ZodType<Position>,
  ) {}

  encode(position: Position): string {
    const payload = Buffer.from(JSON.stringify(position)).toString('base64url');
    return `${payload}.${this.checksum(payload)}`;
  }

  decode(cursor: string | undefined): Position | undefined {
    if (!cursor) return undefined;
    const payload = cursor.slice(0, cursor.indexOf('.'));
    try {
      if (cursor !== `${payload}.${this.checksum(payload)}`) throw new Error('wrong checksum');
      return this.shape.parse(JSON.parse(Buffer.from(payload, 'base64url').toString()));
    } catch (cause) {
      const detail = 'the cursor is damaged or belongs to another list; start again without one';
      throw new Fault('invalidParams', detail, { cause });
    }
  }

  /** Cuts `items` to one page. Give it at least one item more than `limit` when more exist. */
  page<Item>(
    items: readonly Item[],
    limit: number,
    positionOf: (item: Item) => Position,
  ): { items: Item[]; next?: string } {
    const last = items[limit - 1];
    if (items.length <= limit || last === undefined) return { items: [...items] };
    return { items: items.slice(0, limit), next: this.encode(positionOf(last)) };
  }

  private checksum(payload: string): string {
    return createHash('sha256').update(`${this.list}\n${payload}`).digest('base64url').slice(0, 8);
  }
}
