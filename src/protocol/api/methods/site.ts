import { z } from 'zod';
import { limitExceeded } from '../../../foundation/base/fault.js';
import { VERSION } from '../../../foundation/base/package-info.js';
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
