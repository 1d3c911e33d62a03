import { Gate } from '../../foundation/base/gate.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { Markup } from '../markup/markup.js';
import type { Document } from '../markup/nodes.js';

const LARGE_TEXT = 256 * 1024;

/** Parses pages without holding up other calls, or letting many large trees exist at once. */
export class Trees {
  private readonly largeTexts = new Gate('large pages', 1, 16);

  constructor(
    readonly markup: Markup,
    private readonly events: EventBus,
  ) {}

  /** The tree as readers see it, after plugins have had their say on the text. */
  async use<Result>(
    id: string,
    given: string,
    work: (tree: Document) => Result | Promise<Result>,
  ): Promise<Result> {
    const { text } = await this.events.filter('PARSER_WIKITEXT_PREPROCESS', { id, text: given });
    return this.useAsWritten(text, work);
  }

  /** A tree whose offsets are sure to hold for `text`. */
  useAsWritten<Result>(text: string, work: (tree: Document) => Result | Promise<Result>): Promise<Result> {
    const run = async (): Promise<Result> => work(await runPaced(this.markup.parse(text)));
    return text.length > LARGE_TEXT ? this.largeTexts.run(run) : run();
  }
}
