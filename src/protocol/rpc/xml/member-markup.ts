import { escapeXml } from '../../../foundation/base/xml-text.js';
import { CLOSINGS, OPENINGS, STRING } from './types.js';

/** In place of a type: an empty string, which is all markup. */
export const EMPTY = OPENINGS.length;

/**
 * The markup from one member's content to the next one's. Joints form a tree of the shapes of struct that have been
 * written, so each row of a long list follows the path of the row before and copies only a few ready pieces.
 */
export class Joint {
  private readonly successors = new Map<string, Joint>();
  private latest: Joint | undefined;
  private leadingBytes: Buffer | undefined;
  private endingBytes: Buffer | undefined;

  private constructor(
    private readonly tree: { size: number },
    private readonly name: string,
    private readonly type: number,
    private readonly before: string,
    /** What is left to write once the member's content has been. */
    private readonly after: string,
  ) {}

  /** Before the first member. */
  static root(): Joint {
    return new Joint({ size: 0 }, '', EMPTY, '', '');
  }

  get treeSize(): number {
    return this.tree.size;
  }

  /** All that comes before this member's content. */
  get leading(): Buffer {
    return (this.leadingBytes ??= Buffer.from(this.before));
  }

  /** All that comes after it, if it is the last. */
  get ending(): Buffer {
    return (this.endingBytes ??= Buffer.from(this.after));
  }

  next(name: string, type: number): Joint {
    const { latest } = this;
    if (latest?.name === name && latest.type === type) return latest;
    return (this.latest = this.successors.get(`${type} ${name}`) ?? this.grow(name, type));
  }

  private grow(name: string, type: number): Joint {
    const written = type === EMPTY ? STRING : type;
    const before = `${this.after}<member><name>${escapeXml(name)}</name>${OPENINGS[written]}`;
    const after = `${type === EMPTY ? before : ''}${CLOSINGS[written]}</member>`;
    const joint = new Joint(this.tree, name, type, before, after);
    this.successors.set(`${type} ${name}`, joint);
    this.tree.size += before.length;
    return joint;
  }
}
