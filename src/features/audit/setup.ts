import { z } from 'zod';
import { Cursors } from '../../foundation/base/cursor.js';
import { since, withinLimit } from '../../protocol/api/params.js';
import { wholeSeconds } from '../../protocol/api/results.js';
import type { FeatureHost } from '../../protocol/plugins/feature.js';
import { readEvents, trimEvents } from './audit-table.js';
import * as methods from './methods.js';

const cursors = new Cursors('audit', z.int());

export function setup(host: FeatureHost): void {
  const { database, settings, signInLog } = host.internals.wiki;
  host.addJob({
    name: 'trimming the audit log',
    everySeconds: 600,
    run: (signal) => trimEvents(database, settings, signal),
  });

  host.addMethod({
    ...methods.list,
    async run(_context, { options }) {
      const { limit, cursor } = withinLimit(settings, options);
      const filter = {
        ...options,
        since: since(options.since ?? 0) * 1000,
        beforeNumber: cursors.decode(cursor),
      };
      await signInLog.written();
      const { items, next } = cursors.page(
        await readEvents(database.reader, filter, limit + 1),
        limit,
        (row) => row.number,
      );
      const events = items.map(({ time, actor, address, action, target, via, details }) => {
        return {
          time: wholeSeconds(time),
          actor,
          address,
          action,
          target,
          via,
          ...(JSON.parse(details) as object),
        };
      });
      return { events, next };
    },
  });
}
