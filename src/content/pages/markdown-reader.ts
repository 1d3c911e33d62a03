import type { Log } from '../../foundation/base/log.js';
import { runPaced, type Steps } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { unpackNodes } from '../markup/markdown/packing.js';
import { type MarkdownRules, TooMuchWork } from '../markup/markdown/reading.js';
import type { Markup } from '../markup/markup.js';
import type { Document, Node } from '../markup/nodes.js';
import { withPlainLineEnds } from '../markup/offsets.js';
import { BUILT_IN_RULES } from '../markup/rules/index.js';
import { MarkdownLane } from './markdown-lane.js';

/** What may be parsed on the event loop. It takes a few milliseconds at worst. */
const SHORT_TEXT = 32 * 1024;
const LITTLE_WORK = 5000;
const HUGE_TEXT = 256 * 1024;

/**
 * Parses Markdown. The library cannot pause, so whatever is more than a little work goes to a thread. Huge texts
 * have one of their own, where they hold up only each other.
 */
export class MarkdownReader {
  private readonly lanes = { long: new MarkdownLane(), huge: new MarkdownLane() };
  private library: ReturnType<typeof loadLibrary> | undefined;

  constructor(
    private readonly markup: Markup,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  async parse(text: string, caller: string): Promise<Document> {
    const { readMarkdown, documentOf } = await (this.library ??= loadLibrary());
    const [plain, rules] = [withPlainLineEnds(text), this.rules()];
    const blocks =
      (plain.length <= SHORT_TEXT &&
        (await runPaced(ifLittleWork(() => readMarkdown(plain, rules, LITTLE_WORK))))) ||
      (await this.onThread(plain, rules, caller));
    return runPaced(documentOf(blocks, text, this.markup, this.settings));
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.lanes).map((lane) => lane.close()));
  }

  private async onThread(text: string, rules: MarkdownRules, caller: string): Promise<Node[]> {
    const packets = await this.lanes[text.length > HUGE_TEXT ? 'huge' : 'long'].parse(text, rules, caller);
    if (packets) return runPaced(unpackNodes(packets));
    this.log.warn({ length: text.length }, 'a Markdown text took too much memory, and is shown as it is');
    return [{ type: 'code', kind: 'indented', language: '', filename: '', text, start: 0, end: text.length }];
  }

  private rules(): MarkdownRules {
    const { foldAccents, slashSeparates, mediaExtensions, maxNesting, maxMarkupNodes, maxMetaValues } =
      this.settings;
    const openers = this.markup.rules
      .filter((rule) => !BUILT_IN_RULES.includes(rule))
      .map(({ opener }) => opener);
    return {
      foldAccents,
      slashSeparates,
      mediaExtensions,
      maxNesting,
      maxMarkupNodes,
      maxMetaValues,
      openers,
    };
  }
}

async function loadLibrary(): Promise<
  typeof import('../markup/markdown/read.js') & typeof import('../markup/markdown/document.js')
> {
  return {
    ...(await import('../markup/markdown/read.js')),
    ...(await import('../markup/markdown/document.js')),
  };
}

/** As one step, so that its time counts against what all paced work may take. */
function* ifLittleWork(read: () => Node[]): Steps<Node[] | undefined> {
  yield;
  try {
    return read();
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}
