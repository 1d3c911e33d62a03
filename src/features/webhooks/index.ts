import { count } from '../../foundation/settings/kinds.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import { addCommands } from './commands.js';
import * as methods from './methods.js';
import { readHooks, stopCopiedHooks } from './webhook-table.js';

const settings = {
  webhookSeconds: count(3600).default(15).describe('How long the receiver of a webhook may take to answer.'),
  maxWebhooks: count(1000).default(100).describe('Webhooks that may be registered.'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

/** Posts each change to the URLs that administrators have registered. */
export const webhooks: Feature = {
  name: 'webhooks',
  settings,
  methods: Object.values(methods),
  addCommands,
  async adjustCopy(copy) {
    if ((await readHooks(copy)).length === 0) return [];
    await stopCopiedHooks(copy);
    return ["The copy's webhooks are stopped until `webhook resume` is run on it."];
  },
  setup: async (host) => (await import('./setup.js')).setup(host),
};
