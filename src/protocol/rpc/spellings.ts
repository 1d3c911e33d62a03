/**
 * The source text of numbers and dates, where their values lose it: `007`, `1.10`, or twenty digits. Loosely typed
 * clients send any text that looks like a number as one, and an id must come back as it was sent.
 */
const spellings = new WeakMap<object, Map<string, string>>();

export function noteSpelling(container: object, key: string | number, spelling: string): void {
  const noted = spellings.get(container) ?? new Map<string, string>();
  spellings.set(container, noted.set(String(key), spelling));
}

export function spellingOf(container: object, key: string | number): string | undefined {
  return spellings.get(container)?.get(String(key));
}

/** Carries a value with its spelling until the decoder has built the list or struct that holds it. */
export class Spelled {
  constructor(
    readonly value: unknown,
    readonly spelling: string,
  ) {}
}

/** Replaces each `Spelled` in a list or a struct by its value, and notes its spelling. */
export function unwrapSpelled<Container extends object>(container: Container): Container {
  const members = container as Record<string | number, unknown>;
  for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
    const member = members[key];
    if (!(member instanceof Spelled)) continue;
    members[key] = member.value;
    noteSpelling(container, key, member.spelling);
  }
  return container;
}
