import { Argument, type Command } from 'commander';
import type { Methods } from '../../clients/index.js';
import { callLocally } from './context.js';
import { columns, report } from './output.js';
import { clientFor, explainNetwork, withRemoteOptions } from './remote-options.js';

type ReportKind = Methods['wiki.getReport']['params'][0];

/** With `--url` they are clients with a user's rights, and otherwise they open the database. */
export function addUpkeepCommands(program: Command): void {
  const add = (name: string): Command => withRemoteOptions(program.command(name), { needsUrl: false });

  add('move-namespace')
    .description(
      "move a namespace's pages, files, templates and rules, and rewrite the links; running it again finishes it",
    )
    .argument('<from>', 'the namespace')
    .argument('<to>', 'its new id')
    .option('--dry-run', 'report what would move, and change nothing')
    .action(async (from: string, to: string, { dryRun }: { dryRun?: boolean }, command: Command) => {
      const moved = await call(command, 'wiki.moveNamespace', from, to, { dryRun });
      const { pages, media, templates, rules, rewritten, skipped, left } = moved;
      report(command, moved, [
        ...skipped.map((id) => `skipped ${id}: its links still name ${from}`),
        ...left.map(({ id, reason }) => `left ${id}: ${reason}`),
        `${dryRun ? 'Would move' : 'Moved'} ${pages.length} pages, ${media.length} files, ${templates} templates and ${rules} rules to ${moved.id}.`,
        `Links ${dryRun ? 'would be' : 'were'} rewritten in ${rewritten.length} other pages.`,
      ]);
      if (left.length > 0) process.exitCode = 1;
    });

  add('report')
    .description(
      'list the missing pages that links lead to, the pages that none leads to, or the files that no page uses',
    )
    .addArgument(new Argument('<kind>', 'which of the three').choices(['wanted', 'orphans', 'unusedMedia']))
    .option('--namespace <ns>', 'where to look (default: everywhere)')
    .action(async (kind: ReportKind, { namespace }: { namespace?: string }, command: Command) => {
      const items: Methods['wiki.getReport']['result']['items'] = [];
      let cursor: string | undefined;
      do {
        const part = await call(command, 'wiki.getReport', kind, { namespace, cursor, limit: 1000 });
        items.push(...part.items);
        cursor = part.next;
      } while (cursor);
      const rows = items.map(({ id, title, size, count, linkedFrom = [] }) => [
        id,
        title ??
          (count
            ? `from ${linkedFrom.join(', ')}${count > linkedFrom.length ? ` and ${count - linkedFrom.length} more` : ''}`
            : `${size} bytes`),
      ]);
      report(command, items, rows.length > 0 ? columns(rows) : ['There are none.']);
    });
}

async function call<Name extends 'wiki.moveNamespace' | 'wiki.getReport'>(
  command: Command,
  method: Name,
  ...params: Methods[Name]['params']
): Promise<Methods[Name]['result']> {
  const { url, database } = command.optsWithGlobals<{ url?: string; database?: string }>();
  if (!url || database) return callLocally(command, method, ...params);
  return (await clientFor(command)).call(method, ...params).catch(explainNetwork);
}
