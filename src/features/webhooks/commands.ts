import type { Command } from 'commander';
import type { Methods } from '../../../clients/generated.js';
import type { CommandTools } from '../../protocol/plugins/command-tools.js';

type Listed = Methods['webhook.list']['result'][number];
type Filter = NonNullable<Methods['webhook.add']['params'][1]>;

export function addCommands(program: Command, tools: CommandTools): void {
  const { callLocally, JSON_OPTION, listOption, columns, report } = tools;
  const webhook = program.command('webhook').description('manage the URLs that are told of changes');

  webhook
    .command('add')
    .description('have a running server post each change from now on; the secret is printed once')
    .argument('<url>', 'where to post')
    .option('--namespace <namespace>', 'only the changes in it')
    .addOption(
      listOption('--kinds <kinds...>', 'some of page, media, meta and access (default: all but access)'),
    )
    .option(...JSON_OPTION)
    .action(async (url: string, { namespace, kinds }: Filter, command: Command) => {
      const added = await callLocally(command, 'webhook.add', url, { namespace, kinds });
      report(command, added, columns(Object.entries(added)));
    });

  webhook
    .command('list')
    .description('list the webhooks, and how far each has come')
    .option(...JSON_OPTION)
    .action(async (_options, command: Command) => {
      const hooks = await callLocally(command, 'webhook.list');
      report(
        command,
        hooks,
        hooks.flatMap((hook) => linesAbout(hook, tools)),
      );
    });

  webhook
    .command('rotate')
    .description('give a webhook a new secret, which is printed once')
    .argument('<id>', 'as `webhook list` shows it')
    .option('--overlap <seconds>', 'how long the old secret signs too (default: a day)')
    .option(...JSON_OPTION)
    .action(async (id: string, { overlap }: { overlap?: number }, command: Command) => {
      const rotated = await callLocally(command, 'webhook.rotateSecret', id, { overlap });
      report(command, rotated, columns(Object.entries(rotated)));
    });

  const onOneHook = (name: 'remove' | 'resume', description: string, outcome: string): Command =>
    webhook
      .command(name)
      .description(description)
      .argument('<id>', 'as `webhook list` shows it')
      .option(...JSON_OPTION)
      .action(async (id: string, _options, command: Command) => {
        report(command, await callLocally(command, `webhook.${name}`, id), [outcome]);
      });
  onOneHook('remove', 'end a webhook', 'Removed.');
  onOneHook('resume', 'have a webhook that is stopped or waiting go on from its position', 'Resumed.');
}

function linesAbout(hook: Listed, { columns }: CommandTools): string[] {
  const { id, url, kinds, namespace, owner, position, behind, lastError, lastErrorTime, retryTime, stopped } =
    hook;
  const details = [
    ['changes', `${kinds.join(', ')} in ${namespace || 'the whole wiki'}`],
    ['owner', owner],
    ['position', `${position}, ${behind > 0 ? `${behind} behind` : 'up to date'}`],
    ['last error', lastErrorTime && `${lastErrorTime}: ${lastError}`],
    ['next try', retryTime],
    ['stopped', stopped && `${stopped}; \`webhook resume ${id}\` goes on`],
  ];
  return [
    `${id}  ${url}`,
    ...columns(details.flatMap(([name = '', value]) => (value ? [['', name, value]] : []))),
  ];
}
