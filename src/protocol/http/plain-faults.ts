import type { Context, Middleware } from 'koa';
import type { Fault } from '../../foundation/base/fault.js';
import { markup } from './account/html.js';
import { showProblem } from './account/serve-page.js';
import { isBrowser } from './browsers.js';
import { refusalFor, setFaultHeaders } from './refusal.js';
import type { Site } from './site.js';

const TITLES: Readonly<Record<number, string>> = {
  401: 'Sign in to go on',
  403: 'No access',
  404: 'There is nothing here',
};

/** Answers faults on the routes that are not RPC, with their own status: in JSON, or to a person with a page. */
export function plainFaults(site: Site): Middleware {
  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      const fault = await refusalFor(site, ctx, error);
      setFaultHeaders(ctx, fault);
      ctx.status = fault.status;
      ctx.vary('Accept');
      if (isBrowser(ctx)) showFault(site, ctx, fault);
      else ctx.body = { error: { code: fault.code, message: fault.message, data: fault.data } };
    }
  };
}

function showFault(site: Site, ctx: Context, { status, kind, detail, message }: Fault): void {
  const reader = `${site.origins.basePath(ctx)}/ui/`;
  const file = kind === 'mediaMissing' && `${reader}?do=media&image=${encodeURIComponent(detail)}`;
  const ways = markup`<p class="choices"><a class="button" href="${reader}${status === 401 && '?do=login'}">${status === 401 ? 'Sign in' : 'Go to the start page'}</a>
    ${file && markup`<a class="button" href="${file}">See the file's history</a>`}</p>`;
  const reason =
    kind === 'notFound' ? 'This address does not exist.' : message.replace(/^server error[^:]*: /, '');
  showProblem(
    site,
    ctx,
    TITLES[status] ?? 'This cannot be shown',
    reason,
    site.wiki.settings.reader ? ways : markup``,
  );
}
