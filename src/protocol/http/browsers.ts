import type { Context } from 'koa';

/** Whether a person is opening an address. Java asks for HTML first unless its program says otherwise. */
export function isBrowser(ctx: Context): boolean {
  return (
    ['GET', 'HEAD'].includes(ctx.method) &&
    ctx.get('accept').toLowerCase().includes('text/html') &&
    ctx.accepts('json', 'html') === 'html' &&
    !ctx.get('user-agent').startsWith('Java')
  );
}
