import type { SettingsInput } from '../foundation/settings/settings.js';
import { Handler } from '../protocol/http/handler.js';
import { Listener } from '../protocol/http/listener.js';
import type { Wiki } from '../wiki/wiki.js';
import { assemble, type Assembly, type OpenOptions } from './open-wiki.js';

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
  return serve(await assemble(settings, options));
}

export async function serve(assembly: Assembly): Promise<RunningServer> {
  const { wiki } = assembly;
  let listener: Listener | undefined;
  const close = async (): Promise<void> => {
    await listener?.close();
    await wiki.close();
  };
  try {
    listener = new Listener(new Handler(assembly), wiki.settings);
    // A generated password is shown once, so the account is made only when the start can no longer fail.
    // A chosen one comes first, so that it works from the first request on.
    const chosen = wiki.settings.adminPassword;
    const early = chosen && (await wiki.users.ensureAdmin(chosen));
    const url = await listener.listen();
    wiki.address.url = wiki.settings.publicUrl ?? url;
    const adminPassword = chosen ? early : await wiki.users.ensureAdmin(undefined);
    wiki.startUpkeep();
    return { wiki: assembly.publicWiki, url, adminPassword, close };
  } catch (error) {
    await close();
    throw error;
  }
}
