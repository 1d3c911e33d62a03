import { href } from '../lib/route.js';
import type { Result } from '../lib/wiki.js';

export type User = Result<'auth.listUsers'>['users'][number];

export const LEVELS: Readonly<Record<string, string>> = {
  0: 'Nothing',
  1: 'Read',
  2: 'Edit',
  4: 'Create',
  8: 'Upload',
  16: 'Delete',
};

export function levelName(level: number): string {
  return LEVELS[level] ?? (level > 16 ? 'Everything' : String(level));
}

export function userLink(login: string): string {
  return href({ do: 'admin', page: 'usermanager', user: login });
}

export function groupsIn(text: string): string[] {
  return text
    .split(',')
    .map((name) => name.trim().replace(/^@/, ''))
    .filter(Boolean);
}
