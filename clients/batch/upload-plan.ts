import pLimit from 'p-limit';
import type { UploadOptions, WikiClient } from '../client.js';
import type { Methods } from '../generated.js';
import { failureOf, md5Of, requireNotOlder, type BatchOptions, type Failure } from './batch.js';
import { readPart, type LocalFile } from './local-files.js';
import { spellingOf } from './names.js';

export interface UploadBatchOptions extends BatchOptions {
  /** Gives a file a number where its id is taken by other content. */
  readonly keepBoth?: boolean | undefined;
}

export interface Sending extends LocalFile {
  readonly id: string;
  /** The id as it is sent, so that the wiki keeps the file's name. */
  readonly spelling: string;
  readonly condition: UploadOptions;
}

export interface Plan {
  readonly sendings: Sending[];
  readonly unchanged: { path: string; id: string }[];
  readonly failed: Failure[];
}

type Prospect = Methods['wiki.checkUploads']['result'][number];

const FILES_PER_CALL = 500;
const HEAD_BYTES = 64;

/** Decides what becomes of each file, alike for a dry run and a real one. The wiki is asked, since it has the rules. */
export class Planner {
  private readonly plan: Plan = { sendings: [], unchanged: [], failed: [] };
  private readonly inTurn = pLimit(4);
  /** The ids that local files have. */
  private readonly taken = new Set<string>();

  constructor(
    private readonly client: WikiClient,
    private readonly options: UploadBatchOptions,
  ) {}

  async planFor(files: readonly LocalFile[]): Promise<Plan> {
    const groups = new Map<string, { prospect: Prospect; namesakes: LocalFile[] }>();
    for (let start = 0; start < files.length; start += FILES_PER_CALL) {
      for (const [file, prospect] of await this.prospectsOf(files.slice(start, start + FILES_PER_CALL))) {
        const { id, refusal } = prospect;
        if (refusal) this.plan.failed.push({ path: file.path, reason: refusal });
        else groups.set(id, { prospect, namesakes: [...(groups.get(id)?.namesakes ?? []), file] });
      }
    }
    for (const id of groups.keys()) this.taken.add(id);
    await Promise.all(
      Array.from(groups.values(), ({ prospect, namesakes }) =>
        this.inTurn(() =>
          this.options.keepBoth ? this.number(namesakes, prospect) : this.decide(namesakes, prospect),
        ).catch((error: unknown) =>
          this.plan.failed.push(...namesakes.map(({ path }) => failureOf(path, error))),
        ),
      ),
    );
    return this.plan;
  }

  private spellingOf({ path }: LocalFile): string {
    return `${this.options.namespace ?? ''}:${spellingOf(path, false)}`;
  }

  private async prospectsOf(files: readonly LocalFile[]): Promise<[LocalFile, Prospect][]> {
    const { dryRun } = this.options;
    const asked = [];
    for (const file of files) {
      const id = this.spellingOf(file);
      try {
        // A real run learns the same from the upload itself.
        const head = dryRun ? (await readPart(file, 0, HEAD_BYTES)).toString('base64') : undefined;
        asked.push({ file, candidate: { id, size: file.size, head } });
      } catch (error) {
        this.plan.failed.push(failureOf(file.path, error));
      }
    }
    const prospects = await this.client.call(
      'wiki.checkUploads',
      asked.map(({ candidate }) => candidate),
    );
    return asked.map(({ file }, at) => [file, prospects[at] as Prospect]);
  }

  private async decide(
    namesakes: readonly LocalFile[],
    { id, exists, hash, modified }: Prospect,
  ): Promise<void> {
    const [file, another] = namesakes;
    if (!file || another) {
      const paths = namesakes.map(({ path }) => path).join(' and ');
      throw new Error(`${paths} would all be ${id}; rename one, or let --keep-both number them`);
    }
    const { overwrite = false } = this.options;
    if (hash && hash === (await md5Of(file.location))) this.plan.unchanged.push({ path: file.path, id });
    else if (exists && !overwrite)
      throw new Error(
        `${id} exists${hash ? ' with other content' : ''}; --overwrite replaces it, and --keep-both adds a number`,
      );
    else {
      requireNotOlder(file.modified, modified ? Date.parse(modified) : 0, this.options);
      const condition = hash ? { ifMatch: hash } : { overwrite: exists };
      this.plan.sendings.push({ ...file, id, spelling: this.spellingOf(file), condition });
    }
  }

  /** A file that has one of the numbers already keeps it, so that another run sends nothing. */
  private async number(namesakes: readonly LocalFile[], first: Prospect): Promise<void> {
    const places = [first];
    const free = (): Prospect[] => places.filter(({ exists }) => !exists);
    for (let number = 2; free().length < namesakes.length; number++) {
      const [place] = await this.client.call('wiki.checkUploads', [
        { id: first.id.replace(/\.[^.]*$/, `_${number}$&`) },
      ]);
      if (!place || place.refusal) throw new Error(place?.refusal);
      if (!this.taken.has(place.id)) places.push(place);
    }
    const hashes = await Promise.all(
      namesakes.map(async ({ location }) => places.some(({ hash }) => hash) && (await md5Of(location))),
    );
    const unused = free();
    for (const [at, file] of namesakes.entries()) {
      const same = places.find(({ hash }) => hash === hashes[at]);
      if (same) this.plan.unchanged.push({ path: file.path, id: same.id });
      else {
        const id = unused.shift()?.id ?? '';
        this.plan.sendings.push({
          ...file,
          id,
          spelling: id === first.id ? this.spellingOf(file) : id,
          condition: {},
        });
      }
    }
  }
}
