import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../../foundation/base/actor.js';
import type { ListedPage, NamespaceContents } from '../markup/page-reader.js';
import type { Page } from '../pages/page.js';
import type { Allowance } from './allowance.js';
import { type OtherPages } from './other-pages.js';
import { Questions, type Ask } from './questions.js';

// A lookup in the index may read many rows, however few it gives.
const INDEX_LOOKUP_COST = 10;
const MS_PER_TURN = 5;

const stateOf = (page: Page | undefined): unknown =>
  page && [page.key, page.stamp, page.revision, page.title];

/** Asks about other pages for one rendering, within its allowance, and notes each question for the cache. */
export class Inquiry {
  readonly questions = new Questions();
  private readonly answers = new Map<string, unknown>();
  private restedAt = performance.now();

  constructor(
    private readonly actor: Actor,
    private readonly others: OtherPages,
    private readonly allowance: Allowance,
  ) {}

  /** Lets other calls in. Answers that come from memory never would. */
  async rest(): Promise<void> {
    if (performance.now() - this.restedAt < MS_PER_TURN) return;
    await setImmediate();
    this.restedAt = performance.now();
  }

  login(): Promise<string> {
    return Promise.resolve(this.questions.askLogin(this.actor));
  }

  async page(id: string): Promise<Page | undefined> {
    const { others } = this;
    if (!this.allowance.spend('questions')) return undefined;
    return this.questions.ask(
      this.actor,
      JSON.stringify(['page', id]),
      (actor) => others.page(actor, id),
      stateOf,
    );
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

  private async askForList<Answer>(
    name: readonly unknown[],
    cost: number,
    ask: Ask<Answer>,
  ): Promise<Answer | undefined> {
    return this.allowance.spend('listed', 0) ? this.ask(name, cost, ask) : undefined;
  }

  /** A repeat costs nothing. Undefined past the limit. */
  private async ask<Answer>(
    parts: readonly unknown[],
    cost: number,
    ask: Ask<Answer>,
  ): Promise<Answer | undefined> {
    await this.rest();
    const name = JSON.stringify(parts);
    if (!this.answers.has(name) && this.allowance.spend('questions', cost))
      this.answers.set(name, await this.questions.ask(this.actor, name, ask));
    return this.answers.get(name) as Answer | undefined;
  }
}
