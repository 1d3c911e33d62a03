import type Router from '@koa/router';
import type { Context } from 'koa';
import type { ServerResponse } from 'node:http';
import { cursorAfter } from '../../../content/pages/change-feed.js';
import type { Actor } from '../../../foundation/base/actor.js';
import { describeChange } from '../../api/results.js';
import { admit, describeRequest, queryFlag, queryValue } from '../caller.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';

const CHANGES_PER_WRITE = 100;
/** How soon another process's changes, or the end of a credential, are noticed. */
const POLL_MS = 250;
const KEEP_ALIVE_MS = 15_000;

export function addChangeStream(router: Router, site: Site): void {
  const sleepers = new Set<() => void>();
  const wakeAll = (): void => sleepers.forEach((wake) => wake());
  site.wiki.database.onCommit((before, after) => before.lastChange !== after.lastChange && wakeAll());
  site.closing.addEventListener('abort', wakeAll);

  const pause = (): Promise<void> =>
    new Promise((resolve) => {
      const wake = (): void => {
        sleepers.delete(wake);
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(wake, POLL_MS);
      sleepers.add(wake);
    });
  router.get(pathsOf('changes'), async (ctx) => {
    const { actor } = await admit(site, ctx, 'read');
    await site.capacity.streams.during(actor, (displaced) => stream(site, ctx, actor, { pause, displaced }));
  });
}

interface Pace {
  readonly pause: () => Promise<void>;
  readonly displaced: AbortSignal;
}

async function stream(site: Site, ctx: Context, admitted: Actor, { pause, displaced }: Pace): Promise<void> {
  const { changes, authenticator, access, settings, log } = site.wiki;
  const { res: response } = ctx;
  const request = describeRequest(site, ctx);
  const wanted = {
    namespace: queryValue(ctx, 'namespace'),
    meta: queryFlag(ctx, 'meta'),
    access: queryFlag(ctx, 'access'),
    limit: CHANGES_PER_WRITE,
  };
  let actor = admitted;
  const asked = ctx.get('last-event-id') || (request.query.get('cursor') ?? 'now');
  const start = asked === 'now' ? await changes.now() : asked;
  // Before the headers, so that a bad cursor is still a plain fault.
  let batch = await changes.forwards(actor, { ...wanted, cursor: start });

  ctx.respond = false;
  ctx.status = 200;
  ctx.set({
    'Content-Type': 'text/event-stream',
    'X-Accel-Buffering': 'no',
    Connection: 'close',
  });
  // An id without data tells the browser where to resume, and fires no event.
  response.write(`retry: 1000\nid: ${start || cursorAfter(0)}\n\n`);
  const isOver = (): boolean => response.closed || site.closing.aborted || displaced.aborted;
  try {
    for (let wroteAt = performance.now(); ctx.method === 'GET' && !isOver();) {
      const events = batch.changes.map(
        (change) =>
          `id: ${cursorAfter(change.position)}\ndata: ${JSON.stringify(describeChange(change))}\n\n`,
      );
      if (events.length > 0 || performance.now() - wroteAt > KEEP_ALIVE_MS) {
        await write(response, events.join('') || ':\n\n', settings.stallSeconds);
        wroteAt = performance.now();
      }
      if (events.length < CHANGES_PER_WRITE) await pause();
      actor = await authenticator.renew(actor, request);
      access.admit(actor, 'read');
      batch = await changes.forwards(actor, { ...wanted, cursor: batch.cursor });
    }
    response.end();
  } catch (err) {
    log.debug({ err }, 'change stream dropped');
    response.end();
  }
}

/** Nothing is queued for a slow reader: the stream waits for it, and gives up after a while. */
async function write(response: ServerResponse, text: string, stallSeconds: number): Promise<void> {
  if (response.write(text)) return;
  const giveUp = setTimeout(() => response.destroy(), stallSeconds * 1000);
  await new Promise<void>((resolve) => {
    const done = (): void => {
      response.off('drain', done).off('close', done);
      resolve();
    };
    if (response.closed) done();
    else response.on('drain', done).on('close', done);
  });
  clearTimeout(giveUp);
}
