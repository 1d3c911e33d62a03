import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Actor } from '../../foundation/base/actor.js';
import type { Pages } from '../pages/pages.js';
import { DIFF_EFFORT } from './merge.js';

/** A unified diff between two revisions, of which 0 is the current one. A deletion counts as an empty text. */
export async function diffRevisions(
  pages: Pages,
  actor: Actor,
  id: string,
  from: number,
  to: number,
): Promise<string> {
  const textAt = async (revision: number): Promise<string> => {
    const isDeletion = revision
      ? (await pages.change(actor, id, revision)).type === 'D'
      : !(await pages.version(actor, id));
    return isDeletion ? '' : (await pages.existing(actor, id, revision)).text;
  };
  const [before, after] = [await textAt(from), await textAt(to)];
  const [oldName, newName] = [`${id}@${from || 'current'}`, `${id}@${to || 'current'}`];
  const options = { ...DIFF_EFFORT, context: 3, headerOptions: FILE_HEADERS_ONLY };
  return (
    createTwoFilesPatch(oldName, newName, before, after, undefined, undefined, options) ??
    `--- ${oldName}\n+++ ${newName}\n@@ -${range(before)} +${range(after)} @@\n${prefixLines('-', before)}${prefixLines('+', after)}`
  );
}

function linesOf(text: string): string[] {
  return text ? text.replace(/\n$/, '').split('\n') : [];
}

function range(text: string): string {
  return text ? `1,${linesOf(text).length}` : '0,0';
}

/** For texts too different to compare in reasonable time: every line goes, and every line comes. */
function prefixLines(sign: string, text: string): string {
  const lines = linesOf(text)
    .map((line) => `${sign}${line}\n`)
    .join('');
  return text === '' || text.endsWith('\n') ? lines : `${lines}\\ No newline at end of file\n`;
}
