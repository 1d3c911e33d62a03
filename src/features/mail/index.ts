import { z } from 'zod';
import { looseInteger } from '../../foundation/base/loose.js';
import { count } from '../../foundation/settings/kinds.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import * as methods from './methods.js';
import { routes } from './routes.js';

const settings = {
  smtpUrl: z
    .url({ protocol: /^smtps?$/, hostname: /./, error: 'expected smtp://HOST or smtps://HOST' })
    .optional()
    .describe('The [mail](mail.md) server, as `smtp://USER:PASSWORD@HOST:PORT` or `smtps://…`.'),
  mailFrom: z
    .string()
    .trim()
    .regex(
      /^(?:[^\s@<>]+@[^\s@<>]+|[^<>\n\r]*<[^\s@<>]+@[^\s@<>]+>)$/,
      'expected wiki@example.org, or Name <wiki@example.org>',
    )
    .optional()
    .describe('The sender of its mails.'),
  digestHour: looseInteger(z.int().min(0).max(23))
    .default(5)
    .describe('The hour, in UTC, at which daily digests go out.'),
  maxSubscriptions: count().default(1000).describe('Subscriptions that one user may have.'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

/** Subscriptions to changes, and the sending of those, of invitations and of password resets. */
export const mail: Feature = {
  name: 'mail',
  settings,
  methods: Object.values(methods),
  routes,
  loadImporter: () => import('./dokuwiki-subscriptions.js'),
  setup: async (host) => (await import('./setup.js')).setup(host),
};
