import { posix } from 'node:path';
import type { Local, Pair } from './pairs.js';
import type { Tracked } from './state.js';
import { likenessOf, readText } from './texts.js';
import type { WorkingCopy } from './working-copy.js';

/** Beyond this many comparisons, only files with the same content are matched. */
const MOST_COMPARISONS = 2500;
const LEAST_LIKENESS = 0.5;

/**
 * Pairs files that are missing with new ones: by their id, by their content, and for pages by half of their lines.
 * Gives the new ones that are left.
 */
export async function findRenames(
  copy: WorkingCopy,
  pairs: readonly Pair[],
  added: readonly Local[],
): Promise<Local[]> {
  const [missing, left] = [new Set(pairs.filter(({ local }) => !local)), new Set(added)];
  const match = (pair: Pair, local: Local): void => {
    const before = pair.tracked as Tracked;
    const tracked = {
      ...before,
      path: local.path,
      stamp: undefined,
      isMoved: local.id !== before.id || undefined,
    };
    copy.state.record({ drop: before.path, set: tracked });
    Object.assign(pair, { tracked, local });
    missing.delete(pair);
    left.delete(local);
  };

  const kindOf = ({ kind, path }: Tracked | Local): string =>
    kind === 'page' ? kind : posix.extname(path).toLowerCase();
  const likenesses: ((file: Tracked | Local) => string)[] = [
    ({ id }) => id,
    ({ hash, path }) => `${hash} ${posix.basename(path)}`,
    ({ hash }) => hash,
  ];
  for (const keyOf of likenesses) {
    const candidates = new Map([...left].map((local) => [`${kindOf(local)} ${keyOf(local)}`, local]));
    for (const pair of missing) {
      const tracked = pair.tracked as Tracked;
      const local = candidates.get(`${kindOf(tracked)} ${keyOf(tracked)}`);
      if (local && left.has(local)) match(pair, local);
    }
  }

  const [lost, found] = [
    [...missing].filter(({ remote }) => remote?.kind === 'page'),
    [...left].filter(({ kind }) => kind === 'page'),
  ];
  if (found.length === 0 || lost.length * found.length > MOST_COMPARISONS) return [...left];
  const texts = found.map(readText);
  const scored = await Promise.all(
    lost.map(async (pair) => {
      const base = await copy.connection.client.call(
        'wiki.getPage',
        pair.remote?.id ?? '',
        pair.tracked?.revision,
      );
      return found.map((local, at) => ({ pair, local, likeness: likenessOf(base, texts[at] ?? '') }));
    }),
  );
  for (const { pair, local, likeness } of scored.flat().sort((a, b) => b.likeness - a.likeness))
    if (likeness >= LEAST_LIKENESS && missing.has(pair) && left.has(local)) match(pair, local);
  return [...left];
}
