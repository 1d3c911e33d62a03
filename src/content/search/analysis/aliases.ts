import { foldCase } from '../../../foundation/base/text.js';
import type { IdRules } from '../../../foundation/ids/clean-id.js';
import { baseName } from '../../../foundation/ids/namespace.js';
import { resolveId } from '../../../foundation/ids/resolve.js';
import { PAGE_ENDING } from '../../markup/markdown/addresses.js';
import type { Metadata } from './index-entry.js';

const MOST_ALIASES = 100;

/** A page's other names, as paths from its own folder or from the root. `name` is its own, without an ending. */
export function aliasPathsIn(meta: Metadata, name: string): string[] {
  const paths = Object.entries(meta).flatMap(([key, values]) => {
    switch (foldCase(key)) {
      case 'alias':
      case 'aliases':
        return values;
      case 'slug':
        // A folder's index goes by the name of its folder, so that is what the slug replaces.
        return values.map((slug) => (/^_?index$/.test(name) && !slug.startsWith('/') ? `../${slug}` : slug));
      case 'url':
      case 'permalink':
        return values.filter((url) => /^\/(?!\/)/.test(url));
      default:
        return [];
    }
  });
  return paths.slice(0, MOST_ALIASES).map((path) => path.replace(/(?<=.)\/$/, '').replace(PAGE_ENDING, ''));
}

export function aliasIdsIn(meta: Metadata, id: string, rules: IdRules): string[] {
  return aliasPathsIn(meta, baseName(id))
    .map((path) =>
      resolveId(
        `${path.startsWith('/') ? '' : '.:'}${path.replace(/[:;]/g, '_').replaceAll('/', ':')}`,
        id,
        rules,
      ),
    )
    .filter((alias) => alias !== '' && alias !== id);
}
