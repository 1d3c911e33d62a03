import { builtInMethods } from '../api/index.js';
import { createApp } from '../http/app.js';
import { Listener } from '../http/listener.js';
import { Dispatcher } from '../rpc/dispatcher.js';
import { Registry } from '../rpc/registry.js';
import { systemMethods } from '../rpc/system-methods.js';
import type { SettingsInput } from '../settings/settings.js';
import type { Wiki } from '../wiki/wiki.js';
import { openWiki, type OpenOptions } from './open-wiki.js';

export interface RunningServer {
  readonly wiki: Wiki;
  readonly url: string;
  /** Set only on the start that created `admin`. */
  readonly adminPassword: string | undefined;
  /** Lets calls in flight finish, then closes the database. */
  close(): Promise<void>;
}

export async function startServer(
  settings: SettingsInput = {},
  options: OpenOptions = {},
): Promise<RunningServer> {
  const wiki = await openWiki(settings, options);
  const dispatcher = new Dispatcher(new Registry());
  dispatcher.registry.add(...builtInMethods, ...systemMethods(dispatcher));
  const listener = new Listener(createApp(wiki, dispatcher), wiki.settings);
  const close = async (): Promise<void> => {
    await listener.close();
    await wiki.close();
  };
  try {
    // A generated password is shown once, so the account is made only when the start can no longer fail.
    // A chosen one comes first, so that it works from the first request on.
    const chosen = wiki.settings.adminPassword;
    const early = chosen && (await wiki.accounts.ensureAdmin(chosen));
    const url = await listener.listen();
    const adminPassword = chosen ? early : await wiki.accounts.ensureAdmin(undefined);
    wiki.housekeeping.start();
    return { wiki, url, adminPassword, close };
  } catch (error) {
    await close();
    throw error;
  }
}
