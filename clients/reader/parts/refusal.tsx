import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { WikiFault } from 'wikiwire/client';
import { useArrival } from '../lib/arrival.js';
import { currentRoute, revisit } from '../lib/route.js';
import { needsSignIn } from '../lib/wiki.js';
import { Failure } from './notices.js';
import { SignInForm } from './sign-in-form.js';

interface RefusalProps {
  readonly error: unknown;
  readonly retry?: () => void;
}

/** Stands in for a screen that could not be loaded. */
export function Refusal(props: RefusalProps): VNode {
  return needsSignIn(props.error) ? <SignInFirst /> : <Reason {...props} />;
}

function Reason({ error, retry = () => revisit() }: RefusalProps): VNode {
  const title = error instanceof WikiFault && error.status === 403 ? 'No access' : 'This cannot be shown';
  // The failure of the visit before stays on the screen until this one has loaded.
  const failedAt = useMemo(() => currentRoute().visit, [error]);
  useArrival(title, failedAt === currentRoute().visit);
  return (
    <div class="screen">
      <h1>{title}</h1>
      <Failure error={error} retry={retry} />
    </div>
  );
}

/** Stands in for a screen that is only for those who are signed in. */
export function SignInFirst(): VNode {
  useArrival('Sign in to go on');
  return (
    <div class="screen card">
      <h1>Sign in to go on</h1>
      <SignInForm />
    </div>
  );
}
