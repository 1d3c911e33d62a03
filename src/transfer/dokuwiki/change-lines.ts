import { truncate } from '../../foundation/base/text.js';
import type { ChangeType, Revision } from '../../foundation/changes/change.js';

/** A line of a `.changes` file. Logs from before 2016 have no size column. */
export interface LogLine extends Pick<Revision, 'revision' | 'type' | 'author' | 'address' | 'summary'> {
  readonly sizeChange?: number | undefined;
}

/** Tab-separated: time, address, type, id, user, summary, extra, size change. Undefined for anything else. */
export function parseChangeLine(line: string): LogLine | undefined {
  const [time = '', address = '', type = '', id, author = '', summary = '', , size = ''] = line.split('\t');
  if (!/^[1-9]\d{0,10}$/.test(time) || !/^[CEeDR]$/.test(type) || id === undefined) return undefined;
  return {
    revision: Number(time),
    type: type as ChangeType,
    author: truncate(author, 255),
    address: truncate(address, 64),
    summary,
    sizeChange: /^-?\d{1,12}$/.test(size) ? Number(size) : undefined,
  };
}

export function formatChangeLine(
  id: string,
  { revision, address, type, author, summary, sizeChange }: Revision,
): string {
  const fields = [revision, address, type, id, author, summary, '', sizeChange];
  return `${fields.map((field) => String(field).replace(/[\t\r\n]/g, ' ')).join('\t')}\n`;
}
