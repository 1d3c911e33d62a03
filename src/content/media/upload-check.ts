import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Access } from '../../identity/access/access.js';
import { hasContent, modifiedAt, readLatest } from './file-table.js';
import { checkHead } from './file-types.js';
import type { Uploader } from './uploader.js';

export interface Candidate {
  readonly id: string;
  readonly size?: number | undefined;
  /** The content's first bytes. */
  readonly head?: Buffer | undefined;
}

export interface Prospect {
  /** Empty if the name gives none. */
  readonly id: string;
  readonly exists: boolean;
  /** The MD5 of the present file, if the actor may read it. */
  readonly hash: string;
  readonly modified?: Date | undefined;
  /** Empty if there is none. */
  readonly refusal: string;
}

/** Tells what uploads would meet, by the checks that they go through. Plugins are not asked. */
export class UploadCheck {
  constructor(
    private readonly database: Database,
    private readonly uploader: Uploader,
    private readonly access: Access,
    private readonly ids: IdReader,
  ) {}

  async prospects(actor: Actor, candidates: readonly Candidate[]): Promise<Prospect[]> {
    const ids = candidates.map(({ id }) => this.ids.cleanIfShort(id) ?? '');
    const files = await readLatest(this.database.reader, ids);
    const prospects: Prospect[] = [];
    for (const [at, candidate] of candidates.entries()) {
      const id = ids[at] ?? '';
      const refusal = await this.refusalOf(actor, candidate);
      const file = files.get(id);
      const mayRead = hasContent(file) && (await this.access.allows(actor, 'read', 'media', id));
      // An upload would tell whoever may make it that the file is there.
      const exists = mayRead || (hasContent(file) && !refusal);
      prospects.push({
        id,
        exists,
        hash: mayRead ? file.md5 : '',
        refusal,
        modified: mayRead ? new Date(modifiedAt(file)) : undefined,
      });
    }
    return prospects;
  }

  private async refusalOf(actor: Actor, { id: rawId, size, head }: Candidate): Promise<string> {
    try {
      const id = await this.uploader.admitWhole(actor, rawId, size);
      if (head) checkHead(id, head);
      return '';
    } catch (error) {
      if (error instanceof Fault && error.status < 500) return error.message;
      throw error;
    }
  }
}
