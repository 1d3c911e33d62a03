import { z } from 'zod';
import { type WikiClient, WikiFault } from '../../../clients/index.js';
import { type Actor, requireScope, withReadScope } from '../../foundation/base/actor.js';
import { decodeBase64 } from '../../foundation/base/binary.js';
import { faultCatalogue } from '../../foundation/base/fault-catalogue.js';
import { Fault } from '../../foundation/base/fault.js';
import { type Syntax, SYNTAXES } from '../../foundation/base/syntax.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { isWithin } from '../../foundation/ids/namespace.js';
import type { Editor } from '../../content/editing/editor.js';
import type { Media } from '../../content/media/media.js';
import { overwriting, type Uploader } from '../../content/media/uploader.js';
import { type Pages, sourceOf } from '../../content/pages/pages.js';
import { fromRemote } from './remote-fetch.js';
import type { Remotes } from './remotes.js';

export interface Selection {
  readonly page?: string | undefined;
  readonly media?: string | undefined;
  readonly namespace?: string | undefined;
}

export interface Copied {
  readonly pages: string[];
  readonly media: string[];
  readonly failed: { id: string; reason: string }[];
}

/** A page's text or a file's base64. A DokuWiki does not say which syntax a page has. */
interface Content {
  readonly text: string;
  readonly syntax?: Syntax | undefined;
}

/** The pages or the files of one wiki. */
interface Store {
  hashes(namespace: string): Promise<(readonly [id: string, hash: string])[]>;
  read(id: string): Promise<Content>;
  write(id: string, content: Content): Promise<unknown>;
}

type Side = Readonly<Record<ChangeKind, Store>>;

interface SyncParts {
  readonly remotes: Remotes;
  readonly pages: Pages;
  readonly editor: Editor;
  readonly media: Media;
  readonly uploader: Uploader;
  readonly ids: IdReader;
}

/** Copies between this wiki and a remote, as the actor on both. It adds revisions and never deletes. */
export class Sync {
  constructor(private readonly parts: SyncParts) {}

  async pull(actor: Actor, remote: string, selection: Selection): Promise<Copied> {
    const there = remoteSide(await this.parts.remotes.clientFor(actor, remote));
    return this.copy(there, this.localSide(actor, `pulled from ${remote}`), selection);
  }

  async push(actor: Actor, remote: string, selection: Selection): Promise<Copied> {
    requireScope(actor, 'read');
    const there = remoteSide(await this.parts.remotes.clientFor(actor, remote));
    return this.copy(this.localSide(actor, ''), there, selection);
  }

  private async copy(from: Side, to: Side, { page, media, namespace }: Selection): Promise<Copied> {
    if ([page, media, namespace].filter((given) => given !== undefined).length !== 1) {
      throw new Fault('invalidParams', 'name exactly one of page, media and namespace');
    }
    const { ids } = this.parts;
    const copied: Copied = { pages: [], media: [], failed: [] };
    const copyOne = async (kind: ChangeKind, id: string): Promise<void> => {
      await to[kind].write(id, await from[kind].read(id));
      copied[kind === 'page' ? 'pages' : 'media'].push(id);
    };
    if (page !== undefined) await copyOne('page', ids.page(page));
    if (media !== undefined) await copyOne('media', ids.media(media));
    if (namespace === undefined) return copied;

    const root = ids.clean(namespace);
    for (const kind of ['page', 'media'] as const) {
      const present = new Map(await to[kind].hashes(root));
      for (const [id, hash] of await from[kind].hashes(root)) {
        // A remote's list is not trusted to stay inside what was asked for.
        if (present.get(id) === hash || !isWithin(ids.clean(id), root)) continue;
        await copyOne(kind, id).catch((error: unknown) => {
          if (!(error instanceof Fault)) throw error;
          copied.failed.push({ id, reason: error.message });
        });
      }
    }
    return copied;
  }

  private localSide(actor: Actor, summary: string): Side {
    const { pages, editor, media, uploader } = this.parts;
    // A pull lists what is here only to leave out what is the same.
    const lister = withReadScope(actor);
    return {
      page: {
        hashes: async (namespace) =>
          (await pages.list(lister, namespace, true)).map(({ item }) => [item.id, item.hash]),
        read: async (id) => sourceOf(await pages.existing(actor, id)),
        write: (id, { text, syntax }) => editor.save(actor, { id, text, syntax }, { summary }),
      },
      media: {
        hashes: async (namespace) =>
          (await media.list(lister, namespace)).map(({ item }) => [item.id, item.md5]),
        read: async (id) => ({ text: (await media.bytes(actor, id)).toString('base64') }),
        async write(id, { text }) {
          const bytes = decodeBase64(text);
          if (!bytes) throw new Fault('badBase64');
          await uploader.save(actor, id, [bytes], overwriting(true));
        },
      },
    };
  }
}

const listing = z.array(
  z.object({ id: z.string(), hash: z.string() }).transform(({ id, hash }) => [id, hash] as const),
);
const content = z.string().regex(/\S/, 'expected content');

/** JSON-RPC sends an internal error with the status 200, and with the code of an unknown method. */
function isTransient({ status, message }: WikiFault): boolean {
  return status === 429 || status >= 500 || message.startsWith(faultCatalogue.internal.text);
}

function remoteSide(client: WikiClient): Side {
  const checked = <Result>(shape: z.ZodType<Result>, call: Promise<unknown>): Promise<Result> =>
    fromRemote(call.then((result) => shape.parse(result)));
  const syntaxOf = (id: string): Promise<Syntax | undefined> =>
    checked(
      z.enum(SYNTAXES).optional(),
      client.call('wiki.getSyntax', id).catch((error: unknown) => {
        // A wiki without the method, or a link that may only write.
        if (error instanceof WikiFault && !isTransient(error)) return undefined;
        throw error;
      }),
    );
  return {
    page: {
      hashes: (namespace) => checked(listing, client.call('core.listPages', namespace, 0, true)),
      // getPage gives the template for a missing page, so getPageInfo checks first that it exists.
      read: async (id) => ({
        text: await checked(
          content,
          client.call('core.getPageInfo', id).then(() => client.call('core.getPage', id)),
        ),
        syntax: await syntaxOf(id),
      }),
      async write(id, { text, syntax }) {
        const sum = 'pushed from another wiki';
        const isPlain = syntax === 'dokuwiki' && (await syntaxOf(id)) !== 'markdown';
        await fromRemote(
          isPlain
            ? client.call('core.savePage', id, text, sum)
            : client.call('wiki.putPage', id, text, { sum, syntax }),
        );
      },
    },
    media: {
      hashes: (namespace) => checked(listing, client.call('core.listMedia', namespace, '', 0, true)),
      read: async (id) => ({ text: await checked(content, client.call('core.getMedia', id)) }),
      write: (id, { text }) => fromRemote(client.call('core.saveMedia', id, text, true)),
    },
  };
}
