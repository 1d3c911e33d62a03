import { z } from 'zod';
import { signedMediaUrls } from '../../content/media/media-urls.js';
import type { MediaUrl } from '../../content/rendering/placeholder-urls.js';
import { LONGEST_LINK_SECONDS } from '../../identity/auth/signed-links.js';
import type { CallContext } from './method.js';
import { integerOr } from './params.js';

export const linkSeconds = integerOr(3600, z.int().min(1).max(LONGEST_LINK_SECONDS)).describe(
  'How many seconds a signed URL lasts. It may last half as long again, so that it stays the same for a while.',
);

export function mediaUrlsFor({ wiki, actor, baseUrl }: CallContext, seconds: number): Promise<MediaUrl> {
  return signedMediaUrls(wiki.signedLinks, actor, baseUrl?.() ?? wiki.settings.publicUrl ?? '', seconds);
}
