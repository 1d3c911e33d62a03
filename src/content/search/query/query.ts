import { fieldPrefix } from '../analysis/terms.js';

/** A word of the text or of a metadata field, which may be open at either end. */
export interface WordPattern {
  readonly field: string;
  readonly stem: string;
  readonly anyStart?: boolean;
  readonly anyEnd?: boolean;
}

/** The term for a plain word. With wildcards it is no term, but still names the pattern. */
export function termOf({ field, stem, anyStart, anyEnd }: WordPattern): string {
  return `${fieldPrefix(field)}${anyStart ? '*' : ''}${stem}${anyEnd ? '*' : ''}`;
}

export function isOpen({ anyStart, anyEnd }: WordPattern): boolean {
  return anyStart === true || anyEnd === true;
}

/** A parsed query. */
export type Query =
  | { readonly kind: 'word'; readonly pattern: WordPattern }
  /** Text that must stand in the page, or in one value of a field, just so but for case. */
  | {
      readonly kind: 'phrase';
      readonly field: string;
      readonly text: string;
      readonly words: readonly WordPattern[];
      /** Set for a run of a script without spaces, which is a phrase though nobody asked for one. */
      readonly isImplied?: boolean;
    }
  | { readonly kind: 'namespace'; readonly namespace: string }
  | { readonly kind: 'not'; readonly query: Query }
  | { readonly kind: 'and' | 'or'; readonly queries: readonly Query[] };

export type Leaf = Extract<Query, { kind: 'word' | 'phrase' }>;

/** The words and phrases of a query. With `wantedOnly`, not those that it rules out. */
export function leavesOf(query: Query, wantedOnly: boolean, negated = false): Leaf[] {
  if (query.kind === 'word' || query.kind === 'phrase') return wantedOnly && negated ? [] : [query];
  if (query.kind === 'namespace') return [];
  if (query.kind === 'not') return leavesOf(query.query, wantedOnly, !negated);
  return query.queries.flatMap((each) => leavesOf(each, wantedOnly, negated));
}

export function patternsOf(leaves: readonly Leaf[]): WordPattern[] {
  return leaves.flatMap((leaf) => (leaf.kind === 'word' ? leaf.pattern : leaf.words));
}

/** Leaves out what is undefined: a stop word or an empty group neither narrows nor widens a query. */
export function combine(kind: 'and' | 'or', parts: readonly (Query | undefined)[]): Query | undefined {
  const queries = parts.filter((part) => part !== undefined);
  return queries.length > 1 ? { kind, queries } : queries[0];
}
