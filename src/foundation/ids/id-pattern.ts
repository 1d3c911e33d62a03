/** A regular expression for ids, in any case. Only `\p{…}` turns on the Unicode mode, which refuses escapes such as `\:`. */
export function idPattern(source: string): RegExp {
  return new RegExp(source, /\\p\{/i.test(source) ? 'iu' : 'i');
}
