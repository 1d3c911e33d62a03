import { z } from 'zod';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { flag, namespace, options, text } from '../params.js';
import { done } from '../results.js';

const inherited = flag.default(false).describe('Whether it also serves the namespaces below.');

export const wikiSetTemplate = defineMethod({
  name: 'wiki.setTemplate',
  description: 'Sets the text that new pages of a namespace start from. Empty text removes it.',
  params: { namespace, text, options: options({ inherited }) },
  result: z.boolean(),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { namespace, text, options }) =>
    done(wiki.templates.set(actor, { namespace, text, ...options })),
});

export const wikiListTemplates = defineMethod({
  name: 'wiki.listTemplates',
  description: 'Every namespace template.',
  params: {},
  result: z.array(z.object({ namespace: z.string(), inherited: z.boolean(), text: z.string() })),
  ...FOR_ADMINS,
  safe: true,
  run: ({ wiki, actor }) => wiki.templates.list(actor),
});
