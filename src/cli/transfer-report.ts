import type { Command } from 'commander';
import { type RawMarkup, type Remark, type Report, someOf } from '../transfer/report.js';
import { report } from './output.js';

type Line = Remark & { readonly kind: string };

const MOST_REPEATS = 3;
const MOST_RAW_LINES = 10;

export function printTransfer(command: Command, verb: string, done: Report): void {
  const { counts, notes, remarks, deletedPages, plugins, settings, ignored, rawMarkup, withdrawals } = done;
  const { missingAnchors, folder } = done;
  const { pages, revisions, media, mediaRevisions, templates, users, rules, unchanged } = counts;
  const tally = (kind: string): number => notes.filter((note) => note.kind === kind).length;
  const naming = (heading: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${heading}: ${names.join(', ')}`] : [];
  const result = {
    counts: { ...counts, ...done.others },
    notes,
    remarks,
    deletedPages,
    plugins,
    settings,
    ignored,
    rawMarkup,
    missingAnchors,
    folder,
    withdrawals,
  };
  report(command, result, [
    ...grouped([...notes, ...remarks.map((remark) => ({ ...remark, kind: 'check' }))]),
    ...naming('Withdrawn, as in DokuWiki', withdrawals),
    ...naming('Ignored settings', ignored.settings),
    ...naming('Ignored files in conf', ignored.files),
    ...naming('Ignored plugins', ignored.plugins),
    ...naming('Plugins turned on', plugins),
    ...naming('New defaults', settings),
    ...(rawMarkup.length > 0 ? ['Markup that will still show raw:', ...describeRaw(rawMarkup)] : []),
    ...(missingAnchors.length > 0
      ? [
          `Links to an anchor that does not exist (${missingAnchors.length}): ${someOf(missingAnchors.map(({ page, link }) => `${link} on ${page}`))}`,
        ]
      : []),
    ...(folder
      ? [
          `Read as ${folder.kind}. ${folder.deadLinks} of ${folder.links} inner links lead to nothing in the folder.`,
        ]
      : []),
    ...(deletedPages > 0
      ? [
          `The history of ${deletedPages} deleted pages is kept too. \`wikiwire check\` counts them among its pages; the next line does not.`,
        ]
      : []),
    `${verb} ${pages} pages (${revisions} revisions), ${media} files (${mediaRevisions} revisions), ${templates} templates, ${users} users and ${rules} rules.`,
    ...Object.entries(done.others).map(([what, count]) => `${verb} ${count} ${what}.`),
    `${unchanged > 0 ? `${unchanged} were there already. ` : ''}${tally('skipped')} skipped, ${tally('repaired')} repaired.`,
  ]);
}

/** Notes that differ only in their subject, and in the numbers and names that end their reason, share a line. */
function grouped(notes: readonly Line[]): string[] {
  const groups = new Map<string, Line[]>();
  for (const note of notes) {
    const shape = note.reason
      .replace(/(?<=\b(?:revision|line) )\d+(?:, \d+)*(?: and \d+ more)?/g, '…')
      .replace(/(?<=\b(?:is now|has the id|is spelled|the page) )[^\s;,]+/g, '…')
      .replace(/(?<=^it links to ).*(?=, which)/s, '…');
    const key = `${note.kind}\n${shape}`;
    if (!groups.get(key)?.push(note)) groups.set(key, [note]);
  }
  return [...groups].flatMap(([key, alike]) => {
    if (alike.length <= MOST_REPEATS)
      return alike.map(({ kind, subject, reason }) => `${kind} ${subject}: ${reason}`);
    const subjects = someOf(alike.map(({ subject }) => subject));
    return `${key.replace('\n', ` ${alike.length} times: `)} (${subjects}${alike.length > 10 ? '; --json lists all' : ''})`;
  });
}

/** Kinds that occur on only one page share a line: most are XML that someone pasted into their prose. */
function describeRaw(all: readonly RawMarkup[]): string[] {
  const rare = all.slice(MOST_RAW_LINES).filter(({ pages, plugin }) => pages === 1 && !plugin);
  const lines = all
    .filter((each) => !rare.includes(each))
    .map(({ markup, pages, example, plugin }) => {
      const remedy = markup.startsWith('[[')
        ? '; the setting interwiki can add it'
        : plugin && `; the plugin ${plugin} reads it`;
      return `  ${markup} on ${pages} ${pages === 1 ? 'page' : 'pages'}, such as ${example}${remedy ?? ''}`;
    });
  return rare.length > 0
    ? [...lines, `  on 1 page each: ${rare.map(({ markup }) => markup).join(' ')}`]
    : lines;
}
