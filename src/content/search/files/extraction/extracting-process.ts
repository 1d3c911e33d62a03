import { isUtf8 } from 'node:buffer';
import { constants, getPriority, setPriority } from 'node:os';
import { isMainThread, Worker } from 'node:worker_threads';
import { decodeText } from '../../../../foundation/base/decode-text.js';
import { messageOf } from '../../../../foundation/base/fault.js';
import type { Format } from './formats.js';
import { MOST_CHARACTERS, MOST_MEMORY_BYTES } from './limits.js';

export interface Extracted {
  /** Of a damaged file, what came before the damage. */
  readonly text: string;
  readonly problem?: string;
}

type Reader = (content: Buffer) => AsyncIterable<string> | Iterable<string>;

const WATCH_MS = 20;

async function readerOf(format: Format): Promise<Reader> {
  if (format === 'text')
    return (content) => [decodeText(content, isUtf8(content) ? 'utf-8' : 'windows-1252')];
  if (format === 'pdf') return (await import('./pdf.js')).pdfText;
  const { zippedText, OFFICE, OPEN_DOCUMENT } = await import('./zipped-xml.js');
  return (content) => zippedText(content, format === 'office' ? OFFICE : OPEN_DOCUMENT);
}

async function extract(content: Buffer, format: Format): Promise<Extracted> {
  // A library that does not load ends the process, so that the file is not taken for damaged.
  const read = await readerOf(format);
  let text = '';
  try {
    for await (const piece of read(content)) {
      text += piece.slice(0, MOST_CHARACTERS - text.length);
      if (text.length === MOST_CHARACTERS) break;
    }
    return { text };
  } catch (error) {
    return { text, problem: messageOf(error).slice(0, 200) };
  }
}

function serve(): void {
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  new Worker(new URL(import.meta.url)).unref();
  const chunks: Buffer[] = [];
  process.on('message', (message: Buffer | { format: Format }) => {
    if (Buffer.isBuffer(message)) chunks.push(message);
    else
      void extract(Buffer.concat(chunks.splice(0)), message.format).then((answer) => process.send?.(answer));
  });
}

/** On a thread of its own, since a reader may never yield. It also ends a process whose server was killed. */
function watch(): void {
  const server = process.ppid;
  setInterval(() => {
    if (process.memoryUsage.rss() > MOST_MEMORY_BYTES || process.ppid !== server)
      process.kill(process.pid, 'SIGKILL');
  }, WATCH_MS);
}

if (isMainThread) serve();
else watch();
