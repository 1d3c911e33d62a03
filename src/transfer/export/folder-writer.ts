import { mkdir, open, readdir, utimes } from 'node:fs/promises';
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

/** Writes files where DokuWiki looks for them. */
export class FolderWriter {
  private constructor(
    private readonly root: string,
    private readonly report: Report,
  ) {}

  static async create(root: string, report: Report): Promise<FolderWriter> {
    await mkdir(root, { recursive: true });
    if ((await readdir(root)).length > 0)
      throw new Error(`${root} is not empty; an export never mixes with other files`);
    // They hold hidden pages and password hashes.
    for (const folder of ['data', 'conf']) await mkdir(join(root, folder), { mode: 0o700 });
    for (const folder of DATA_FOLDERS) await mkdir(join(root, 'data', folder), { recursive: true });
    return new FolderWriter(root, report);
  }

  /** `name` is an id with its ending, such as `wiki:start.txt`. DokuWiki takes a file's time for its revision. */
  async write(tree: string, name: string, parts: Parts, revision?: number): Promise<void> {
    const segments = name.split(':');
    const encoded = segments.map(encodeURIComponent);
    const fits = encoded.every((segment) => segment.length <= 255);
    const path = join(this.root, tree, ...(fits ? encoded : segments));
    try {
      await mkdir(dirname(path), { recursive: true });
      const file = await open(path, 'wx', tree === 'conf' ? 0o600 : 0o666);
      try {
        for await (const part of parts) await file.writeFile(part);
      } finally {
        await file.close();
      }
      if (revision) await utimes(path, revision, revision);
      if (!fits)
        this.report.repaired(
          `${tree}/${name}`,
          "its name is too long URL-encoded, so it is in UTF-8, which needs DokuWiki's fnencode set so",
        );
    } catch (error) {
      if (!NAME_PROBLEMS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      this.report.skipped(
        `${tree}/${name}`,
        `no file can have this name: ${messageOf(error).replace(/,.*/s, '')}`,
      );
    }
  }
}
