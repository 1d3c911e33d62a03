import { z } from 'zod';
import type { Actor } from '../base/actor.js';
import { Cursors, type Paging } from '../base/cursor.js';
import { limitExceeded } from '../base/fault.js';
import { compareText } from '../base/lists.js';
import { escapeHtml } from '../base/text.js';
import type { IdReader } from '../ids/id-reader.js';
import type { PageCache } from '../pages/page-cache.js';
import type { Visibility } from '../pages/visibility.js';
import type { Settings } from '../settings/settings.js';
import type { IndexReader } from './index-reader.js';
import { forEachShared, intersect, type PageSet } from './page-sets.js';
import { foldCase, tokenize } from './tokenizer.js';

export interface Hit {
  readonly id: string;
  readonly title: string;
  readonly score: number;
  readonly snippet: string;
  readonly revision: number;
}

type Position = Pick<Hit, 'id' | 'score'>;
const bestFirst = (a: Position, b: Position): number => b.score - a.score || compareText(a.id, b.id);
const SNIPPET_REACH = 80;

export class Search {
  constructor(
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
    private readonly pages: PageCache,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  /** The readable pages that have every word, those with the most occurrences first. */
  async ranked(
    actor: Actor,
    query: string,
    { limit, cursor, namespace }: Paging & { readonly namespace: string },
  ): Promise<{ total: number; hits: Hit[]; next?: string }> {
    const words = tokenize(query);
    const { maxQueryTerms } = this.settings;
    if (words.length > maxQueryTerms)
      throw limitExceeded('the query has too many terms', 'maxQueryTerms', maxQueryTerms);
    const cursors = new Cursors(`search ${query}`, z.object({ score: z.number(), id: z.string() }));
    const after = cursors.decode(cursor);

    const { state, readable } = await this.visibility.of(actor);
    const pages = new Map(readable.within(this.ids.clean(namespace)).map(({ item }) => [item.key, item]));
    const postings = [...(await this.index.postings(state, words)).values()];
    const searched: PageSet = words.length > 0 ? readable.keys : new Int32Array();
    const keys = postings.reduce((set, each) => intersect(set, each.pages), searched);
    const scores = Array.from(keys, () => 0);
    for (const each of postings) {
      forEachShared(
        keys,
        each.pages,
        (hit, at) => (scores[hit] = (scores[hit] ?? 0) + (each.counts[at] ?? 0)),
      );
    }
    const all = scores.flatMap((score, hit) => {
      const page = pages.get(keys[hit] ?? 0);
      return page ? { id: page.id, title: page.title || page.id, score, revision: page.revision } : [];
    });

    const rest = all.sort(bestFirst).filter((hit) => !after || bestFirst(hit, after) > 0);
    const { items, next } = cursors.page(rest, limit, ({ score, id }) => ({ score, id }));
    const texts = await this.pages.getMany(items.map((hit) => hit.id));
    const hits = items.map((hit, at) => ({ ...hit, snippet: around(texts[at]?.text ?? '', words[0] ?? '') }));
    return { total: all.length, hits, next };
  }
}

function around(text: string, word: string): string {
  const at = Math.max(foldCase(text).indexOf(word), 0);
  return escapeHtml(text.slice(Math.max(at - SNIPPET_REACH, 0), at + SNIPPET_REACH).toWellFormed());
}
