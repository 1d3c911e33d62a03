import { combine, isOpen, patternsOf, type Leaf, type Query } from '../query/query.js';

/** Whether a forgiving search may take a wanted part of a query loosely. */
export function isLoose(query: Query): query is Leaf {
  if (query.kind === 'phrase') return query.isImplied === true && !query.field;
  return query.kind === 'word' && !query.pattern.field && !isOpen(query.pattern);
}

/** Those outside any negation. */
function looseLeavesOf(query: Query): Leaf[] {
  if (query.kind === 'and' || query.kind === 'or') return query.queries.flatMap(looseLeavesOf);
  return isLoose(query) ? [query] : [];
}

export function looseWordsOf(query: Query): string[] {
  return [
    ...new Set(looseLeavesOf(query).flatMap((leaf) => (leaf.kind === 'word' ? leaf.pattern.stem : []))),
  ];
}

/** The query without some of its loose words. */
export function withoutLoose(query: Query, words: ReadonlySet<string>): Query | undefined {
  if (query.kind === 'and' || query.kind === 'or')
    return combine(
      query.kind,
      query.queries.map((part) => withoutLoose(part, words)),
    );
  return query.kind === 'word' && isLoose(query) && words.has(query.pattern.stem) ? undefined : query;
}

/** The query with something else in place of each loose part. */
export function withLoose(query: Query, replace: (leaf: Leaf) => Query): Query {
  if (query.kind === 'and' || query.kind === 'or')
    return { ...query, queries: query.queries.map((part) => withLoose(part, replace)) };
  return isLoose(query) ? replace(query) : query;
}

/** The query in which one of the loose words is enough. None is needed beside a strict part that names something to find. */
export function relaxed(query: Query): Query {
  if (isWhollyLoose(query))
    return {
      kind: 'or',
      queries: patternsOf(looseLeavesOf(query)).map((pattern) => ({ kind: 'word', pattern })),
    };
  if (query.kind === 'or') return { kind: 'or', queries: query.queries.map(relaxed) };
  if (query.kind !== 'and') return query;
  const parts = partsOf(query);
  const [loose, strict] = [parts.filter(isWhollyLoose), parts.filter((part) => !isWhollyLoose(part))];
  const needed: Query[] =
    loose.length === 0 || strict.some(namesSomething) ? [] : [{ kind: 'or', queries: loose }];
  return { kind: 'and', queries: [...needed, ...strict].map(relaxed) };
}

function partsOf(query: Query): Query[] {
  return query.kind === 'and' ? query.queries.flatMap(partsOf) : [query];
}

function isWhollyLoose(query: Query): boolean {
  return query.kind === 'and' || query.kind === 'or' ? query.queries.every(isWhollyLoose) : isLoose(query);
}

/** A namespace or a negation only narrows. */
function namesSomething(query: Query): boolean {
  if (query.kind === 'and') return query.queries.some(namesSomething);
  if (query.kind === 'or') return query.queries.every(namesSomething);
  return query.kind === 'word' || query.kind === 'phrase';
}
