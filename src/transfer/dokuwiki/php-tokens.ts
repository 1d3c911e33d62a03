const TOKEN = /\s+|(?:\/\/|#)[^\r\n]*|(\/\*|\?>|[$-]?\w+|==|[^])/y;

/** PHP's words, marks and quoted strings, without blanks and comments. An opener that never closes is just a mark. */
export function phpTokens(source: string): string[] {
  const tokens: string[] = [];
  // Looking for their ends again would take quadratic time.
  const unclosed = new Set<string>();
  for (let at = 0; at < source.length;) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(source)?.[1];
    const start = at;
    at = TOKEN.lastIndex;
    if (token === undefined) continue;
    if (['/*', "'", '"'].includes(token) && !unclosed.has(token)) {
      const end = token === '/*' ? endOfComment(source, at) : endOfString(source, at, token);
      if (end === undefined) unclosed.add(token);
      else at = end;
    }
    if (token !== '/*') tokens.push(source.slice(start, at));
  }
  return tokens;
}

function endOfComment(source: string, from: number): number | undefined {
  const closer = source.indexOf('*/', from);
  return closer < 0 ? undefined : closer + 2;
}

function endOfString(source: string, from: number, quote: string): number | undefined {
  for (let at = from; at < source.length; at += source[at] === '\\' ? 2 : 1)
    if (source[at] === quote) return at + 1;
  return undefined;
}
