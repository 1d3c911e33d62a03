/** Searches one text for one pattern. The last match is cached, so any number of searches scan the text once. */
export class Finder {
  private readonly anywhere: RegExp;
  private readonly here: RegExp;
  /** No match starts between this offset and `match`. */
  private clearFrom = Infinity;
  private match: RegExpExecArray | undefined;

  constructor(
    private readonly text: string,
    pattern: RegExp,
  ) {
    ({ anywhere: this.anywhere, here: this.here } = variantsOf(pattern));
  }

  /** The first match that starts at or after `from`. */
  next(from: number): RegExpExecArray | undefined {
    if (this.clearFrom === Infinity || from > (this.match?.index ?? Infinity)) {
      this.anywhere.lastIndex = this.clearFrom = from;
      this.match = this.anywhere.exec(this.text) ?? undefined;
    }
    // For a `from` before an earlier one, only the text between the two is still unsearched.
    while (from < this.clearFrom) {
      this.here.lastIndex = --this.clearFrom;
      this.match = this.here.exec(this.text) ?? this.match;
    }
    return this.match;
  }
}

const compiled = new WeakMap<RegExp, { anywhere: RegExp; here: RegExp }>();

function variantsOf(pattern: RegExp): { anywhere: RegExp; here: RegExp } {
  let variants = compiled.get(pattern);
  if (!variants) {
    const flags = pattern.flags.replace(/[gy]/g, '');
    variants = { anywhere: new RegExp(pattern, `${flags}g`), here: new RegExp(pattern, `${flags}y`) };
    compiled.set(pattern, variants);
  }
  return variants;
}
