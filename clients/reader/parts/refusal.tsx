import type { VNode } from 'preact';
import { WikiFault } from 'wikiwire/client';
import { useArrival } from '../lib/arrival.js';
import { needsSignIn } from '../lib/wiki.js';
import { Failure } from './notices.js';
import { SignInForm } from './sign-in-form.js';

/** Stands in for a screen that could not be loaded. */
export function Refusal({ error }: { readonly error: unknown }): VNode {
  const isForbidden = error instanceof WikiFault && error.status === 403;
  const otherwise = isForbidden ? 'No access' : 'This cannot be shown';
  const title = needsSignIn(error) ? 'Sign in to go on' : otherwise;
  useArrival(title);
  return (
    <div class={needsSignIn(error) ? 'screen card' : 'screen'}>
      <h1>{title}</h1>
      {needsSignIn(error) ? <SignInForm /> : <Failure error={error} />}
    </div>
  );
}
