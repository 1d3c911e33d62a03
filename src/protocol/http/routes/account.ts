import type Router from '@koa/router';
import { consumersPage } from '../account/consumers-page.js';
import { passwordPage, resetPage } from '../account/password-pages.js';
import { servePage } from '../account/serve-page.js';
import { tokensPage } from '../account/tokens-page.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';

const PAGES = [
  ['tokens', tokensPage],
  ['consumers', consumersPage],
  ['password', passwordPage],
  ['reset', resetPage],
] as const;

export function addAccountPages(router: Router, site: Site): void {
  for (const [name, page] of PAGES)
    for (const verb of ['get', 'post'] as const)
      router[verb](pathsOf(name), (ctx) => servePage(site, ctx, page));
}
