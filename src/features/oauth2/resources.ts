import { problem } from './problem.js';

/** RFC 8707. The wiki is one resource under two names, and its tokens mean nothing anywhere else. */
export function checkResources(given: readonly string[], baseUrl: string): void {
  for (const resource of given) {
    const url = URL.parse(resource);
    const named = url && (url.origin + url.pathname).replace(/\/$/, '');
    if (named !== baseUrl && named !== `${baseUrl}/mcp`)
      throw problem('invalid_target', `tokens are issued only for ${baseUrl} and ${baseUrl}/mcp`);
  }
}
