import type { Settings } from './settings.js';

const PERCENT = {
  pages: 22,
  html: 14,
  replies: 8,
  views: 8,
  metadata: 2,
  compressed: 5,
  linkTargets: 4,
  postings: 12,
  wildcards: 2,
  vocabulary: 4,
  wordCounts: 2,
  hits: 6,
  histograms: 5,
  thumbnails: 6,
};

/** The bytes of `cacheBytes` that one cache may use. */
export function cacheShare({ cacheBytes }: Settings, cache: keyof typeof PERCENT): number {
  return Math.ceil((cacheBytes * PERCENT[cache]) / 100);
}
