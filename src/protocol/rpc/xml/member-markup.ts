import { escapeXml } from '../../../foundation/base/xml-text.js';
import { CLOSINGS, OPENINGS, STRING } from './types.js';

/** Used as a type of its own, because an empty string has no content and its tags can join their neighbours'. */
export const EMPTY_STRING = OPENINGS.length;

/**
 * A cache of the tags between the values of a struct, such as `</int></value></member><member><name>id</name>…`.
 * The rows of a long list have the same members, so those tags are encoded once and then copied.
 *
 * The cache is a tree. Each node stands for a member, by name and type, and its children for the members that have
 * been seen to follow it. Writing a struct walks down from the root, one node for each member.
 */
export class MemberMarkup {
  private readonly children = new Map<string, MemberMarkup>();
  /** Nearly always the next one wanted too, which saves building a key. */
  private lastChild: MemberMarkup | undefined;
  private openingBytes: Buffer | undefined;
  private closingBytes: Buffer | undefined;

  private constructor(
    private readonly tree: { size: number },
    private readonly name: string,
    private readonly type: number,
    private readonly before: string,
    private readonly after: string,
  ) {}

  /** The start of a struct, before its first member. */
  static root(): MemberMarkup {
    return new MemberMarkup({ size: 0 }, '', EMPTY_STRING, '', '');
  }

  /** The characters that the whole cache holds. */
  get treeSize(): number {
    return this.tree.size;
  }

  /** The tags between the previous value and this member's. */
  get opening(): Buffer {
    return (this.openingBytes ??= Buffer.from(this.before));
  }

  /** The tags still to be written if this member is the struct's last. */
  get closing(): Buffer {
    return (this.closingBytes ??= Buffer.from(this.after));
  }

  next(name: string, type: number): MemberMarkup {
    const { lastChild } = this;
    if (lastChild?.name === name && lastChild.type === type) return lastChild;
    return (this.lastChild = this.children.get(`${type} ${name}`) ?? this.addChild(name, type));
  }

  private addChild(name: string, type: number): MemberMarkup {
    const written = type === EMPTY_STRING ? STRING : type;
    const before = `${this.after}<member><name>${escapeXml(name)}</name>${OPENINGS[written]}`;
    // Nothing is written for an empty string itself, so its opening tags go out with the tags that follow it.
    const after = `${type === EMPTY_STRING ? before : ''}${CLOSINGS[written]}</member>`;
    const child = new MemberMarkup(this.tree, name, type, before, after);
    this.children.set(`${type} ${name}`, child);
    this.tree.size += before.length;
    return child;
  }
}
