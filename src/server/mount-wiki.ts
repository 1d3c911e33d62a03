import type { IncomingMessage, ServerResponse } from 'node:http';
import type { SettingsInput } from '../foundation/settings/settings.js';
import { Handler } from '../protocol/http/handler.js';
import { assemble, type OpenOptions } from './open-wiki.js';
import type { RunningServer } from './start-server.js';

/** The part of Koa's context that the middleware uses, so that it fits any version of Koa. */
interface HostContext {
  readonly path: string;
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  respond?: boolean | undefined;
}

export interface MountedWiki extends Omit<RunningServer, 'url'> {
  /** Add it before any body parser: the wiki reads its own bodies. */
  readonly middleware: (ctx: HostContext, next: () => Promise<unknown>) => Promise<unknown>;
}

/** A wiki as Koa middleware. It answers everything below `path`, such as `/wiki`, and passes the rest on. */
export async function mountWiki(
  path: string,
  settings: SettingsInput = {},
  options: OpenOptions = {},
): Promise<MountedWiki> {
  if (!path.startsWith('/')) throw new Error('The path to mount a wiki at must start with a slash');
  const prefix = path.replace(/\/$/, '');
  const assembly = await assemble(settings, options);
  const { wiki } = assembly;
  try {
    const handler = new Handler(assembly, prefix);
    const adminPassword = await wiki.users.ensureAdmin(wiki.settings.adminPassword);
    wiki.startUpkeep();
    return {
      wiki: assembly.publicWiki,
      adminPassword,
      middleware(ctx, next) {
        if (ctx.path !== prefix && !ctx.path.startsWith(`${prefix}/`)) return next();
        ctx.respond = false;
        return handler.handle(ctx.req, ctx.res);
      },
      async close() {
        handler.windDown();
        await handler.finished();
        await wiki.close();
      },
    };
  } catch (error) {
    await wiki.close();
    throw error;
  }
}
