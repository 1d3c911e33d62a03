import type { Command } from 'commander';
import type { Report } from '../transfer/report.js';
import { report } from './output.js';

export function printTransfer(command: Command, verb: string, { counts, notes }: Report): void {
  const { pages, revisions, media, mediaRevisions, templates, users, rules, unchanged } = counts;
  const tally = (kind: string): number => notes.filter((note) => note.kind === kind).length;
  report(command, { counts, notes }, [
    ...notes.map(({ kind, subject, reason }) => `${kind} ${subject}: ${reason}`),
    `${verb} ${pages} pages (${revisions} revisions), ${media} files (${mediaRevisions} revisions), ${templates} templates, ${users} users and ${rules} rules.`,
    `${unchanged > 0 ? `${unchanged} were there already. ` : ''}${tally('skipped')} skipped, ${tally('repaired')} repaired.`,
  ]);
}
