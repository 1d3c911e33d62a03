import { limitExceeded } from '../../foundation/base/fault.js';
import type { Steps } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Document } from './nodes.js';
import { walk } from './walk.js';

/** Counts what is made of one page while it is written, since a short text can stand for any amount of it. */
export class RenderedSize {
  bytes = 0;

  constructor(
    private readonly what: 'HTML' | 'syntax tree' | 'list of links',
    private readonly settings: Pick<Settings, 'maxRenderedBytes'>,
  ) {}

  /** Gives the text back, or throws if that is more than the limit allows. */
  add(text: string): string {
    const { maxRenderedBytes } = this.settings;
    if ((this.bytes += Buffer.byteLength(text)) <= maxRenderedBytes) return text;
    throw limitExceeded(`the page's ${this.what} is too large`, 'maxRenderedBytes', maxRenderedBytes);
  }
}

export function checkTreeSize({ children }: Document, settings: Settings): Steps<void> {
  const size = new RenderedSize('syntax tree', settings);
  return walk(children, (node) =>
    size.add(JSON.stringify({ ...node, children: undefined, inlines: undefined })),
  );
}
