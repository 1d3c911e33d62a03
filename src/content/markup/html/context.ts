import { type Size } from '../../../foundation/base/picture-size.js';
import type { Syntax } from '../../../foundation/base/syntax.js';
import { escapeHtml } from '../../../foundation/base/text.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { Node } from '../nodes.js';
import type { Urls } from './urls.js';

/** HTML as it is, or nodes to render in its place. */
export type Piece = string | readonly Node[];

/** All that rendering knows of the wiki. It is looked up beforehand, so that rendering does no I/O. */
export interface RenderContext {
  /** The page being rendered. */
  readonly id: string;
  /** That page's. DokuWiki's if absent. */
  readonly syntax?: Syntax | undefined;
  readonly settings: Settings;
  readonly urls: Urls;
  /** The linked pages that exist and that the reader may see, with their first headings. */
  readonly pages: ReadonlyMap<string, string>;
  /** For a missing page, the one among those that has its id as an alias. */
  readonly aliases?: ReadonlyMap<string, string> | undefined;
  readonly media: ReadonlySet<string>;
  /** The sizes of those of them that are pictures. */
  readonly pictures?: ReadonlyMap<string, Size> | undefined;
}

export type Attributes = Readonly<Record<string, string | number | false | undefined>>;

/** An opening tag with every value escaped. Attributes that are undefined or false are left out. */
export function tag(name: string, attributes: Attributes): string {
  let html = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined && value !== false) html += ` ${key}="${escapeHtml(String(value))}"`;
  }
  return `${html}>`;
}

export function classes(...names: readonly (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

/** A word of the page as part of a class name. */
export function classPart(word: string): string {
  return word.toLowerCase().replace(/[^\w-]+/g, '_');
}
