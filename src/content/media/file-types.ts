import { lookup } from 'mime-types';
import { Fault } from '../../foundation/base/fault.js';
import { extensionOf } from '../../foundation/ids/namespace.js';
import { inChunks, type ByteSource } from './blob-store.js';

// Documents and archives come in too many shapes to refuse by their first bytes. They are served sandboxed.
// These match the first bytes in hexadecimal, as the WHATWG's MIME Sniffing standard lists them.
const SIGNATURES = new Map([
  ['image/jpeg', /^ffd8ff/],
  ['image/png', /^89504e470d0a1a0a/],
  ['image/gif', /^474946383[79]61/],
  ['image/webp', /^52494646.{8}57454250/],
]);

/** Where the library has no type, or one that browsers do not take. */
const TYPES = new Map([
  ['jfif', 'image/jpeg'],
  ['flac', 'audio/flac'],
]);

export function mediaTypeOf(id: string, own: Readonly<Record<string, string>> = {}): string {
  const extension = extensionOf(id);
  if (Object.hasOwn(own, extension)) return own[extension] ?? '';
  return TYPES.get(extension) ?? (lookup(extension) || 'application/octet-stream');
}

export function isImage(id: string): boolean {
  return mediaTypeOf(id).startsWith('image/');
}

export function checkExtension(id: string, allowed: readonly string[]): void {
  if (allowed.includes(extensionOf(id))) return;
  throw new Fault('extensionForbidden', describeExtension(id));
}

function describeExtension(id: string): string {
  const extension = extensionOf(id);
  if (!extension) return 'The name has no extension.';
  return `.${extension} is not among mediaExtensions; the setting extraMediaExtensions adds to them.`;
}

/** Refuses content that does not start like the kind of picture that the id names. */
export function checkHead(id: string, head: Buffer): void {
  const signature = SIGNATURES.get(mediaTypeOf(id));
  if (signature && !signature.test(head.toString('hex', 0, 12)))
    throw new Fault('contentMismatch', '', { subject: `.${extensionOf(id)} file extension.` });
}

/** Passes content on in chunks, once the first has passed that check. */
export async function* matchingExtension(id: string, content: ByteSource): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const chunk of inChunks(content)) {
    if (isFirst) checkHead(id, chunk);
    isFirst = false;
    yield chunk;
  }
}
