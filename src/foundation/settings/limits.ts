import { z } from 'zod';
import { looseInteger } from '../base/loose.js';
import { count, size } from './kinds.js';

const MiB = 2 ** 20;

export const limitSettings = {
  maxPageBytes: size.default(4 * MiB).describe("The size of a page's text in UTF-8."),
  maxBodyBytes: size.default(64 * MiB).describe('The size of an RPC body, before and after decompression.'),
  maxAnonymousBodyBytes: size.default(MiB).describe('The same for a caller who is not signed in.'),
  maxMediaBytes: size
    .default(1024 * MiB)
    .describe('The size of a file sent with `PUT /media` or to `/uploads`.'),
  maxOpenUploads: count().default(32).describe('Unfinished uploads that one user may have at `/uploads`.'),
  uploadSeconds: count(365 * 86_400)
    .default(86_400)
    .describe('How long such an upload is kept after its last byte.'),
  maxImagePixels: count()
    .default(128_000_000)
    .describe('Pixels of a picture that is scaled. A larger one is served as it is.'),
  maxThumbnailBytes: size
    .default(512 * MiB)
    .describe('The scaled pictures that the database keeps. The oldest go first.'),
  maxBatchCalls: count().default(1000).describe('Calls in one JSON-RPC batch or `system.multicall`.'),
  maxRequestValues: count()
    .default(100_000)
    .describe('Values in one RPC request, counting every item and member.'),
  maxNesting: count(500).default(64).describe('Depth of values, of markup and of brackets in a query.'),
  maxMarkupNodes: count()
    .default(400_000)
    .describe('Pieces of markup on one page. Whatever follows them is shown as text.'),
  maxRenderedBytes: size
    .default(32 * MiB)
    .describe("The size of one page's HTML, of its syntax tree as JSON, or of the list of its links."),
  maxLinkBytes: size
    .default(8 * MiB)
    .describe('The full ids of the pages and files that one page points to, each counted once.'),
  maxIncludes: count().default(500).describe('Pages and sections that one page includes, at any depth.'),
  maxIncludedBytes: size.default(2 * MiB).describe('The text that one page includes, at any depth.'),
  maxListedPages: count().default(10_000).describe('Entries in all the lists of pages on one page.'),
  maxIdLength: count(255).default(255).describe('Characters in a page or media id.'),
  maxSummaryLength: count().default(10_000).describe('Characters in the summary of a change.'),
  maxQueryTerms: count(1000).default(64).describe('Terms in a search query.'),
  maxWildcardWords: count()
    .default(5000)
    .describe('Words of readable pages that one wildcard may stand for.'),
  maxMetaValues: count().default(1000).describe('Metadata values that callers may set on one page.'),
  maxRequests: count()
    .default(1000)
    .describe('Requests that one process works on at once. Further ones get 503.'),
  maxCallsPerMinute: looseInteger(z.int().min(0))
    .default(0)
    .describe(
      'Calls by one user, or one anonymous address, to one process. Further ones get 429. 0 is no limit.',
    ),
  maxStreams: count().default(1000).describe('Open `/changes` streams on one process.'),
  maxBufferedBytes: size
    .default(256 * MiB)
    .describe('Request bodies and replies that one process holds in memory at once.'),
  stallSeconds: count(3600)
    .default(30)
    .describe('How long a client may send or read next to nothing before it is dropped.'),
  maxResults: count().default(10_000).describe('The `limit` option of a paged result.'),
};
