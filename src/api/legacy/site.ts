import { z } from 'zod';
import * as core from '../core/site.js';
import { alias, defineMethod, OPEN } from '../method.js';

export const getVersion = alias('dokuwiki.getVersion', core.getWikiVersion);
export const getTime = alias('dokuwiki.getTime', core.getWikiTime);
export const getTitle = alias('dokuwiki.getTitle', core.getWikiTitle);
export const getXMLRPCAPIVersion = alias('dokuwiki.getXMLRPCAPIVersion', core.getAPIVersion);
export const login = alias('dokuwiki.login', core.login);
export const logoff = alias('dokuwiki.logoff', core.logoff);
export const aclCheck = alias('wiki.aclCheck', core.aclCheck);

export const getRPCVersionSupported = defineMethod({
  name: 'wiki.getRPCVersionSupported',
  description: 'The version of the WikiRPCInterface that is served.',
  params: {},
  result: z.int(),
  ...OPEN,
  run: () => 2,
});
