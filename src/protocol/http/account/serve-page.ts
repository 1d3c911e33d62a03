import type { Context } from 'koa';
import { anonymous, isInPerson, type Actor } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { randomSecret, secretsMatch, sha256 } from '../../../foundation/base/secrets.js';
import { WRONG_PASSWORD } from '../../../identity/auth/accounts.js';
import { authenticate, setCookie, setSessionCookies } from '../caller.js';
import { refusalFor } from '../refusal.js';
import { readForm } from '../request-body.js';
import type { Site } from '../site.js';
import type { AccountPage, Next, Visit } from './account-page.js';
import { Html, markup } from './html.js';
import { document, ownAddress, signInForm } from './layout.js';

const FORM_COOKIE = 'wikiwire_form';

const HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': "default-src 'self'; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'same-origin',
};

/** Asks for a password first if need be, checks that a form came from this site, then shows or acts. */
export async function servePage(site: Site, ctx: Context, page: AccountPage): Promise<void> {
  ctx.set(HEADERS);
  let visit = visitOf(site, ctx, anonymous(site.origins.address(ctx)));
  try {
    const form = await readForm(site, ctx);
    const { actor } = await authenticate(site, ctx, { form });
    visit = { ...visit, actor: { ...visit.actor, hints: actor.hints } };
    // These pages can hand out credentials, which a token must not be able to do.
    if (isInPerson(actor))
      visit = { ...visit, actor, formToken: sha256(visit.formToken + (actor.tokenId ?? '')) };
    const next = ctx.method === 'POST' ? await act(site, ctx, page, visit, form) : await show(page, visit);
    if (next instanceof Html) return void (ctx.body = document(visit, page.title, next));
    ctx.status = 303;
    ctx.set('Location', next?.redirect ?? ownAddress(visit));
  } catch (error) {
    const again = ctx.method === 'POST' ? await show(page, visit).catch(() => undefined) : undefined;
    await refuse(site, ctx, visit, page.title, error, again);
  }
}

/** For a route that browsers are sent to, and that has no form: shows what `work` gives, or why it failed. */
export async function serveStep(
  site: Site,
  ctx: Context,
  title: string,
  work: (visit: Visit) => Promise<NonNullable<Next>>,
): Promise<void> {
  ctx.set(HEADERS);
  const visit = visitOf(site, ctx, anonymous(site.origins.address(ctx)));
  try {
    const next = await work(visit);
    if (next instanceof Html) return void (ctx.body = document(visit, title, next));
    ctx.status = 303;
    ctx.set('Location', next.redirect);
  } catch (error) {
    await refuse(site, ctx, visit, title, error);
  }
}

/** The status stays as it is. */
export function showProblem(site: Site, ctx: Context, title: string, reason: string, ways: Html): void {
  ctx.set(HEADERS);
  const visit = visitOf(site, ctx, anonymous(site.origins.address(ctx)));
  ctx.body = document(visit, title, markup`<h1>${title}</h1><p>${sentence(reason)}</p>${ways}`);
}

/** A fault's `data.next` is a link that leads on from it. */
async function refuse(
  site: Site,
  ctx: Context,
  visit: Visit,
  title: string,
  error: unknown,
  again?: Html,
): Promise<void> {
  const fault = await refusalFor(site, ctx, error);
  // A 401 would open the browser's own password dialog over the form.
  ctx.status = fault.status === 401 ? 403 : fault.status;
  const next = fault.data?.next as { label: string; url: string } | undefined;
  const content = markup`<h1>${title}</h1>${next && markup`<p><a href="${next.url}">${next.label}</a></p>`}`;
  ctx.body = document(visit, title, again ?? content, sentence(fault.detail || fault.message));
}

function visitOf(site: Site, ctx: Context, actor: Actor): Visit {
  let secret = ctx.cookies.get(FORM_COOKIE);
  if (!secret) setCookie(site, ctx, FORM_COOKIE, (secret = randomSecret()));
  const query = new URLSearchParams(ctx.querystring);
  const [base, baseUrl] = [site.origins.basePath(ctx), site.origins.baseUrl(ctx)];
  return { wiki: site.wiki, actor, base, baseUrl, path: ctx.path, query, formToken: sha256(secret) };
}

async function show(page: AccountPage, visit: Visit): Promise<Html> {
  if (page.isOpen) return page.show(visit);
  if (!visit.actor.user) return signInForm(visit);
  visit.wiki.access.admit(visit.actor, 'read');
  return page.show(visit);
}

async function act(
  site: Site,
  ctx: Context,
  page: AccountPage,
  visit: Visit,
  form = new URLSearchParams(),
): Promise<Next> {
  const { wiki, actor } = visit;
  if (await isDoneAlready(visit, form)) return undefined;
  const isOwnSite = ['', 'same-origin', 'none'].includes(ctx.get('sec-fetch-site'));
  if (!isOwnSite || !secretsMatch(form.get('form_token') ?? '', visit.formToken)) {
    throw new Fault('forbidden', 'this form has expired or came from another site; try again');
  }
  const action = form.get('action') ?? '';
  if (action === 'sign-in') {
    const session = await wiki.sessions.start(
      form.get('user') ?? '',
      form.get('password') ?? '',
      actor.address,
      actor.hints,
    );
    if (!session) throw new Fault('badCredentials', WRONG_PASSWORD);
    setSessionCookies(site, ctx, session.secret, actor);
    return undefined;
  }
  if (action === 'sign-out') {
    await wiki.sessions.end(actor);
    setSessionCookies(site, ctx, '', actor);
    return undefined;
  }
  if (!(actor.user ?? page.isOpen) || !Object.hasOwn(page.actions, action))
    throw new Fault('forbidden', 'sign in, then try again');
  if (!page.isOpen) wiki.access.admit(actor, 'write');
  return page.actions[action]?.(visit, form);
}

/** Signing in or out changes the form token, so a second click would be taken for a forged form. */
async function isDoneAlready({ wiki, actor }: Visit, form: URLSearchParams): Promise<boolean> {
  if (!actor.user) return form.get('action') === 'sign-out';
  if (form.get('action') !== 'sign-in' || actor.proof !== 'cookie') return false;
  return (await wiki.accounts.find(form.get('user') ?? ''))?.login === actor.user.login;
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, '')}.`;
}
