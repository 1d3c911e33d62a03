import { limitExceeded } from '../../../foundation/base/fault.js';
import type { Token } from './lexer.js';
import { combine, type Query } from './query.js';
import type { TermReader } from './term-reader.js';

/** Alternatives, each a list of parts that must all hold: AND binds tighter than OR. */
interface Group {
  readonly negated: boolean;
  readonly alternatives: (Query | undefined)[][];
}

/** Forgives brackets that do not pair up. Undefined if there is nothing to search for. */
export async function parseQuery(
  tokens: readonly Token[],
  terms: TermReader,
  maxNesting: number,
): Promise<Query | undefined> {
  const open: Group[] = [{ negated: false, alternatives: [[]] }];
  const add = (part: Query | undefined): unknown => open.at(-1)?.alternatives.at(-1)?.push(part);

  for (const token of tokens) {
    if (token.kind === 'term') {
      add(await terms.read(token));
    } else if (token.kind === 'open') {
      if (open.length > maxNesting)
        throw limitExceeded('the query is nested too deeply', 'maxNesting', maxNesting);
      open.push({ negated: token.negated, alternatives: [[]] });
    } else if (token.kind === 'or') {
      open.at(-1)?.alternatives.push([]);
    } else if (open.length > 1) {
      add(close(open));
    }
  }
  while (open.length > 1) add(close(open));
  return close(open);
}

function close(open: Group[]): Query | undefined {
  const group = open.pop();
  const query = combine('or', group?.alternatives.map((parts) => combine('and', parts)) ?? []);
  return query && group?.negated ? { kind: 'not', query } : query;
}
