import { z } from 'zod';
import { Cursors } from '../../../foundation/base/cursor.js';
import { Fault, quote } from '../../../foundation/base/fault.js';
import { REASONS, type Explanation } from '../../../identity/access/explanation.js';
import { ANYONE } from '../../../identity/auth/backend.js';
import { barredLogins } from '../../../identity/auth/user-marks.js';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { kind, options, pagingOptions, text, withinLimit } from '../params.js';
import { next } from '../results.js';

const cursors = new Cursors('explained users', z.int().min(0));

const explanation = z.object({
  permission: z.int(),
  reason: z.enum(REASONS).describe('`other` is a plugin, or a further rule that limits the one named.'),
  rule: z.object({ scope: z.string(), user: z.string(), permission: z.int() }).optional(),
});

function describe({ level, reason, rule }: Explanation): z.output<typeof explanation> {
  return {
    permission: level,
    reason,
    rule: rule && { scope: rule.scope, user: rule.subject, permission: rule.level },
  };
}

export const wikiExplainAccess = defineMethod({
  name: 'wiki.explainAccess',
  description: 'What each user may do with a page or file, and why.',
  params: {
    id: text,
    options: options({ kind, user: text.optional().describe('Only this one.'), ...pagingOptions(100) }),
  },
  result: z.object({
    id: z.string(),
    follows: z.string().optional().describe('The id whose rules it follows, if not its own.'),
    anonymous: explanation,
    users: z
      .array(explanation.extend({ login: z.string(), name: z.string() }))
      .describe('In login order. Without `user`, empty if the sign-in backend cannot list them.'),
    next,
  }),
  ...FOR_ADMINS,
  safe: true,
  faults: ['noPageId', 'noMediaId', 'userMissing'],
  async run({ wiki, actor }, { id: written, options }) {
    const { limit, cursor, kind, user: login } = withinLimit(wiki.settings, options);
    const id = wiki.ids[kind](written);
    const start = cursors.decode(cursor) ?? 0;
    const named = login ? await wiki.accounts.findAny(login) : undefined;
    if (login && !named) throw new Fault('userMissing', quote(login));
    const canList = wiki.users.abilities().includes('list');
    const listed = named
      ? [named.user]
      : canList
        ? await wiki.users.list(actor, ANYONE, start, limit + 1)
        : [];
    const { items, next } = cursors.page(listed, limit, () => start + limit);

    const { origin, explain } = await wiki.explainer.for(kind, id);
    const barred = new Set(await barredLogins(wiki.database.reader));
    const users = [];
    for (const user of items) {
      const own = barred.has(user.login) ? ({ level: 0, reason: 'suspended' } as const) : await explain(user);
      users.push({ ...describe(own), login: user.login, name: user.name });
    }
    return {
      id,
      follows: origin === id ? undefined : origin,
      anonymous: describe(await explain()),
      users,
      next,
    };
  },
});
