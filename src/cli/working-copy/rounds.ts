import type { Command } from 'commander';
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { byPath, connect, type Meter } from '../../../clients/batch/batch.js';
import { messageOf } from '../../foundation/base/fault.js';
import { ByteMeter } from '../byte-meter.js';
import { report, warn } from '../output.js';
import { clientOptionsOf, explainNetwork } from '../remote-options.js';
import { withLock } from './lock.js';
import { Pull } from './pull.js';
import { Push, refusalOfDeletions } from './push.js';
import { HIDDEN_FOLDER, makeHiddenFolder, State } from './state.js';
import { statusOf, type Status } from './status.js';
import { survey } from './survey.js';
import { WorkingCopy, type Change, type CopyOptions, type Outcome } from './working-copy.js';

type Verb = 'pull' | 'push' | 'status';

const LEAST_PAUSE_MS = 1000;
const MOST_LISTED = 50;

/** Under `--watch`, it prints only what is news, and outlasts a wiki that is down for a while. */
export async function runRounds(verb: Verb, given: string, command: Command): Promise<void> {
  const { watch, dryRun } = command.opts<CopyOptions & { watch?: boolean }>();
  let last: string | undefined;
  const isNews = (text: string): boolean => last !== (last = text);
  for (let isFirst = true; ; isFirst = false) {
    const begun = performance.now();
    try {
      const { result } = await ByteMeter.during(verb === 'push' ? 'Pushing' : 'Pulling', (meter) =>
        runOnce(verb, resolve(given), command, meter),
      ).catch(explainNetwork);
      const hasChanges = 'changes' in result && result.changes.length > 0;
      if (isNews(JSON.stringify({ ...result, changes: [] })) || hasChanges)
        report(
          command,
          result,
          linesOf(result, dryRun ? `To ${verb}` : verb === 'push' ? 'Pushed' : 'Pulled'),
        );
      if (!watch && verb !== 'status' && result.conflicts.length + result.failed.length > 0)
        process.exitCode = 1;
    } catch (error) {
      if (isFirst) throw error;
      if (isNews(messageOf(error))) warn(messageOf(error));
    }
    if (!watch) return;
    // So that a large folder does not keep a processor busy.
    await sleep(Math.max(LEAST_PAUSE_MS, Math.min(3 * (performance.now() - begun), 5 * LEAST_PAUSE_MS)));
  }
}

async function runOnce(
  verb: Verb,
  folder: string,
  command: Command,
  meter: Meter,
): Promise<Outcome | Status> {
  const options = command.opts<CopyOptions & { url?: string }>();
  const isCopy = existsSync(join(folder, HIDDEN_FOLDER, 'state.json'));
  if (!isCopy && !options.url) throw new Error(`${folder} is no working copy yet; name its wiki with --url`);
  if (!isCopy && verb !== 'pull' && (!existsSync(folder) || readdirSync(folder).length === 0))
    throw new Error(`${folder} is no working copy, and has no files`);
  const isReadOnly = options.dryRun === true || (verb === 'status' && !isCopy);

  const work = async (): Promise<Outcome | Status> => {
    const state = new State(folder, isReadOnly);
    const { url, user } = state.origin ?? {};
    const usesPassword = Boolean(process.env.WIKIWIRE_PASSWORD) && !process.env.WIKIWIRE_TOKEN;
    const client = await clientOptionsOf(command, { url, user: usesPassword ? user : undefined });
    const copy = new WorkingCopy(
      folder,
      state,
      connect({ ...client, batch: true }),
      client.url,
      options,
      meter,
    );
    await copy.refresh();
    try {
      return await carryOut(verb, copy);
    } finally {
      state.save();
    }
  };
  return isReadOnly ? work() : withLock(makeHiddenFolder(folder), work);
}

async function carryOut(verb: Verb, copy: WorkingCopy): Promise<Outcome | Status> {
  const found = await survey(copy);
  if (verb === 'status') return statusOf(found);
  const outcome: Outcome = {
    changes: [],
    kept: [],
    conflicts: [],
    ignored: found.ignored,
    failed: found.failed,
  };
  if (copy.options.dryRun) return foreseen(verb, copy, statusOf(found), outcome);
  await new (verb === 'pull' ? Pull : Push)(copy, found, outcome).run();
  for (const list of [outcome.changes, outcome.conflicts, outcome.failed]) list.sort(byPath);
  outcome.kept.sort();
  return outcome;
}

/** Whether two edits merge is known only when they are pushed. */
function foreseen(
  verb: Verb,
  copy: WorkingCopy,
  { incoming, outgoing, conflicts }: Status,
  outcome: Outcome,
): Outcome {
  const deleted = outgoing.filter(({ change }) => change === 'deleted');
  if (verb === 'push') {
    const reason = refusalOfDeletions(copy, deleted.length);
    if (reason) outcome.failed.push({ path: '.', reason });
    return {
      ...outcome,
      conflicts,
      changes: reason ? outgoing.filter(({ change }) => change !== 'deleted') : outgoing,
    };
  }
  const edited = new Set(
    [...outgoing.filter(({ change }) => change === 'edited' || change === 'added'), ...conflicts].map(
      ({ path }) => path,
    ),
  );
  const restored = copy.options.restore ? deleted.map(({ path }): Change => ({ change: 'added', path })) : [];
  return {
    ...outcome,
    changes: [...incoming.filter(({ path }) => !edited.has(path)), ...restored],
    kept: incoming.map(({ path }) => path).filter((path) => edited.has(path)),
  };
}

function linesOf(result: Outcome | Status, done: string): string[] {
  const counted = (changes: readonly Change[]): string =>
    (['added', 'edited', 'moved', 'deleted'] as const)
      .map((kind) => [changes.filter(({ change }) => change === kind).length, kind] as const)
      .flatMap(([count, kind]) => (count > 0 ? `${count} ${kind}` : []))
      .join(', ') || 'nothing';
  const some = (lines: readonly string[]): string[] =>
    lines.length > MOST_LISTED
      ? [...lines.slice(0, MOST_LISTED), `  and ${lines.length - MOST_LISTED} more; --json lists all`]
      : [...lines];
  const listed = (heading: string, changes: readonly Change[]): string[] => [
    `${heading}: ${counted(changes)}.`,
    ...some(changes.map(({ change, path, from }) => `  ${change} ${from ? `${from} to ` : ''}${path}`)),
  ];
  return [
    ...('changes' in result
      ? [
          ...listed(done, result.changes),
          ...result.kept.map((path) => `kept ${path}: it has changed on both sides, and push merges them`),
        ]
      : [...listed('Changed here', result.outgoing), ...listed('Changed in the wiki', result.incoming)]),
    ...some(result.ignored.map((path) => `ignored ${path}`)),
    ...result.conflicts.map(({ path, reason }) => `conflict ${path}: ${reason}`),
    ...result.failed.map(({ path, reason }) => `failed ${path}: ${reason}`),
  ];
}
