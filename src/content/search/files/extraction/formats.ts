import { lookup } from 'mime-types';
import { extensionOf } from '../../../../foundation/ids/namespace.js';

export type Format = 'text' | 'pdf' | 'office' | 'opendocument';

const TYPES: readonly (readonly [Format, RegExp])[] = [
  ['text', /^text\/|^application\/(json|xml|yaml|toml|sql|x-sh|x-tex)$/],
  ['pdf', /^application\/pdf$/],
  ['office', /^application\/vnd\.(openxmlformats-officedocument\.|ms-.*\.macroenabled\.)/],
  ['opendocument', /^application\/vnd\.oasis\.opendocument\./],
];

/** Undefined for a file that is found by its name alone. */
export function formatOf(id: string): Format | undefined {
  const type = lookup(extensionOf(id)) || '';
  return TYPES.find(([, pattern]) => pattern.test(type))?.[0];
}
