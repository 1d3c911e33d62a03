import type { Knex } from 'knex';
import { randomSecret } from '../../foundation/base/secrets.js';
import { isWithin } from '../../foundation/ids/namespace.js';

export const STYLES = ['every', 'digest'] as const;
export type Style = (typeof STYLES)[number];

const DAY_MS = 86_400_000;

/** A row. The migration says what each member holds. */
export interface Subscription {
  readonly login: string;
  readonly target: string;
  readonly style: Style;
  readonly secret: string;
  readonly created_at: number;
  readonly position: number;
  readonly due_at: number;
}

export function subscriptions(knex: Knex): Knex.QueryBuilder<Subscription, Subscription[]> {
  return knex<Subscription, Subscription[]>('subscriptions');
}

export function newSubscription(
  wanted: Pick<Subscription, 'login' | 'target' | 'style' | 'position'>,
  digestHour: number,
): Subscription {
  return {
    ...wanted,
    secret: randomSecret(),
    created_at: Date.now(),
    due_at: nextDue(wanted.style, digestHour),
  };
}

export function nextDue(style: Style, digestHour: number): number {
  const today = new Date().setUTCHours(digestHour, 0, 0, 0);
  return style === 'every' ? 0 : today > Date.now() ? today : today + DAY_MS;
}

export function isNamespace(target: string): boolean {
  return target.endsWith(':');
}

export function covers(target: string, id: string): boolean {
  return isNamespace(target) ? isWithin(id, target.slice(0, -1)) : id === target;
}

export function describeTarget(target: string): string {
  if (target === ':') return 'the whole wiki';
  return isNamespace(target) ? `the namespace ${target.slice(0, -1)}` : `the page ${target}`;
}
