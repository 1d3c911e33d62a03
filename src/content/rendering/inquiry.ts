import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../../foundation/base/actor.js';
import type {
  ListedFile,
  ListedPage,
  ListedTag,
  NamespaceContents,
  PageQuery,
  QueryResult,
} from '../markup/page-reader.js';
import type { Page } from '../pages/page.js';
import { problemWith } from '../search/conditions.js';
import type { Allowance } from './allowance.js';
import { DependencyRecorder, type Lookup } from './dependencies.js';
import type { Existing, LinkTargets, Mentions } from './link-targets.js';
import type { OtherPages } from './other-pages.js';

// A lookup in the index may read many rows, however few it gives.
const INDEX_LOOKUP_COST = 10;
const QUERY_COST = 100;
const MS_PER_ITERATION = 5;

/** Identifies a page's text without holding it. */
const stateOf = (page: Page | undefined): unknown =>
  page && [page.key, page.stamp, page.revision, page.title];

const loginOf = ({ user }: Actor): Promise<string> => Promise.resolve(user?.login ?? '');

/** All that one rendering reads from the rest of the wiki. It keeps to the allowance, and records each lookup. */
export class Inquiry {
  readonly recorder = new DependencyRecorder();
  private readonly answers = new Map<string, unknown>();
  private yieldedAt = performance.now();

  constructor(
    private readonly actor: Actor,
    private readonly others: OtherPages,
    private readonly targets: LinkTargets,
    private readonly allowance: Allowance,
  ) {}

  /** Lets other calls in. Answers that come from memory never would. */
  async yieldIfDue(): Promise<void> {
    if (performance.now() - this.yieldedAt < MS_PER_ITERATION) return;
    await setImmediate();
    this.yieldedAt = performance.now();
  }

  async login(): Promise<string> {
    const login = await loginOf(this.actor);
    this.recorder.record('login', loginOf, login);
    return login;
  }

  async linkTargets(mentions: Mentions): Promise<Existing> {
    const { targets } = this;
    const lookup = (actor: Actor): Promise<Existing> => targets.existing(actor, mentions);
    const existing = await lookup(this.actor);
    this.recorder.record(JSON.stringify(['links', mentions]), lookup, existing);
    return existing;
  }

  async page(id: string): Promise<Page | undefined> {
    const { others } = this;
    if (!this.allowance.spend('lookups')) return undefined;
    const page = await others.page(this.actor, id);
    const lookup: Lookup = async (actor) => stateOf(await others.page(actor, id));
    this.recorder.record(JSON.stringify(['page', id]), lookup, stateOf(page));
    return page;
  }

  find(id: string): Promise<ListedPage | undefined> {
    const { others } = this;
    return this.ask(['find', id], 1, (actor) => others.find(actor, id));
  }

  async contentsOf(namespace: string): Promise<NamespaceContents> {
    const { others, allowance } = this;
    const all = await this.askForList(['contents', namespace], 1, (actor) =>
      others.contentsOf(actor, namespace),
    );
    return { namespaces: allowance.take(all?.namespaces ?? []), pages: allowance.take(all?.pages ?? []) };
  }

  async backlinks(id: string): Promise<readonly ListedPage[]> {
    const { others } = this;
    const all = await this.askForList(['backlinks', id], INDEX_LOOKUP_COST, (actor) =>
      others.backlinks(actor, id),
    );
    return this.allowance.take(all ?? []);
  }

  async pagesWith(key: string, value: string): Promise<readonly ListedPage[]> {
    const { others } = this;
    const all = await this.askForList(['with', key, value], INDEX_LOOKUP_COST, (actor) =>
      others.pagesWith(actor, key, value),
    );
    return this.allowance.take(all ?? []);
  }

  async valuesOf(key: string, ids: readonly string[]): Promise<readonly (readonly string[])[]> {
    const { others } = this;
    const values = await this.ask(['values', key, ids], INDEX_LOOKUP_COST, (actor) =>
      others.valuesOf(actor, key, ids),
    );
    return values ?? ids.map(() => []);
  }

  async query(given: PageQuery): Promise<QueryResult> {
    const problem = given.anyOf.flat().map(problemWith).find(Boolean);
    if (problem) return { problem, total: 0, rows: [] };
    // A copy, since a part of a page's text would keep all of it in the cache.
    const [{ others }, query] = [this, structuredClone(given)];
    const all = await this.askForList(['query', query], QUERY_COST, (actor) => others.query(actor, query));
    return { total: all?.total ?? 0, rows: this.allowance.take(all?.rows ?? []) };
  }

  async tags(): Promise<readonly ListedTag[]> {
    const { others } = this;
    return this.allowance.take(
      (await this.askForList(['tags'], INDEX_LOOKUP_COST, (actor) => others.tags(actor))) ?? [],
    );
  }

  async filesIn(namespace: string, depth: number): Promise<readonly ListedFile[]> {
    const { others } = this;
    const all = await this.askForList(['files', namespace, depth], QUERY_COST, (actor) =>
      others.filesIn(actor, namespace, depth),
    );
    return this.allowance.take(all ?? []);
  }

  private async askForList<Answer>(
    name: readonly unknown[],
    cost: number,
    lookup: Lookup<Answer>,
  ): Promise<Answer | undefined> {
    return this.allowance.spend('listed', 0) ? this.ask(name, cost, lookup) : undefined;
  }

  /** A repeat costs nothing. Undefined past the limit. */
  private async ask<Answer>(
    parts: readonly unknown[],
    cost: number,
    lookup: Lookup<Answer>,
  ): Promise<Answer | undefined> {
    await this.yieldIfDue();
    const name = JSON.stringify(parts);
    if (!this.answers.has(name) && this.allowance.spend('lookups', cost)) {
      const answer = await lookup(this.actor);
      this.recorder.record(name, lookup, answer);
      this.answers.set(name, answer);
    }
    return this.answers.get(name) as Answer | undefined;
  }
}
