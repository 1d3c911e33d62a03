/** Page keys in rising order. */
export type PageSet = Int32Array;

export function intersect(a: PageSet, b: PageSet): PageSet {
  return a.filter(membershipOf(b));
}

/** A test for keys asked in rising order, which takes one pass over the set in all. */
function membershipOf(set: PageSet): (key: number) => boolean {
  let at = 0;
  return (key) => {
    while (at < set.length && (set[at] ?? 0) < key) at++;
    return set[at] === key;
  };
}

/** Visits the keys that both sets have, with the position of each in both. */
export function forEachShared(a: PageSet, b: PageSet, visit: (inA: number, inB: number) => void): void {
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length;) {
    const difference = (a[inA] ?? 0) - (b[inB] ?? 0);
    if (difference === 0) visit(inA, inB);
    if (difference <= 0) inA++;
    if (difference >= 0) inB++;
  }
}
