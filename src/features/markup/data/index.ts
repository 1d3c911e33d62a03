import type { Custom } from '../../../content/markup/nodes.js';
import type { BundledPlugin } from '../../../protocol/plugins/feature.js';
import { OPENER } from './block.js';
import { indexEntries, parseEntry, renderEntry } from './entry.js';
import { type Listing, type Loaded, loadListing, parseListing, renderListing } from './listing.js';

/** Structured data on a page, and tables of it on another. They are one rule, since each rule searches every page. */
export const data: BundledPlugin = {
  name: 'data',
  isOnByDefault: true,
  setup(host) {
    host.addMarkupRule({
      name: 'data',
      reach: 'container',
      opener: OPENER,
      parse: (parser, opener) => (opener[1] === 'dataentry' ? parseEntry : parseListing)(parser, opener),
      load: async (node: Custom, reader) => (isListing(node) ? loadListing(node, reader) : undefined),
      render: (node: Custom, _context, loaded?: Loaded) =>
        isListing(node) ? renderListing(host, node, loaded) : renderEntry(node),
    });
    indexEntries(host);
  },
};

function isListing(node: Custom): node is Listing {
  return !Array.isArray(node.data);
}
