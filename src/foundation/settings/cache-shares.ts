import type { Settings } from './settings.js';

const PERCENT = {
  pages: 26,
  html: 14,
  replies: 12,
  compressed: 6,
  linkTargets: 4,
  postings: 12,
  wildcards: 2,
  vocabulary: 4,
  wordCounts: 3,
  hits: 6,
  histograms: 5,
  thumbnails: 6,
};

/** The bytes of `cacheBytes` that one cache may use. */
export function cacheShare({ cacheBytes }: Settings, cache: keyof typeof PERCENT): number {
  return Math.ceil((cacheBytes * PERCENT[cache]) / 100);
}
