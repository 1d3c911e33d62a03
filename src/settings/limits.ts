import { count, size } from './kinds.js';

const MiB = 2 ** 20;

export const limitSettings = {
  maxPageBytes: size.default(4 * MiB).describe("The size of a page's text in UTF-8."),
  maxBodyBytes: size.default(64 * MiB).describe('The size of an RPC body, before and after decompression.'),
  maxAnonymousBodyBytes: size.default(MiB).describe('The same for a caller who is not signed in.'),
  maxBatchCalls: count().default(1000).describe('Calls in one JSON-RPC batch or `system.multicall`.'),
  maxNesting: count(500).default(64).describe('Depth of values, of markup and of brackets in a query.'),
  maxIdLength: count(255).default(255).describe('Characters in a page or media id.'),
  maxSummaryLength: count().default(10_000).describe('Characters in the summary of a change.'),
  maxQueryTerms: count(1000).default(64).describe('Terms in a search query.'),
  maxResults: count().default(10_000).describe('The `limit` option of a paged result.'),
};
