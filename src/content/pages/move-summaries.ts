import type { Actor } from '../../foundation/base/actor.js';
import type { ChangeKind, ChangeType, Change, Revision } from '../../foundation/changes/change.js';
import { extensionOf } from '../../foundation/ids/namespace.js';
import type { Access, Permitted } from '../../identity/access/access.js';

export const movedFrom = (id: string): string => `moved from ${id}`;
export const movedTo = (id: string): string => `moved to ${id}`;
export const linksFollow = (from: string, to: string): string => `links follow the move of ${from} to ${to}`;

const ID = String.raw`([^\sA-Z]+)`;

/** The summary that a move gives each type of change, and what stands for it if it names something hidden. */
const FORMS: Partial<Record<ChangeType, { readonly pattern: RegExp; readonly discreet: string }>> = {
  E: { pattern: new RegExp(`^${movedFrom(ID)}$`), discreet: 'moved here' },
  D: { pattern: new RegExp(`^${movedTo(ID)}$`), discreet: 'moved away' },
  e: { pattern: new RegExp(`^${linksFollow(ID, ID)}$`), discreet: 'links follow a move' },
};

/** The ids in a summary that a move wrote. */
export function idsNamedBy({ type, summary }: Pick<Revision, 'type' | 'summary'>): string[] {
  return FORMS[type]?.pattern.exec(summary)?.slice(1) ?? [];
}

/** The ids in a move's summary can only be hidden while it has its form. So one that a plugin has changed loses them. */
export function withoutIdsIfChanged<Change extends Pick<Revision, 'type' | 'summary'>>(
  change: Change,
  proposed: string,
): Change {
  if (change.summary === proposed) return change;
  return { ...change, summary: change.summary.replaceAll(proposed, FORMS[change.type]?.discreet ?? '') };
}

/** Keeps the other end of a move, and editors' addresses, from those who may not see them. It decides when reading, since rules change. */
export class MoveSummaries {
  constructor(private readonly access: Access) {}

  /** The changes that the actor may read, as the actor may see them. */
  async readable<Entry extends Change>(
    actor: Actor,
    kind: ChangeKind,
    changes: readonly Entry[],
  ): Promise<Permitted<Entry>[]> {
    const readable = await this.access.readable(actor, kind, changes);
    const items = readable.map(({ item }) => item);
    const shown = await this.shown(actor, kind, items);
    return readable.map(({ item, level }, at) => ({ item: shown[at] ?? item, level }));
  }

  async shown<Entry extends Revision>(
    actor: Actor,
    kind: ChangeKind,
    entries: readonly Entry[],
  ): Promise<Entry[]> {
    const shown: Entry[] = [];
    for (const entry of entries) {
      let { summary } = entry;
      for (const id of idsNamedBy(entry)) {
        // A page's links follow files too, and the summary does not say which it was.
        const kinds = entry.type === 'e' && extensionOf(id) ? (['page', 'media'] as const) : [kind];
        for (const each of kinds)
          if (!(await this.access.allows(actor, 'read', each, id)))
            summary = FORMS[entry.type]?.discreet ?? '';
      }
      shown.push(this.access.withAddressFor(actor, { ...entry, summary }));
    }
    return shown;
  }
}
