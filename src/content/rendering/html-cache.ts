import type { LRUCache } from 'lru-cache';
import type { Actor } from '../../foundation/base/actor.js';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import type { WikiState } from '../../foundation/db/state.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Access } from '../../identity/access/access.js';
import type { Existing, LinkTargets, Lookup, Mentions } from './link-targets.js';
import type { Questions } from './questions.js';
import { RenderedStore, type Rendered } from './rendered-store.js';

/** All that one HTML of a page took from the rest of the wiki. */
export interface Sources {
  readonly questions: Questions;
  readonly mentions: Mentions;
  found: Lookup;
  /** From before that was read. */
  linkEpoch: number;
}

interface Variant {
  readonly serial: number;
  readonly sources: Sources;
  /** For each set of rights, when its answers were last found to be the same. */
  readonly confirmed: WeakMap<object, string>;
}

const BYTES_PER_MENTION = 100;
const BYTES_PER_VARIANT = 1000;
// Readers with other rights may get other includes and lists.
const VARIANTS_PER_PAGE = 8;

/** Keeps HTML for as long as its links, includes and lists would look the same to the reader who asks. */
export class HtmlCache {
  private readonly variants: LRUCache<string, readonly Variant[]>;
  private readonly rendered: RenderedStore;
  private made = 0;

  constructor(
    private readonly targets: LinkTargets,
    private readonly freshness: Freshness,
    private readonly access: Access,
    caches: CacheBudget,
  ) {
    const sizeOf = ({ mentions, questions }: Sources): number =>
      BYTES_PER_VARIANT +
      (mentions.pages.length + mentions.media.length) * BYTES_PER_MENTION +
      questions.bytes;
    this.variants = caches.cache('linkTargets', (variants) =>
      variants.reduce((sum, { sources }) => sum + sizeOf(sources), 0),
    );
    this.rendered = new RenderedStore(caches);
    freshness.onPurge(() => {
      this.variants.clear();
      this.rendered.clear();
    });
  }

  async get(actor: Actor, key: string): Promise<Rendered | undefined> {
    const state = await this.freshness.latest();
    const variant = await this.variantFor(actor, this.variants.get(key) ?? [], state);
    if (!variant) return undefined;
    const { sources, serial } = variant;
    if (sources.linkEpoch !== state.linkEpoch || sources.found.mustRecheckFiles)
      Object.assign(sources, {
        found: await this.targets.lookUp(sources.mentions, sources.found),
        linkEpoch: state.linkEpoch,
      });
    return this.rendered.get(`${serial} ${(await this.targets.visible(actor, sources.found.existing)).key}`);
  }

  /** `visible` is the part of `sources.found.existing` that this HTML shows as existing. */
  set(key: string, sources: Sources, visible: Existing, rendered: Rendered): void {
    const known = this.variants.get(key) ?? [];
    const same = known.find((each) => each.sources.questions.equals(sources.questions));
    const variant = same ?? { serial: ++this.made, sources, confirmed: new WeakMap() };
    if (!same) this.variants.set(key, [variant, ...known].slice(0, VARIANTS_PER_PAGE));
    this.rendered.set(`${variant.serial} ${visible.key}`, rendered);
  }

  private async variantFor(
    actor: Actor,
    variants: readonly Variant[],
    state: WikiState,
  ): Promise<Variant | undefined> {
    const [first] = variants;
    if (!first || first.sources.questions.isEmpty) return first;
    const rights = await this.access.cacheKey(actor);
    const moment = `${state.lastChange} ${state.indexEpoch} ${state.linkEpoch}`;
    // Administrators share one set of rights, so the login counts too.
    const isConfirmed = ({ confirmed, sources }: Variant): boolean =>
      rights !== undefined && confirmed.get(rights) === moment && sources.questions.suitsLogin(actor);
    const known = variants.find(isConfirmed);
    if (known) return known;
    for (const variant of variants) {
      if (!(await variant.sources.questions.haveSameAnswers(actor))) continue;
      if (rights) variant.confirmed.set(rights, moment);
      return variant;
    }
    return undefined;
  }
}
