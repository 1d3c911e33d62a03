import { spellingOf } from '../../../clients/batch/names.js';
import { truncate } from '../../foundation/base/text.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { extensionOf } from '../../foundation/ids/namespace.js';
import type { Domain } from '../../wiki/domain.js';
import type { Report } from '../report.js';
import type { FolderRows } from './folder-table.js';
import type { FolderFile } from './folder.js';

export interface Entry extends FolderFile {
  readonly kind: ChangeKind;
  readonly id: string;
}

/** Gives each file that the wiki can hold an id of its own: the one that it got before, or else its path, cleaned. */
export function entriesFor(
  files: readonly FolderFile[],
  known: FolderRows,
  { ids, settings }: Domain,
  report: Report,
): Entry[] {
  const earlier = new Map(
    [...known.page.values(), ...known.media.values()].map(({ path, id }) => [path, id]),
  );
  const candidates = files.flatMap((file) => {
    const kind: ChangeKind = file.syntax ? 'page' : 'media';
    const extension = extensionOf(file.name.replaceAll('/', ':'));
    if (kind === 'media' && !settings.mediaExtensions.includes(extension)) {
      report.skipped(file.name, 'it is no Markdown, and its extension is not among mediaExtensions');
      return [];
    }
    const ending = kind === 'media' ? `.${extension}` : '';
    const written = spellingOf(file.name, kind === 'page')
      .slice(0, -ending.length || undefined)
      .split(':');
    const part = (name: string): string => ids.cleanIfShort(name) ?? '';
    const parts = written.map((name, at) => {
      // A file's name is cleaned whole, as it is in a link.
      const end = at === written.length - 1 ? ending : '';
      return part(name) ? part(name + end).slice(0, -end.length || undefined) : 'unnamed';
    });
    const stem = truncate(parts.join(':'), settings.maxIdLength - ending.length - 8);
    const isWhole = ids.cleanIfShort(parts.join(':') + ending) !== undefined;
    const preferredId = isWhole ? parts.join(':') + ending : ids.clean(stem + ending);
    const rank = earlier.has(file.name) ? 0 : written.join(':') + ending === preferredId ? 1 : 2;
    return { file, kind, stem, ending, preferredId, rank };
  });

  const taken = new Set<string>();
  const preferredIds = new Set(candidates.map(({ kind, preferredId }) => `${kind} ${preferredId}`));
  const entries = candidates
    .sort((a, b) => a.rank - b.rank)
    .map(({ file, kind, stem, ending, preferredId }) => {
      let id = earlier.get(file.name) ?? preferredId;
      const isTaken = (): boolean =>
        taken.has(`${kind} ${id}`) || (id !== preferredId && preferredIds.has(`${kind} ${id}`));
      for (let number = 2; !earlier.has(file.name) && isTaken(); number++)
        id = ids.clean(`${stem}_${number}${ending}`);
      if (id !== preferredId && !earlier.has(file.name))
        report.repaired(file.name, `another file has the id ${preferredId}; it is now ${id}`);
      taken.add(`${kind} ${id}`);
      return { ...file, kind, id, spelled: id };
    });
  // Oldest first, so that the change log ends with what changed last.
  return entries.sort((a, b) => a.time - b.time);
}
