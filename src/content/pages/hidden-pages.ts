import { idPattern } from '../../foundation/ids/id-pattern.js';
import { DISCUSSION_MARK } from '../../identity/access/set-aside.js';

/** The pages of the setting `hidePages`, which anyone who knows their id may still read. */
export class HiddenPages {
  private readonly pattern: RegExp | undefined;

  constructor(source: string) {
    this.pattern = source ? idPattern(source) : undefined;
  }

  /** A page's discussion is hidden with it. */
  has(id: string): boolean {
    if (!this.pattern) return false;
    const isDiscussion = id.endsWith(DISCUSSION_MARK);
    return this.pattern.test(`:${id}`) || (isDiscussion && this.has(id.slice(0, -DISCUSSION_MARK.length)));
  }

  get isEmpty(): boolean {
    return !this.pattern;
  }
}
