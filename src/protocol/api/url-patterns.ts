import type { z } from 'zod';
import type { UrlPatterns } from '../../content/markup/html/urls.js';
import { urlPattern } from '../../foundation/settings/content.js';

const own = urlPattern.max(2000).optional().describe('In place of the setting.');

/** The options by which a caller has HTML link to its own addresses. */
export const urlOptions = {
  pageUrl: own,
  mediaUrl: own,
  mediaDetailUrl: own.describe('In place of the setting. By default `mediaUrl`, if that is given.'),
  codeBlockUrl: own,
};

export function patternsIn(options: z.output<z.ZodObject<typeof urlOptions>>): UrlPatterns | undefined {
  const { pageUrl, mediaUrl, mediaDetailUrl = mediaUrl, codeBlockUrl } = options;
  const given = Object.entries({ pageUrl, mediaUrl, mediaDetailUrl, codeBlockUrl }).filter(
    ([, pattern]) => pattern,
  );
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
