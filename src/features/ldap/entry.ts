import { Filter, type Entry as RawEntry } from 'ldapts';

/** An entry of the directory. Servers spell the names of attributes as they like. */
export class Entry {
  readonly dn: string;
  private readonly values = new Map<string, readonly (string | Buffer)[]>();

  constructor({ dn, ...attributes }: RawEntry) {
    this.dn = dn;
    for (const [name, value] of Object.entries(attributes)) {
      const values = [value].flat();
      if (values.length > 0) this.values.set(name.toLowerCase(), values);
    }
  }

  all(attribute: string): string[] {
    return attribute === 'dn' ? [this.dn] : (this.values.get(attribute.toLowerCase()) ?? []).map(String);
  }

  /** Empty if it has none. */
  first(attribute: string): string {
    return this.all(attribute)[0] ?? '';
  }

  bytes(attribute: string): Buffer | undefined {
    const [value] = this.values.get(attribute.toLowerCase()) ?? [];
    return value === undefined ? undefined : Buffer.from(value);
  }
}

const PLACEHOLDER = /\{([a-z][\w-]*)\}/gi;

export function placeholdersIn(template: string): string[] {
  return Array.from(template.matchAll(PLACEHOLDER), ([, name = '']) => name);
}

/** Puts escaped values in a filter. A placeholder without a value matches nothing. */
export function fill(template: string, valueOf: (name: string) => string): string {
  return inParentheses(template).replace(PLACEHOLDER, (_match, name: string) =>
    Filter.escape(valueOf(name) || '\0'),
  );
}

export function inParentheses(filter: string): string {
  return filter.startsWith('(') ? filter : `(${filter})`;
}

export function anyOf(filters: readonly string[]): string {
  return `(|${filters.join('')})`;
}
