import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { conditionHeaders, secondsOf } from '../media-requests.js';
import type { Transport } from '../transport.js';
import { readJson } from '../wiki-fault.js';
import type { Sending } from './upload-plan.js';

// With its framing a bundle stays under 1 MiB, which is what nginx lets through by default.
const MOST_BYTES = 1_000_000;
const MOST_FILES = 50;
/** The wiki would not keep such a name anyway. */
const NEEDS_ESCAPING = /["\\\p{Cc}]/u;

/** Groups small files, of which one request can carry several. Any other is a group of its own. */
export function inBundles<File extends Sending>(sendings: readonly File[]): File[][] {
  const bundles: File[][] = [];
  let [open, room]: [File[], number] = [[], -1];
  for (const file of sendings) {
    // A request has one condition for all its files, and here it is that they are new.
    if (file.size > MOST_BYTES / 2 || file.condition.ifMatch || file.condition.overwrite) {
      bundles.push([file]);
      continue;
    }
    if (file.size > room || open.length === MOST_FILES) {
      [open, room] = [[], MOST_BYTES];
      bundles.push(open);
    }
    open.push(file);
    room -= file.size;
  }
  return bundles;
}

/** If it fails, any of the files may have been stored. */
export async function sendBundle(transport: Transport, files: readonly Sending[]): Promise<void> {
  // Written out, since an OAuth signature needs the bytes before they are sent.
  const boundary = randomUUID();
  const parts = files.flatMap(({ id, spelling, location }) => [
    Buffer.from(
      `\r\n--${boundary}\r\nContent-Disposition: form-data; name="${NEEDS_ESCAPING.test(spelling) ? id : spelling}"\r\n\r\n`,
    ),
    readFileSync(location),
  ]);
  const body = Buffer.concat([...parts, Buffer.from(`\r\n--${boundary}--\r\n`)]);
  const headers = { 'content-type': `multipart/form-data; boundary=${boundary}`, ...conditionHeaders({}) };
  const path = `/media?modified=${files.map(({ modified }) => secondsOf(modified)).join(',')}`;
  await readJson(await transport.send({ method: 'PUT', path, headers, body, repeatable: false }));
}
