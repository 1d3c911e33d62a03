import { chmod, mkdir, open, readdir, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '../../foundation/base/fault.js';
import type { Report } from '../report.js';

type Parts = Iterable<string | Buffer> | AsyncIterable<string | Buffer>;

// Errors that concern only one id, which is skipped. Any other, such as a full disk, ends the export.
const NAME_PROBLEMS = ['ENAMETOOLONG', 'EISDIR', 'ENOTDIR', 'EEXIST'];

const DATA_FOLDERS = [
  'pages',
  'attic',
  'meta',
  'media',
  'media_attic',
  'media_meta',
  'cache',
  'index',
  'locks',
  'log',
  'tmp',
];

const PRIVATE_FOLDER = { recursive: true, mode: 0o700 };

/** Writes an export's files. Only their owner can read them, since they hold hidden pages and password hashes. */
export class FolderWriter {
  private constructor(
    private readonly root: string,
    private readonly report: Report,
  ) {}

  /** The folder itself becomes private too, since the names in it are ids. */
  static async create(root: string, report: Report): Promise<FolderWriter> {
    await makeEmptyFolder(root);
    await chmod(root, PRIVATE_FOLDER.mode).catch((cause: unknown) => {
      throw new Error(`${root} cannot be made private; name a new folder inside it`, { cause });
    });
    return new FolderWriter(root, report);
  }

  static async forDokuWiki(root: string, report: Report): Promise<FolderWriter> {
    await makeEmptyFolder(root);
    for (const folder of DATA_FOLDERS) await mkdir(join(root, 'data', folder), PRIVATE_FOLDER);
    return new FolderWriter(root, report);
  }

  /** Where DokuWiki looks for it. `name` is an id with its ending, such as `wiki:start.txt`. */
  async write(tree: string, name: string, parts: Parts, revision?: number): Promise<void> {
    const segments = name.split(':');
    const encoded = segments.map(encodeURIComponent);
    const fits = encoded.every((segment) => segment.length <= 255);
    const [path, subject] = [join(tree, ...(fits ? encoded : segments)), `${tree}/${name}`];
    if ((await this.writeAt(path, subject, parts, revision)) && !fits)
      this.report.repaired(
        subject,
        "its name is too long URL-encoded, so it is in UTF-8, which needs DokuWiki's fnencode set so",
      );
  }

  /** False if no file can have that path. The modification time is set to the revision, where an import reads it. */
  async writeAt(relative: string, subject: string, parts: Parts, revision?: number): Promise<boolean> {
    const path = join(this.root, relative);
    try {
      await mkdir(dirname(path), PRIVATE_FOLDER);
      const file = await open(path, 'wx', 0o600);
      try {
        for await (const part of parts) await file.writeFile(part);
      } finally {
        await file.close();
      }
      if (revision) await utimes(path, revision, revision);
      return true;
    } catch (error) {
      if (!NAME_PROBLEMS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      this.report.skipped(subject, `no file can have this name: ${messageOf(error).replace(/,.*/s, '')}`);
      return false;
    }
  }
}

async function makeEmptyFolder(root: string): Promise<void> {
  await mkdir(root, { recursive: true });
  if ((await readdir(root)).length > 0)
    throw new Error(`${root} is not empty; an export never mixes with other files`);
}
