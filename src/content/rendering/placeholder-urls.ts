import { randomSecret } from '../../foundation/base/secrets.js';
import type { Steps } from '../../foundation/base/steps.js';
import { escapeHtml } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { Urls } from '../markup/html/urls.js';
import type { RenderedSize } from '../markup/rendered-size.js';
import { withVersion } from '../media/media-urls.js';
import type { Existing } from './link-targets.js';

/** Unknown to writers, who could otherwise have a reader's signature put into a URL of their own. */
const DELIMITER = `[${randomSecret()}]`;

export type MediaUrl = (id: string, query: URLSearchParams) => string;

/** Writes a placeholder for each URL of a file, so that one cached HTML serves readers whose URLs all differ. */
export class PlaceholderUrls extends Urls {
  private readonly hashes: ReadonlyMap<string, string>;

  constructor(settings: Settings, files: Existing['media']) {
    super(settings);
    this.hashes = new Map(files.map(({ id, md5 }) => [id, md5]));
  }

  override media(id: string, query = ''): string {
    const wanted = withVersion(new URLSearchParams(query), this.hashes.get(id));
    return DELIMITER + Buffer.from(`${id}?${wanted.toString()}`).toString('base64url') + DELIMITER;
  }

  override mediaDetail(id: string, _page: string, query = ''): string {
    return this.media(id, query);
  }
}

export function* withMediaUrls(html: string, urlOf: MediaUrl, size: RenderedSize): Steps<string> {
  const pieces = html.split(DELIMITER);
  for (let at = 1; at < pieces.length; at += 2) {
    const [id = '', query] = Buffer.from(pieces[at] ?? '', 'base64url')
      .toString()
      .split('?');
    size.add(pieces[at - 1] ?? '');
    pieces[at] = size.add(escapeHtml(urlOf(id, new URLSearchParams(query))));
    yield;
  }
  size.add(pieces.at(-1) ?? '');
  return pieces.join('');
}
