import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { LocalFile } from '../../../clients/batch/local-files.js';
import type { ConflictData } from '../../../clients/wiki-fault.js';
import { decodeText } from '../../foundation/base/decode-text.js';

const [OURS, THEIRS] = ['<<<<<<< this folder', '>>>>>>> the wiki'];

export function readText({ location }: LocalFile): string {
  return plain(decodeText(readFileSync(location)));
}

function plain(text: string): string {
  return text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
}

/** The same for texts that differ only in what editors change by themselves. */
export function hashOfText(text: string): string {
  return createHash('md5').update(plain(text).normalize().trimEnd()).digest('hex');
}

/** Such as git leaves too. A page about git may have some by right. */
export function countMarks(text: string): number {
  return text.match(/^(?:<{7}|>{7})(?: |$)/gm)?.length ?? 0;
}

/** `earlier` is how many marks the text had before it was edited, if it is not new. */
export function isUnresolved(text: string, earlier: number | undefined): boolean {
  return earlier === undefined
    ? text.split('\n').some((line) => line === OURS || line === THEIRS)
    : countMarks(text) > earlier;
}

export function withMarks(parts: NonNullable<ConflictData['parts']>): string {
  const side = (text: string | undefined): string[] => (text === undefined ? [] : [text.replace(/\n$/, '')]);
  return parts
    .flatMap((part) =>
      typeof part === 'string' ? part : [OURS, ...side(part.yours), '=======', ...side(part.current), THEIRS],
    )
    .join('\n');
}

/** The share of their lines that two texts have in common. */
export function likenessOf(a: string, b: string): number {
  const [ofA, ofB] = [a, b].map(
    (text) =>
      new Set(
        plain(text)
          .split('\n')
          .filter((line) => line.trim()),
      ),
  ) as [Set<string>, Set<string>];
  return [...ofA].filter((line) => ofB.has(line)).length / Math.max(ofA.size, ofB.size, 1);
}
