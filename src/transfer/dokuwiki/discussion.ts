import { unserialize } from 'php-serialize';
import { isStruct, type Struct } from '../../foundation/base/loose.js';
import { decodeOldText, linesOf } from './old-text.js';

const DEEPEST_REPLY = 8;

interface Comment {
  readonly id: string;
  readonly parent: string;
  readonly name: string;
  readonly time: number;
  readonly text: string;
  readonly isShown: boolean;
  readonly addresses: readonly string[];
}

export interface Discussion {
  /** Empty if no comment is shown. */
  readonly text: string;
  /** How many a moderator has hidden, or not yet approved. */
  readonly withheld: number;
}

/** The discussion plugin's `.comments` file for `page`, as a page. Each comment is a quote, which keeps its markup to itself. */
export function discussionPage(bytes: Buffer, page: string, encoding: string): Discussion {
  const stored: unknown = unserialize(bytes, {}, { strict: false, encoding: 'binary' });
  if (typeof stored !== 'object' || stored === null) throw new Error('it holds no comments');
  const listed = Object.entries((stored as { comments?: object | null }).comments ?? {});
  const all = listed.flatMap(([id, fields]) => (isStruct(fields) ? commentOf(id, fields, encoding) : []));
  const addresses = [...new Set(all.flatMap((comment) => comment.addresses))].sort(
    (a, b) => b.length - a.length,
  );
  const withoutAddresses = (text: string): string =>
    addresses.reduce((rest, address) => rest.replaceAll(address, '…'), text);

  const quotes = inThreads(all)
    .filter(({ comment }) => comment.isShown)
    .map(({ comment: { name, time, text }, depth }) => {
      const author = withoutAddresses(name)
        .replace(/\S+@\S+|\b\d{1,3}(?:\.\d{1,3}){3}\b/g, '…')
        .replace(/%%|\s+/g, ' ');
      const date =
        time > 0 && time < 1e11
          ? `, ${new Date(time * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC`
          : '';
      const lines = [
        `**%%${author.replace(/%$/, '% ') || 'Anonymous'}%%**${date}`,
        ...linesOf(withoutAddresses(text).trim()),
      ];
      return lines.map((line) => `${'>'.repeat(Math.min(depth, DEEPEST_REPLY))} ${line}\n`).join('');
    });
  const text =
    quotes.length > 0
      ? [`====== Discussion of ${page} ======\n\nComments on [[:${page}]].\n`, ...quotes].join('\n')
      : '';
  return { text, withheld: all.length - quotes.length };
}

/** Older files have the author's fields beside the comment's own, and one number as the date. */
function commentOf(id: string, fields: Struct, encoding: string): Comment {
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? decodeOldText(Buffer.from(value, 'latin1'), encoding).text : '';
  const user = isStruct(fields.user) ? fields.user : { ...fields, id: fields.user };
  return {
    id,
    parent: typeof fields.parent === 'number' ? String(fields.parent) : textOf(fields.parent),
    name: textOf(user.name) || textOf(user.id),
    time: Number(isStruct(fields.date) ? fields.date.created : fields.date),
    text: textOf(fields.raw),
    isShown: ![false, 0, '0', ''].includes(fields.show as string),
    addresses: [user.mail, user.address]
      .map(textOf)
      .filter((address) => /[@.:]/.test(address) && address.length > 2),
  };
}

/** Puts each reply after its parent. A comment whose parent is missing, or part of a cycle, starts a thread. */
function inThreads(comments: readonly Comment[]): { comment: Comment; depth: number }[] {
  const oldestFirst = comments.toSorted((a, b) => a.time - b.time);
  const replies = new Map<string, Comment[]>();
  for (const comment of oldestFirst)
    if (!replies.get(comment.parent)?.push(comment)) replies.set(comment.parent, [comment]);
  const placed = new Map<Comment, number>();
  for (const first of [...(replies.get('') ?? []), ...oldestFirst]) {
    const waiting = [{ comment: first, depth: 1 }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      if (placed.has(next.comment)) continue;
      placed.set(next.comment, next.depth);
      for (const comment of replies.get(next.comment.id)?.toReversed() ?? [])
        waiting.push({ comment, depth: next.depth + 1 });
    }
  }
  return Array.from(placed, ([comment, depth]) => ({ comment, depth }));
}
