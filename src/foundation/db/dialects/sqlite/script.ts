import type { SqlText, SqlValue } from '../dialect.js';

/** The statements as one text, with their values written in. None may have a `?` that is not for a value. */
export function scriptOf(statements: readonly SqlText[]): string {
  let script = '';
  for (const { sql, values } of statements) {
    const parts = sql.split('?');
    if (parts.length !== values.length + 1) throw new Error(`${values.length} values do not fit ${sql}`);
    values.forEach((value, at) => (script += (parts[at] ?? '') + literalOf(value)));
    script += `${parts.at(-1) ?? ''};`;
  }
  return script;
}

/** In SQLite's strings only the quote is special, but a script ends at a NUL. */
function literalOf(value: SqlValue): string {
  if (typeof value === 'string')
    return value.includes('\0')
      ? `cast(${literalOf(Buffer.from(value))} as text)`
      : `'${value.replaceAll("'", "''")}'`;
  // The brackets keep a minus from joining another, which would start a comment.
  if (typeof value === 'number') return value < 0 ? `(${value})` : String(value);
  return value === null ? 'null' : `x'${value.toString('hex')}'`;
}
