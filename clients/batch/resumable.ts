import { conditionHeaders, secondsOf } from '../media-requests.js';
import type { Request, Transport } from '../transport.js';
import { readJson } from '../wiki-fault.js';
import type { FileProgress } from './batch.js';
import { readPart } from './local-files.js';
import type { Sending } from './upload-plan.js';

interface OpenUpload {
  readonly key: string;
  readonly id: string;
  readonly offset: number;
  readonly md5: string | null;
  readonly replaces: string | null;
}

/** Parts grow and shrink to take about this long, so that progress shows on any line. */
const PART_MS = 1000;
const [SMALLEST_PART, LARGEST_PART] = [2 ** 19, 2 ** 23];

/** Sends a file over tus, from where the wiki says that an earlier try stopped. So nothing is noted on this side. */
export async function sendResumably(
  transport: Transport,
  file: Sending,
  md5: string,
  progress: FileProgress,
): Promise<void> {
  const { key, offset: start } =
    (await findOpen(transport, file, md5)) ?? (await begin(transport, file, md5));
  progress.jumpTo(start);
  for (let [offset, length] = [start, SMALLEST_PART]; offset < file.size;) {
    const body = await readPart(file, offset, length);
    const headers = { 'content-type': 'application/offset+octet-stream', 'upload-offset': String(offset) };
    const sentAt = performance.now();
    await ask(transport, { method: 'PATCH', path: `/uploads/${key}`, headers, body });
    const isQuick = performance.now() - sentAt < PART_MS;
    length = isQuick ? Math.min(2 * length, LARGEST_PART) : Math.max(length / 2, SMALLEST_PART);
    offset += body.length;
    progress.advance(body.length);
  }
}

async function findOpen(
  transport: Transport,
  { id, condition }: Sending,
  md5: string,
): Promise<OpenUpload | undefined> {
  const { uploads } = await readJson(await ask(transport, { method: 'GET', path: '/uploads' }));
  const replaces = condition.ifMatch ?? (condition.overwrite ? null : '');
  // One that expected no file may go on where any may be replaced.
  return (uploads as OpenUpload[]).find(
    (upload) =>
      upload.id === id &&
      upload.md5 === md5 &&
      (upload.replaces === replaces || (replaces === null && upload.replaces === '')),
  );
}

async function begin(
  transport: Transport,
  file: Sending,
  md5: string,
): Promise<{ key: string; offset: number }> {
  const metadata = Object.entries({ id: file.spelling, md5, modified: secondsOf(file.modified) }).map(
    ([name, value]) => `${name} ${Buffer.from(value).toString('base64')}`,
  );
  const headers = {
    'upload-length': String(file.size),
    'upload-metadata': metadata.join(','),
    ...conditionHeaders(file.condition),
  };
  const reply = await ask(transport, { method: 'POST', path: '/uploads', headers, body: new Uint8Array() });
  // Only the key is taken, so that credentials go nowhere but to the URL that the user gave.
  return { key: reply.headers.get('location')?.split('/').at(-1) ?? '', offset: 0 };
}

async function ask(transport: Transport, request: Omit<Request, 'repeatable'>): Promise<Response> {
  const headers = { 'tus-resumable': '1.0.0', ...request.headers };
  const reply = await transport.send({ ...request, headers, repeatable: false });
  if (!reply.ok) await readJson(reply);
  return reply;
}
