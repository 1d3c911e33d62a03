import type { Settings } from '../../foundation/settings/settings.js';
import type { Document } from '../markup/nodes.js';
import type { Page } from '../pages/page.js';
import type { PackedEntry } from './index-entry.js';

export type Analysable = Pick<Page, 'id' | 'text' | 'syntax' | 'meta'>;

export interface PackedAnalysis<Found = unknown> {
  readonly title: string;
  readonly entry: PackedEntry;
  /** As `References` has them. Past `maxLinkBytes`, the entry lacks the further links. */
  readonly linkBytes: number;
  /** What the survey found, if there was one and the page has a text. */
  readonly found?: Found | undefined;
}

/** Something else to learn from a page's tree, so that it is parsed only once. The helper's thread knows each by name. */
export interface Survey<Found> {
  readonly name: string;
  readonly read: (tree: Document, text: string, settings: Settings) => Promise<Found>;
}
