/** A JSON schema as a TypeScript type. `short` leaves out what a reader of the manual does not need. */
export function typeText(schema, short = false) {
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (schema.type === 'array') {
    const item = typeText(schema.items ?? {}, short);
    return item.includes(' | ') && !item.startsWith('{') ? `(${item})[]` : `${item}[]`;
  }
  if (schema.type === 'object') return objectText(schema, short);
  if (short && schema.format === 'date-time') return 'date';
  if (short && schema.contentEncoding) return schema.contentEncoding;
  if (schema.type === 'integer') return short ? 'int' : 'number';
  return [schema.type ?? 'unknown'].flat().join(' | ');
}

function objectText({ properties, required = [], additionalProperties }, short) {
  if (!properties) return `Record<string, ${typeText(additionalProperties ?? {}, short)}>`;
  const members = Object.entries<object>(properties).map(
    ([name, member]) => `${name}${required.includes(name) ? '' : '?'}: ${typeText(member, short)}`,
  );
  if (additionalProperties) members.push(short ? '…' : '[member: string]: unknown');
  return `{ ${members.join(short ? ', ' : '; ')} }`;
}
