import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import type { Report } from '../report.js';
import { onDisk, walkFiles, type BytePath } from './walk-files.js';

const claims = z.object({ sub: z.string() });

/** DokuWiki keeps a user's API token in a file: under `meta`, or in older releases under `cache`. */
export function isApiToken(path: BytePath): boolean {
  return path.endsWith('.token');
}

/** They are not brought in, since they have no scopes and no end, and would work in two wikis at once. */
export async function reportApiTokens(
  root: BytePath,
  inMeta: readonly BytePath[],
  report: Report,
): Promise<void> {
  const paths = [...inMeta];
  for await (const path of walkFiles(root, 'cache', () => undefined)) if (isApiToken(path)) paths.push(path);
  const owners = new Set<string>();
  for (const path of paths) owners.add(await ownerOf(`${root}/${path}`).catch(() => 'an unknown user'));
  if (owners.size === 0) return;
  report.skipped(
    `the API tokens of ${[...owners].sort().join(', ')}`,
    "DokuWiki's tokens do not work here, so each user needs a new one, from `auth.createToken` or `wikiwire token create`",
  );
}

/** The token is a JWT. */
async function ownerOf(path: BytePath): Promise<string> {
  const [, payload = ''] = (await readFile(onDisk(path), 'utf8')).split('.');
  return claims.parse(JSON.parse(Buffer.from(payload, 'base64url').toString())).sub;
}
