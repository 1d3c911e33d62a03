import type { Steps } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Document } from './nodes.js';
import { shiftOffsets, type Gap } from './offsets.js';
import { inParagraphs } from './paragraphs.js';
import { TextParser } from './parser.js';
import { BUILT_IN_RULES } from './rules/index.js';
import type { MarkupRule } from './rule.js';
import { inSections } from './sections.js';

// Imported pages still have their byte-order mark and CRLF, which the rules should not see.
const UNSEEN = /^\uFEFF|\r(?=\n)/g;

/** One wiki's markup: an ordered table of named rules. */
export class Markup {
  private table = BUILT_IN_RULES;

  constructor(private readonly settings: Settings) {}

  get rules(): readonly MarkupRule[] {
    return this.table;
  }

  /** Where two openers start at one offset, the earlier rule is asked first. A new one goes first of all. */
  add(rule: MarkupRule, { after }: { readonly after?: string } = {}): void {
    const names = this.table.map(({ name }) => name);
    if (names.includes(rule.name)) throw new Error(`The markup rule ${rule.name} is already defined`);
    if (after && !names.includes(after)) throw new Error(`There is no markup rule ${after}`);
    this.table = this.table.toSpliced(after ? names.indexOf(after) + 1 : 0, 0, rule);
  }

  /** Never fails: what is not markup is text. */
  *parse(text: string): Steps<Document> {
    const { maxNesting, maxMarkupNodes } = this.settings;
    const plain = text.replace(UNSEEN, '').replaceAll('\r', '\n');
    const { children } = yield* new TextParser(plain, this.table, maxNesting, {
      nodesLeft: maxMarkupNodes,
      counters: new Map(),
    }).content({
      reach: 'page',
    });
    const sections = yield* inSections(inParagraphs(children), this.settings);
    const document: Document = { type: 'document', children: sections, start: 0, end: text.length };
    if (plain.length !== text.length) yield* shiftOffsets(sections, gapsIn(text));
    return document;
  }
}

function gapsIn(text: string): Gap[] {
  return Array.from(text.matchAll(UNSEEN), ({ 0: unseen, index }, earlier) => {
    // A node that ends at a line's end ends before its CR.
    return { from: index - earlier + Number(unseen === '\r'), shift: earlier + 1 };
  });
}
