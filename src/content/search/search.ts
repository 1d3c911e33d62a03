import type { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { type CacheBudget } from '../../foundation/base/cache-budget.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { View, Visibility } from '../pages/visibility.js';
import { Finder, type FinderParts } from './finder.js';
import { HitList, type ScoredPage } from './hit-list.js';
import { Passages } from './ranking/passages.js';
import { SourceSnippets } from './snippets.js';

export interface Hit extends ScoredPage {
  readonly snippet: string;
  /** That of the snippet's section. Only `ranked` gives it. */
  readonly anchor?: string;
}

export interface Answer {
  readonly total: number;
  readonly hits: readonly Hit[];
  readonly next?: string | undefined;
  /** A query that finds something, if this one finds nothing when it is taken strictly. */
  readonly suggestion?: string | undefined;
}

interface SearchParts extends FinderParts {
  readonly visibility: Visibility;
  readonly events: EventBus;
  readonly caches: CacheBudget;
}

const BYTES_PER_HIT = 64;
const SNIPPETS_IN_DOKUWIKI = 15;
const position = z.object({ score: z.number(), id: z.string() });

/** Full-text search over the pages that an actor may read. */
export class Search {
  private readonly answers: LRUCache<string, Answer>;
  private answersEpoch = 0;
  private readonly finder: Finder;

  constructor(private readonly parts: SearchParts) {
    this.finder = new Finder(parts);
    const bytesOf = ({ hits }: Answer, key: string): number =>
      hits.reduce(
        (size, { snippet, anchor = '' }) => size + BYTES_PER_HIT + snippet.length + anchor.length,
        2 * key.length + BYTES_PER_HIT,
      );
    this.answers = parts.caches.cache('hits', bytesOf);
  }

  /** One page of hits, best first. */
  async ranked(
    actor: Actor,
    query: string,
    {
      limit,
      cursor,
      namespace,
      forgiving = false,
    }: Paging & { readonly namespace: string; readonly forgiving?: boolean },
  ): Promise<Answer> {
    const cursors = new Cursors(`${forgiving ? 'forgiving ' : ''}search ${query}`, position);
    const after = cursors.decode(cursor);
    return this.cached(actor, [query, namespace, limit, cursor, forgiving], async (view) => {
      const found = await this.withEvent(actor, view, query, (text) =>
        this.finder.ranked(view, text, namespace, forgiving),
      );
      const { hits, suggestion, passages = new Passages(this.parts, []) } = found;
      const { items, next } = cursors.page(hits.best(limit + 1, after), limit, ({ item, score }) => ({
        score,
        id: item.id,
      }));
      const best = await passages.best(items.map(({ item }) => item));
      const shown = items.map((hit, at) => ({
        ...hit,
        snippet: best[at]?.snippet ?? '',
        anchor: best[at]?.anchor ?? '',
      }));
      return { total: hits.total, hits: shown, next, suggestion };
    });
  }

  /** Every hit, as DokuWiki scores and excerpts them. */
  async all(actor: Actor, query: string): Promise<readonly Hit[]> {
    const answer = await this.cached(actor, [query], async (view) => {
      const { hits, wanted = [] } = await this.withEvent(actor, view, query, (text) =>
        this.finder.counted(view, text),
      );
      const [best, snippets] = [hits.best(), new SourceSnippets(wanted)];
      const pages = await this.parts.pages.getMany(
        best.slice(0, SNIPPETS_IN_DOKUWIKI).map(({ item }) => item.id),
      );
      const shown = best.map(({ item, level, score }, at) => {
        const page = pages[at];
        return { item, level, score, snippet: page ? snippets.of(page.text) : '' };
      });
      return { total: hits.total, hits: shown };
    });
    return answer.hits;
  }

  /** An answer holds until the index or the set of readable pages changes. */
  private async cached(
    actor: Actor,
    question: readonly unknown[],
    search: (view: View) => Promise<Answer>,
  ): Promise<Answer> {
    const view = await this.parts.visibility.listed(actor);
    if (this.parts.events.has('SEARCH_QUERY_FULLPAGE')) return search(view);
    if (view.state.indexEpoch !== this.answersEpoch) this.answers.clear();
    this.answersEpoch = view.state.indexEpoch;
    const key = JSON.stringify([view.state.indexEpoch, view.readable.serial, ...question]);
    let answer = this.answers.get(key);
    if (!answer) this.answers.set(key, (answer = await search(view)));
    return answer;
  }

  /** A handler may change the query or the hits, or find them itself. */
  private async withEvent<Found extends { readonly hits: HitList }>(
    actor: Actor,
    view: View,
    given: string,
    find: (query: string) => Promise<Found>,
  ): Promise<Partial<Found> & { readonly hits: HitList }> {
    const { events } = this.parts;
    if (!events.has('SEARCH_QUERY_FULLPAGE')) return find(given);
    let found: Partial<Found> = {};
    const matches = await events.createAndTrigger(
      'SEARCH_QUERY_FULLPAGE',
      { actor, query: given },
      async ({ query }) => {
        const { hits } = (found = await find(query));
        return hits.best().map(({ item, score }) => ({ id: item.id, score }));
      },
    );
    return { ...found, hits: HitList.of(view.readable, matches ?? []) };
  }
}
