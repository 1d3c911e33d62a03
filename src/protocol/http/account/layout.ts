import type { Scope } from '../../../foundation/base/actor.js';
import { RESET_PATH } from '../../../identity/auth/password-links.js';
import type { Visit } from './account-page.js';
import { markup, type Html } from './html.js';

export const SCOPE_MEANINGS: Readonly<Record<Scope, string>> = {
  read: 'Read the pages and files that you can read',
  write: 'Create, edit and delete pages',
  media: 'Upload and delete files',
  admin: 'Manage users, rules and applications',
};

/** A form that runs one of the page's actions. */
export function form({ formToken }: Visit, action: string, content: Html, className = ''): Html {
  return markup`<form method="post" class="${className}">
    <input type="hidden" name="form_token" value="${formToken}"><input type="hidden" name="action" value="${action}">
    ${content}
  </form>`;
}

export function day(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice(0, 10);
}

/** The path and query of this page. A password in the query would stay in the browser's history. */
export function ownAddress({ base, path, query }: Visit): string {
  const kept = new URLSearchParams([...query].filter(([name]) => name !== 'u' && name !== 'p'));
  return `${base}${path}${kept.size > 0 ? `?${kept.toString()}` : ''}`;
}

/** What an application would be able to do. */
export function consentTerms({ actor }: Visit, application: string, scopes: readonly Scope[]): Html {
  return markup`<h1>Allow <bdi>${application}</bdi> to use your account?</h1>
    <p>It will act as <strong>${actor.user?.login}</strong>, and be able to:</p>
    <ul>${scopes.map((scope) => markup`<li>${SCOPE_MEANINGS[scope]}</li>`)}</ul>`;
}

export function signInForm(visit: Visit): Html {
  const { wiki, base } = visit;
  const next = encodeURIComponent(ownAddress(visit));
  const providers = wiki.authenticator.signInLinks.map(
    ({ label, path }) => markup`<p><a class="button" href="${base}${path}?next=${next}">${label}</a></p>`,
  );
  const reset =
    wiki.passwordLinks.hasMail && markup`<p><a href="${base}${RESET_PATH}">Forgot your password?</a></p>`;
  const fields = markup`
    <label>User name <input name="user" autocomplete="username" autocapitalize="none" required autofocus></label>
    <label>Password <input name="password" type="password" autocomplete="current-password" required></label>
    <button class="primary">Sign in</button>`;
  return markup`<h1>Sign in</h1>${providers}${form(visit, 'sign-in', fields)}${reset}`;
}

export function document(visit: Visit, title: string, content: Html, problem?: string): string {
  const { wiki, actor, base } = visit;
  const navigation = markup`<nav>
    <a href="${base}/oauth/tokens">Your applications</a>
    ${wiki.access.isAdmin(actor) && markup`<a href="${base}/oauth/consumers">Consumers</a>`}
    ${actor.proof === 'cookie' && form(visit, 'sign-out', markup`<button class="link">Sign out ${actor.user?.login}</button>`)}
  </nav>`;
  return markup`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · ${wiki.settings.title}</title>
  <link rel="stylesheet" href="${base}/assets/account.css">
  <script src="${base}/lib/exe/js.php" defer></script>
</head>
<body>
  <header><strong>${wiki.settings.title}</strong>${actor.user && navigation}</header>
  <main>${problem && markup`<p class="problem" role="alert">${problem}</p>`}${content}</main>
</body>
</html>
`.source;
}
