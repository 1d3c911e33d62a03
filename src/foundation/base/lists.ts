export function* chunksOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** A chunk ends with the item that brings it to `size`. */
export function* chunksBySize<Item>(
  items: Iterable<Item>,
  sizeOf: (item: Item) => number,
  size: number,
): Generator<Item[]> {
  let [chunk, filled] = [[] as Item[], 0];
  for (const item of items) {
    chunk.push(item);
    if ((filled += sizeOf(item)) < size) continue;
    yield chunk;
    [chunk, filled] = [[], 0];
  }
  if (chunk.length > 0) yield chunk;
}

/** Orders by code point, as all three databases do. JavaScript's own `<` orders by UTF-16 unit. */
export function compareText(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  for (let at = 0; at < shorter; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return (a.codePointAt(at) ?? 0) - (b.codePointAt(at) ?? 0);
  }
  return a.length - b.length;
}

/** Binary search: the index of the first item that passes, in a list where all that fail come first. */
export function partitionPoint<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}
