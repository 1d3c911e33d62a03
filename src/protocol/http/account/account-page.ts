import type { Actor } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import type { Domain } from '../../../wiki/domain.js';
import type { Html } from './html.js';

/** One request for one of the server's own pages. */
export interface Visit {
  readonly wiki: Domain;
  readonly actor: Actor;
  /** The path that links start with. */
  readonly base: string;
  /** Where the visitor reaches the wiki. */
  readonly baseUrl: string;
  /** That of this page, below `base`. */
  readonly path: string;
  readonly query: URLSearchParams;
  readonly formToken: string;
}

/** Something to show, somewhere to go, or undefined for the same page again. */
export type Next = Html | { readonly redirect: string } | undefined;

export interface AccountPage {
  readonly title: string;
  /** Whether it is for visitors who are not signed in. */
  readonly isOpen?: boolean;
  show(visit: Visit): Promise<Html>;
  readonly actions: Readonly<Record<string, (visit: Visit, form: URLSearchParams) => Promise<Next>>>;
}

/** What is gone already, as after the first of two clicks, counts as removed. */
export async function removing(removal: Promise<void>): Promise<Next> {
  await removal.catch((error: unknown) => {
    if (!(error instanceof Fault && error.kind === 'notFound')) throw error;
  });
  return undefined;
}
