import type { Actor } from '../../foundation/base/actor.js';
import { compareText } from '../../foundation/base/lists.js';
import { forEachInSteps, runPaced, sortedInSteps } from '../../foundation/base/steps.js';
import type { Database } from '../../foundation/db/database.js';
import { isWithin } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { linkedFiles } from '../media/moved-files.js';
import type { Visibility } from '../pages/visibility.js';
import { NAMESPACE_LINKS } from '../search/analysis/index-entry.js';
import type { IndexReader } from '../search/index-reader.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import { matchingValues } from '../search/values.js';

export const REPORT_KINDS = ['wanted', 'orphans', 'unusedMedia'] as const;

export interface ReportItem {
  readonly id: string;
  readonly title?: string;
  readonly size?: number;
  readonly count?: number;
  readonly linkedFrom?: string[];
}

interface ReportParts {
  readonly database: Database;
  readonly index: IndexReader;
  readonly metadata: MetadataIndex;
  readonly visibility: Visibility;
  readonly fileVisibility: Visibility;
  readonly access: Access;
  readonly settings: Settings;
}

const MOST_LINKING = 5;

/** What needs tidying, in id order. Only the links on pages that the actor may read count. */
export class Reports {
  constructor(private readonly parts: ReportParts) {}

  /** The pages that are linked to, and are missing. Whether one is that the actor may not read is not theirs to know. */
  async wanted(actor: Actor, namespace: string): Promise<ReportItem[]> {
    const { visibility, access } = this.parts;
    const { readable } = await visibility.of(actor);
    const missing: { id: string; keys: number[] }[] = [];
    await runPaced(
      forEachInSteps(
        await this.links(actor),
        ([id, keys]) => isWithin(id, namespace) && !readable.byId(id) && missing.push({ id, keys }),
      ),
    );
    const items: ReportItem[] = [];
    await runPaced(
      forEachInSteps(await access.readable(actor, 'page', missing), ({ item: { id, keys } }) => {
        const linking = readable.idsOf(keys);
        items.push({ id, count: linking.length, linkedFrom: linking.slice(0, MOST_LINKING) });
      }),
    );
    return runPaced(sortedInSteps(items, (a, b) => compareText(a.id, b.id)));
  }

  /** The pages to which no other links. The wiki's start page needs no link. */
  async orphans(actor: Actor, namespace: string): Promise<ReportItem[]> {
    const { visibility, settings } = this.parts;
    const links = await this.links(actor);
    return (await visibility.listed(actor)).readable
      .within(namespace)
      .filter(
        ({ item: { id, key } }) =>
          id !== settings.startPage && !links.get(id)?.some((other) => other !== key),
      )
      .map(({ item: { id, title } }) => ({ id, title: title || id }));
  }

  async unusedMedia(actor: Actor, namespace: string): Promise<ReportItem[]> {
    const { database, fileVisibility } = this.parts;
    const { readable } = await fileVisibility.of(actor);
    const used = new Set((await this.valuesOf(actor, 'media')).keys());
    // A file that has moved still shows where its old id is used.
    const { files } = await linkedFiles(
      database.reader,
      [...used].filter((id) => !readable.byId(id)),
    );
    for (const { id } of files.values()) used.add(id);
    return readable.within(namespace).flatMap(({ item: { id, size } }) => (used.has(id) ? [] : { id, size }));
  }

  /** The keys of the linking pages, by the id that their links lead to. */
  private async links(actor: Actor): Promise<Map<string, number[]>> {
    const { visibility, metadata, settings } = this.parts;
    const { readable } = await visibility.of(actor);
    const [links, toNamespaces] = [
      await this.valuesOf(actor, 'links'),
      await this.valuesOf(actor, NAMESPACE_LINKS),
    ];
    const redirect = (from: string, to: string, keys: readonly number[]): void => {
      const moved = new Set(keys);
      const rest = links.get(from)?.filter((key) => !moved.has(key)) ?? [];
      if (rest.length > 0) links.set(from, rest);
      else links.delete(from);
      links.set(to, [...(links.get(to) ?? []), ...keys]);
    };
    // The index has a link to `namespace:` as one to its start page, though it may lead to another.
    for (const [namespace, keys] of toNamespaces)
      redirect(
        `${namespace}:${settings.startPage}`,
        readable.startOf(namespace, settings.startPage)?.id ?? `${namespace}:${settings.startPage}`,
        keys,
      );
    for (const [alias, { id }] of await metadata.pagesAliased(actor, [...links.keys()]))
      redirect(alias, id, links.get(alias) ?? []);
    return links;
  }

  private async valuesOf(actor: Actor, key: string): Promise<Map<string, number[]>> {
    const { readable } = await this.parts.visibility.of(actor);
    return runPaced(matchingValues(await this.parts.index.current(), readable.bytes, key));
  }
}
