import { DecoderProcess } from '../../../../foundation/base/decoder-process.js';
import type { Log } from '../../../../foundation/base/log.js';
import type { Extracted } from './extracting-process.js';
import type { Format } from './formats.js';
import { LONGEST_MS, MOST_FILE_BYTES } from './limits.js';

type StoredContent = Readonly<{ id: string; uploadId: string; size: number }>;

/**
 * Gets the text out of one file at a time, in a child process. A thread would not do: its limit covers only the heap,
 * and a PDF's streams are inflated outside it.
 */
export class Extractor {
  private child: DecoderProcess<{ format: Format }, Extracted> | undefined;

  constructor(
    private readonly blobs: { read(file: StoredContent): AsyncIterable<Buffer> },
    private readonly log: Log,
  ) {}

  /** Throws if the same file might do better another time. */
  async extract(file: StoredContent, format: Format): Promise<string> {
    if (file.size > MOST_FILE_BYTES) return '';
    if (!this.child?.isIdle) this.child = new DecoderProcess('extracting-process', LONGEST_MS);
    const { child } = this;
    const answer = await child.ask(this.blobs.read(file), { format });
    if (!answer) throw new Error(`it took too much time or memory, or its reader failed. ${child.stderr}`);
    const { text, problem } = answer;
    if (problem) this.log.info({ id: file.id, problem }, 'a file is damaged or encrypted');
    return text.replaceAll('\0', ' ').toWellFormed();
  }

  async close(): Promise<void> {
    await this.child?.end();
  }
}
