import { callerOf, requireScope, type Actor } from '../../foundation/base/actor.js';
import { Fault, limitExceeded, quote } from '../../foundation/base/fault.js';
import type { Source } from '../../foundation/base/syntax.js';
import { toNfc } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Span } from '../markup/nodes.js';
import { sectionSpans, type SectionSpan } from '../markup/section-spans.js';
import { anchorOf } from '../markup/sections.js';
import { checkedSize, trimBlanks } from '../pages/page.js';
import { sourceOf, type Pages } from '../pages/pages.js';
import type { Trees } from '../pages/trees.js';
import type { EditNote, Editor, Saved } from './editor.js';
import { withLineFeeds } from './rebase.js';
import { headingsOf, spliceSection } from './section-splice.js';

const MOST_NAMED = 30;

interface PartEdit extends EditNote {
  /** The revision in which to look for the part. Later changes are merged. */
  readonly baseRev?: number | undefined;
}

/** Reads and changes a part of a page: a section, or a piece of text. */
export class PartEditor {
  constructor(
    private readonly pages: Pages,
    private readonly editor: Editor,
    private readonly trees: Trees,
    private readonly settings: Settings,
  ) {}

  async section(
    actor: Actor,
    rawId: string,
    anchor: string,
  ): Promise<{ text: string; revision: number; start: number }> {
    const version = await this.pages.existing(actor, rawId);
    const { start, end } = await this.spanOf(actor, sourceOf(version), anchor);
    return { text: version.text.slice(start, end), revision: version.revision, start };
  }

  /** The page with `text` in place of a section, and where that text then is. Nothing is saved. */
  async withSection(
    actor: Actor,
    id: string,
    anchor: string,
    text: string,
    revision = 0,
  ): Promise<Source & { only: Span }> {
    const source = sourceOf(await this.pages.existing(actor, id, revision));
    const { start, end } = await this.spanOf(actor, source, anchor);
    const own = `${withLineFeeds(text)}\n\n`;
    const whole = source.text.slice(0, start) + own + source.text.slice(end);
    return { text: whole, syntax: source.syntax, only: { start, end: start + own.length } };
  }

  /** `text` takes the place of the heading too. Blank text removes the section. */
  putSection(actor: Actor, id: string, anchor: string, text: string, edit: PartEdit): Promise<Saved> {
    return this.change(actor, id, edit, async (source) => {
      const span = await this.spanOf(actor, source, anchor);
      const own = trimBlanks(text) === '' ? '' : withLineFeeds(text);
      return spliceSection(source.text, span, own, (joined) => {
        if (joined !== source.text) checkedSize(joined, this.settings);
        return this.trees.readAsWritten({ ...source, text: joined }, headingsOf, callerOf(actor));
      });
    });
  }

  /** Neither text is a pattern. */
  replace(
    actor: Actor,
    id: string,
    find: string,
    replacement: string,
    edit: PartEdit & { readonly all: boolean },
  ): Promise<Saved> {
    if (find === '') throw new Fault('invalidParams', 'the text to find is empty');
    return this.change(actor, id, edit, ({ text }) => {
      const given = withLineFeeds(find);
      const needle = [given, toNfc(given), given.normalize('NFD')].find((form) => text.includes(form));
      if (needle === undefined)
        throw new Fault('partMissing', `${quote(find)} is not in its source; read the page again`);
      const pieces = text.split(needle);
      const isRepeated = text.includes(needle, text.indexOf(needle) + 1);
      if (isRepeated && !edit.all) {
        const advice = 'give more of the text around it, or set the option "all"';
        throw new Fault(
          'partAmbiguous',
          `${quote(find)} occurs ${Math.max(pieces.length - 1, 2)} times; ${advice}`,
        );
      }
      const { maxPageBytes } = this.settings;
      const own = withLineFeeds(replacement);
      if (own.length * (pieces.length - 1) > maxPageBytes)
        throw limitExceeded('the page would grow too large', 'maxPageBytes', maxPageBytes);
      return pieces.join(own);
    });
  }

  private change(
    actor: Actor,
    id: string,
    { baseRev, ...note }: PartEdit,
    apply: (source: Source) => string | Promise<string>,
  ): Promise<Saved> {
    // Whether a part is found tells what the page says.
    requireScope(actor, 'read');
    return this.editor.change(actor, { id, baseRev, apply }, note);
  }

  /** By its anchor, or failing that by its heading. The empty anchor is what stands before the first. */
  private async spanOf(actor: Actor, source: Source, given: string): Promise<Span> {
    const { text } = source;
    const spans = await this.trees.readAsWritten(source, (tree) => sectionSpans(tree, text), callerOf(actor));
    const wanted = trimBlanks(given).replace(/^#/, '');
    const lead = { start: 0, end: spans[0]?.start ?? text.length };
    if (wanted === '' && text.slice(0, lead.end).trim() !== '') return lead;
    const exact =
      spans.find(({ anchor }) => anchor === wanted) ?? spans.find(({ alias }) => alias === wanted);
    if (exact) return exact;

    const meant = /[\p{L}\p{N}]/u.test(wanted) ? anchorOf(wanted, this.settings) : '';
    const alike = spans.filter(
      ({ title, anchor }) => anchor === meant || anchorOf(title, this.settings) === meant,
    );
    if (alike.length > 1)
      throw new Fault('partAmbiguous', `several sections are called ${quote(given)}; ${choiceOf(alike)}`);
    if (!alike[0]) throw new Fault('partMissing', `no section is called ${quote(given)}; ${choiceOf(spans)}`);
    return alike[0];
  }
}

function choiceOf(spans: readonly SectionSpan[]): string {
  if (spans.length === 0) return 'the page has no headings';
  const anchors = spans.slice(0, MOST_NAMED).map(({ anchor }) => quote(anchor));
  return `give one of the anchors ${anchors.join(', ')}${spans.length > MOST_NAMED ? ', …' : ''}`;
}
