import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { SignInForm } from '../parts/sign-in-form.js';

export function SignInScreen({ route: { id } }: ScreenProps): VNode {
  useArrival('Sign in');
  return (
    <div class="screen card">
      <h1>Sign in</h1>
      <SignInForm next={href({ id })} onDone={() => navigate(href({ id }))} />
    </div>
  );
}
