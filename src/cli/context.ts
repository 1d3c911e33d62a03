import type { Command } from 'commander';
import { openWiki } from '../server/open-wiki.js';
import type { SettingsInput } from '../settings/settings.js';
import { gatherSettings } from '../settings/sources.js';
import type { Wiki } from '../wiki/wiki.js';

export function statedSettings(command: Command): Promise<SettingsInput> {
  const flags = command.optsWithGlobals<{ config?: string }>();
  return gatherSettings({
    file: flags.config ?? process.env.WIKIWIRE_CONFIG,
    environment: process.env,
    flags,
  });
}

export async function withWiki<Result>(
  command: Command,
  work: (wiki: Wiki) => Promise<Result>,
): Promise<Result> {
  const wiki = await openWiki(await statedSettings(command));
  try {
    return await work(wiki);
  } finally {
    await wiki.close();
  }
}
