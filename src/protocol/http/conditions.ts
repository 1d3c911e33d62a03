import type { Context } from 'koa';
import parseRange from 'range-parser';
import type { StoredFile } from '../../content/media/file-table.js';
import { type Precondition } from '../../content/media/uploader.js';
import { Fault } from '../../foundation/base/fault.js';

// Conditional and range requests for a file, as in RFC 9110 §13 and §14.

/** `md5` is the entity tag. */
type Tagged = Pick<StoredFile, 'md5' | 'time'>;

/** What an upload's conditional headers ask of the present file. */
export function uploadPrecondition(ctx: Context): Precondition {
  return (current) => {
    requireUnchanged(ctx, current);
    if (isKnownToCaller(ctx, current)) throw new Fault('preconditionFailed', 'the file exists already');
  };
}

/** `If-Match`, or without it `If-Unmodified-Since`. */
export function requireUnchanged(ctx: Context, current: Tagged | undefined): void {
  const expected = ctx.get('if-match');
  if (expected) {
    if (tagsInclude(expected, current?.md5)) return;
    const hint = expected.includes('W/') ? '; a weak tag never matches' : '';
    throw new Fault('preconditionFailed', `the file is not the one that If-Match names${hint}`);
  }
  if (current && Math.floor(current.time / 1000) > httpDateSeconds(ctx.get('if-unmodified-since')))
    throw new Fault('preconditionFailed', 'the file has changed since If-Unmodified-Since');
}

export function isKnownToCaller(ctx: Context, current: Tagged | undefined): boolean {
  return namesTag(ctx, current?.md5);
}

/** Whether `If-None-Match` names it. Here a weak tag counts. */
export function namesTag(ctx: Context, tag: string | undefined): boolean {
  return tagsInclude(ctx.get('if-none-match').replaceAll('W/', ''), tag);
}

function tagsInclude(header: string, tag: string | undefined): boolean {
  return (
    tag !== undefined &&
    header.split(',').some((each) => ['*', tag].includes(each.trim().replaceAll('"', '')))
  );
}

/** NaN for what is no HTTP date, which makes the condition void. The oldest of the three forms has no zone. */
function httpDateSeconds(text: string): number {
  if (!/^[a-z]{3,9},? .*\d\d:\d\d:\d\d /i.test(text)) return NaN;
  return Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text) / 1000;
}

/** Sets the status and header of a partial reply. Several ranges, or a malformed one, get the whole file. */
export function requestedRange(ctx: Context, { size, md5 }: StoredFile): [number, number] | undefined {
  const [header, condition] = [ctx.get('range'), ctx.get('if-range')];
  if (!/^bytes=/i.test(header) || (condition && condition !== `"${md5}"`)) return undefined;
  // The parser takes a suffix that is longer than the file for unsatisfiable.
  const clamped = header.replace(/(?<=[=,]\s{0,8}-)\d+/g, (length) => String(Math.min(Number(length), size)));
  const ranges = parseRange(size, clamped, { combine: true });
  if (ranges === -1) {
    ctx.set('Content-Range', `bytes */${size}`);
    throw new Fault('badRange', `the file has ${size} bytes`);
  }
  const [range, another] = ranges === -2 ? [] : ranges;
  if (!range || another) return undefined;
  ctx.status = 206;
  ctx.set('Content-Range', `bytes ${range.start}-${range.end}/${size}`);
  return [range.start, range.end + 1];
}

const LATEST_DATE = Date.UTC(9999, 0);

/** A file's own date, which an upload may give in seconds since 1970. In milliseconds. */
export function modifiedIn(seconds: string | undefined): number | undefined {
  if (!seconds) return undefined;
  if (/^\d+(\.\d+)?$/.test(seconds) && 1000 * Number(seconds) < LATEST_DATE)
    return Math.round(1000 * Number(seconds));
  throw new Fault('invalidParams', 'modified must be a time in seconds since 1970');
}
