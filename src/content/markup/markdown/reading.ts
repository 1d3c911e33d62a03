import type { IdRules } from '../../../foundation/ids/clean-id.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { Node, Span } from '../nodes.js';

/** All that parsing depends on. It can be sent to a thread. */
export interface MarkdownRules extends Pick<
  Settings,
  keyof IdRules | 'mediaExtensions' | 'maxNesting' | 'maxMarkupNodes' | 'maxMetaValues'
> {
  /** What the markup of plugins starts with. */
  readonly openers: readonly RegExp[];
  /** Whether the page is from a vault, where `#words` are tags and every line break counts. */
  readonly isNote: boolean;
}

/** The tree is full. What is left becomes text. */
export class TreeFull extends Error {}

/** The text takes more work than the caller allowed. Nothing comes of the reading. */
export class TooMuchWork extends Error {}

/** Searches that make no node cost time and memory too. */
const WORK_PER_NODE = 8;
/** Only a table's missing cells can be more, and they would make a huge tree of a short text. */
const NODES_PER_CHARACTER = 4;
const SPARE_NODES = 4096;
/** Beyond what the text has itself, the addresses of definitions may be copied up to this length. */
const SPARE_COPIED = 512 * 1024;

/** What the parts of one parse share. */
export class Reading {
  /** Link reference definitions by label, as the library keeps them. */
  references?: Record<string, { href: string; title: string }>;
  /** Where each of those has its address. */
  readonly addresses = new Map<string, Span>();
  readonly footnoteLabels = new Set<string>();
  readonly footnotes = new Map<string, Span & { children: Node[] }>();
  /** What the words stand for that `*[HTML]: …` defines. */
  readonly abbreviations = new Map<string, string>();
  nodesLeft: number;
  private work = 0;
  private copied = 0;

  constructor(
    readonly text: string,
    readonly rules: MarkdownRules,
    private readonly maxWork: number,
  ) {
    this.nodesLeft = Math.min(rules.maxMarkupNodes, SPARE_NODES + NODES_PER_CHARACTER * text.length);
  }

  /** A unit is one token, or one try of the rules at one place. */
  spend(work: number): void {
    if ((this.work += work) > this.maxWork) throw new TooMuchWork();
  }

  /** Throws `TreeFull` once the limit is passed. */
  take(nodes: number): void {
    this.spend(nodes + 1);
    this.nodesLeft -= nodes;
    if (this.nodesLeft < 0 || this.work > WORK_PER_NODE * this.rules.maxMarkupNodes + this.text.length / 4)
      throw new TreeFull();
  }

  /** Whether a definition of that length may be used once more. */
  mayCopy(length: number): boolean {
    if (this.copied + length > SPARE_COPIED + this.text.length) return false;
    this.copied += length;
    this.spend(length / 64);
    return true;
  }

  /** That stretch of the page as it is written. */
  asText({ start, end }: Span): Node {
    return { type: 'text', text: this.text.slice(start, end), start, end };
  }
}

export function readingOf({ env }: { readonly env: unknown }): Reading {
  return env as Reading;
}

/** Gives `fallback` if the tree fills up on the way. */
export function unlessFull<Result>(work: () => Result, fallback: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof TreeFull) return fallback();
    throw error;
  }
}
