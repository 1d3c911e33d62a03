import { readFile } from 'node:fs/promises';
import { messageOf } from '../../foundation/base/fault.js';
import type { Domain } from '../../wiki/domain.js';
import { decodeOldText } from '../dokuwiki/old-text.js';
import type { Report } from '../report.js';
import type { MetaFile } from './extension.js';
import type { Installation } from './installation.js';
import { idAsSpelled, shownPath } from './inventory.js';
import { bytePathOf, isUsuallyForeign, onDisk, walkFiles, type BytePath } from './walk-files.js';

/** Hands each feature its files below `data/meta`. */
export async function importFeatureFiles(
  wiki: Domain,
  source: Installation,
  report: Report,
  dryRun: boolean,
): Promise<void> {
  const { data, encoding } = source;
  const root = bytePathOf(data);
  for (const extension of source.extensions) {
    const ending = extension.metaExtension;
    if (!ending) continue;
    // The inventory has reported the others.
    const skip = (path: BytePath, reason: string): void => {
      if (path.endsWith(ending)) report.skipped(shownPath(path), reason);
    };
    const files: MetaFile[] = [];
    for await (const path of walkFiles(
      root,
      'meta',
      skip,
      (name) => name !== ending && isUsuallyForeign(name),
    )) {
      if (!path.endsWith(ending)) continue;
      const bytes = await readFile(onDisk(`${root}/${path}`)).catch((error: unknown) =>
        skip(path, messageOf(error)),
      );
      if (bytes)
        files.push({
          name: idAsSpelled(path.slice('meta/'.length), encoding),
          text: decodeOldText(bytes, encoding).text,
        });
    }
    await extension.importMeta?.(wiki, files, report, dryRun);
  }
}
