import type { Request } from './transport.js';

export interface UploadOptions {
  /** Without this or `ifMatch`, an existing file is left alone and the upload fails. */
  readonly overwrite?: boolean;
  /** Replace the file only if this is its MD5. */
  readonly ifMatch?: string;
  /** The file's own date, in milliseconds since 1970. By default the `lastModified` of a `File`. */
  readonly modified?: number;
}

export function mediaPath(id: string): string {
  return `/media/${encodeURIComponent(id)}`;
}

export function secondsOf(milliseconds: number): string {
  return String(Math.max(Math.floor(milliseconds), 0) / 1000);
}

export function conditionHeaders({ overwrite, ifMatch }: UploadOptions): Record<string, string> {
  if (ifMatch) return { 'if-match': `"${ifMatch}"` };
  return overwrite ? {} : { 'if-none-match': '*' };
}

export function uploadRequest(
  id: string,
  body: Blob | Uint8Array<ArrayBuffer>,
  options: UploadOptions,
): Request {
  const headers = { 'content-type': 'application/octet-stream', ...conditionHeaders(options) };
  // Repeating a plain overwrite is harmless. A conditional upload would be refused if the first try was stored.
  const repeatable = options.overwrite === true && !options.ifMatch;
  const { modified = (body as Partial<File>).lastModified } = options;
  const path = mediaPath(id) + (modified === undefined ? '' : `?modified=${secondsOf(modified)}`);
  return { method: 'PUT', path, headers, body, repeatable };
}
