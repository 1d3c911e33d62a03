import { z } from 'zod';
import { hasScope } from '../../../foundation/base/actor.js';
import { limitExceeded } from '../../../foundation/base/fault.js';
import { VERSION } from '../../../foundation/base/package-info.js';
import { SYNTAXES } from '../../../foundation/base/syntax.js';
import { timeToPollFrom } from '../../../foundation/changes/change.js';
import { alias, defineMethod, OPEN } from '../method.js';
import { texts } from '../params.js';

export const coreGetAPIVersion = defineMethod({
  name: 'core.getAPIVersion',
  description: "The version of DokuWiki's API that is served.",
  params: {},
  result: z.int(),
  ...OPEN,
  run: () => 14,
});

export const coreGetWikiVersion = defineMethod({
  name: 'core.getWikiVersion',
  description: "The DokuWiki release whose API is served, with this server's version as its code name.",
  params: {},
  result: z.string(),
  scope: 'none',
  safe: true,
  run: () => `Release 2026-07-14 "wikiwire ${VERSION}"`,
});

export const coreGetWikiTitle = defineMethod({
  name: 'core.getWikiTitle',
  description: "The wiki's name.",
  params: {},
  result: z.string(),
  ...OPEN,
  run: ({ wiki }) => wiki.settings.title,
});

/** Where DokuWiki's own template looks for them. */
const LOGOS = ['wiki:logo.svg', 'logo.svg', 'wiki:logo.png', 'logo.png'];
const ICONS = ['wiki:favicon.ico', 'favicon.ico', 'wiki:favicon.png', 'favicon.png'];

export const wikiGetSiteInfo = defineMethod({
  name: 'wiki.getSiteInfo',
  description: 'What a frontend shows around every page. It names only files that the caller may read.',
  params: {},
  result: z.object({
    title: z.string(),
    language: z.string(),
    syntax: z.enum(SYNTAXES).describe('That of a new page.'),
    hasMail: z.boolean().describe('Whether the wiki sends mail.'),
    logo: z
      .string()
      .optional()
      .describe(`The first of the files ${LOGOS.join(', ')}.`),
    favicon: z
      .string()
      .optional()
      .describe(`The first of ${ICONS.join(', ')}.`),
  }),
  ...OPEN,
  async run({ wiki, actor }) {
    const { title, language, syntax } = wiki.settings;
    const mayRead = actor.proof !== 'stale' && hasScope(actor, 'read') && wiki.access.isApiUser(actor);
    const firstOf = async (ids: readonly string[]): Promise<string | undefined> => {
      for (const id of mayRead ? ids : [])
        if ((await wiki.access.allows(actor, 'read', 'media', id)) && (await wiki.media.find(actor, id)))
          return id;
      return undefined;
    };
    return {
      title,
      language,
      syntax,
      hasMail: wiki.passwordLinks.hasMail,
      logo: await firstOf(LOGOS),
      favicon: await firstOf(ICONS),
    };
  },
});

export const coreGetWikiTime = defineMethod({
  name: 'core.getWikiTime',
  description: "The server's Unix time.",
  params: {},
  result: z.int(),
  scope: 'none',
  safe: true,
  run: timeToPollFrom,
});

export const dokuwikiGetVersion = alias('dokuwiki.getVersion', coreGetWikiVersion);
export const dokuwikiGetTime = alias('dokuwiki.getTime', coreGetWikiTime);
export const dokuwikiGetTitle = alias('dokuwiki.getTitle', coreGetWikiTitle);
export const dokuwikiGetXMLRPCAPIVersion = alias('dokuwiki.getXMLRPCAPIVersion', coreGetAPIVersion);

export const wikiGetRPCVersionSupported = defineMethod({
  name: 'wiki.getRPCVersionSupported',
  description: 'The version of the WikiRPCInterface that is served.',
  params: {},
  result: z.int(),
  ...OPEN,
  run: () => 2,
});

export const wikiCleanIds = defineMethod({
  name: 'wiki.cleanIds',
  description: 'The id that this wiki makes of each name. Empty where nothing is left, or too much.',
  params: { names: texts },
  result: z.array(z.string()),
  scope: 'none',
  safe: true,
  run({ wiki: { ids, settings } }, { names }) {
    if (names.length > settings.maxBatchCalls)
      throw limitExceeded('too many names', 'maxBatchCalls', settings.maxBatchCalls);
    return names.map((name) => ids.cleanIfShort(name) ?? '');
  },
});
