import type { Actor } from '../../foundation/base/actor.js';
import type { Collation, Titled } from '../../foundation/base/collation.js';
import { compareText } from '../../foundation/base/lists.js';
import { forEachInSteps, runPaced, sortedInSteps, type Steps } from '../../foundation/base/steps.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { Visibility } from '../pages/visibility.js';
import { TAG_LINKS } from './analysis/index-entry.js';
import type { MemoryIndex } from './segments/memory-index.js';
import type { IndexReader } from './index-reader.js';
import { nameIn, tagPageMeant, tagPageOf, TAGS, tagsIn } from './analysis/tag-ids.js';
import { matchingValues, pagesWith } from './values.js';

export interface Tag extends Titled {
  /** That of the page to which it links. */
  readonly id: string;
  /** Its commonest spelling. */
  readonly title: string;
  readonly count: number;
}

/** Tags, as far as the pages that an actor may read have them. Lists are by title. */
export class Tags {
  private readonly latest = new WeakMap<ReadablePages, { moment: string; tags: readonly Tag[] }>();

  constructor(
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
    private readonly ids: IdReader,
    private readonly collation: Collation,
  ) {}

  async all(actor: Actor): Promise<readonly Tag[]> {
    const { readable, state } = await this.visibility.listed(actor);
    const known = this.latest.get(readable);
    const moment = `${state.indexEpoch} ${readable.serial}`;
    if (known?.moment === moment) return known.tags;
    const tags = await runPaced(this.count(await this.index.current(), readable));
    this.latest.set(readable, { moment, tags });
    return tags;
  }

  /** `tag` is a name in any spelling, or the id of its page. `name` is as the first page spells it. */
  async pagesWith(actor: Actor, tag: string): Promise<{ name: string; pages: Titled[] }> {
    const { readable } = await this.visibility.listed(actor);
    const id = tagPageMeant(this.ids.page(tag), this.ids.rules);
    const pages = readable.pagesOf(pagesWith(await this.index.current(), TAG_LINKS, id));
    const [meta = {}] = (await this.index.metadata(pages.slice(0, 1).map(({ key }) => key))).values();
    const name = tagsIn(meta).find((each) => tagPageOf(each, this.ids.rules) === id);
    const titled = pages.map((page) => ({ id: page.id, title: page.title || page.id }));
    return { name: name ?? nameIn(id), pages: await runPaced(sortedInSteps(titled, this.collation.byTitle)) };
  }

  private *count(index: MemoryIndex, readable: ReadablePages): Steps<Tag[]> {
    const byName = yield* matchingValues(index, readable.bytes, TAGS);
    const byId = new Map<string, { name: string; pages: Set<number> }>();
    const commonestFirst = [...byName].sort(
      ([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b),
    );
    yield* forEachInSteps(commonestFirst, ([name, keys]) => {
      const id = tagPageOf(name, this.ids.rules);
      const tag = byId.get(id) ?? { name, pages: new Set() };
      for (const key of keys) tag.pages.add(key);
      if (id) byId.set(id, tag);
    });
    const tags = Array.from(byId, ([id, { name, pages }]) => ({ id, title: name, count: pages.size }));
    return yield* sortedInSteps(tags, this.collation.byTitle);
  }
}
