import type { Command } from 'commander';
import type { Methods } from '../../../clients/generated.js';
import type { CommandTools } from '../../protocol/plugins/command-tools.js';

type Filter = NonNullable<Methods['audit.list']['params'][0]>;
type AuditEvent = Methods['audit.list']['result']['events'][number];

export function addCommands(
  program: Command,
  { callLocally, JSON_OPTION, columns, report }: CommandTools,
): void {
  program
    .command('audit')
    .description('show sign-ins, and changes to who may do what, newest first')
    .option('--actor <login>', 'only what they did')
    .option('--action <name>', 'such as acl.set, or acl for all of a kind')
    .option('--target <name>', 'only what was done to this user, scope or page')
    .option('--since <time>', 'a date such as 2026-12-01, or a Unix time')
    .option('--limit <count>', 'how many entries (default: 100)')
    .option('--cursor <cursor>', 'go on where an earlier run ended')
    .option(...JSON_OPTION)
    .action(async ({ actor, action, target, since, limit, cursor }: Filter, command: Command) => {
      const found = await callLocally(command, 'audit.list', { actor, action, target, since, limit, cursor });
      const rows = found.events.map((event) => {
        return [
          event.time,
          event.actor || '-',
          event.address || '-',
          event.action,
          event.target || '-',
          detailsOf(event),
        ];
      });
      report(command, found, [
        ...columns(rows),
        ...(found.next ? [`There are more: --cursor ${found.next}`] : []),
      ]);
    });
}

function detailsOf({ before, after, reason, count }: AuditEvent): string {
  const inWords = (facts: object = {}): string =>
    Object.entries(facts)
      .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
      .join(' ');
  const parts = [
    inWords(after),
    inWords(before) && `(was ${inWords(before)})`,
    reason,
    count && `${count} times`,
  ];
  return parts.filter(Boolean).join(' ');
}
