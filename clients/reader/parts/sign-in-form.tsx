import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAction, useLoad } from '../lib/loading.js';
import { useSession } from '../lib/session.js';
import { tellOtherTabs } from '../lib/tabs.js';
import { wiki } from '../lib/wiki.js';
import { Failure, Notice } from './notices.js';

interface Props {
  readonly onDone?: () => void;
  /** Where single sign-on returns to, if not here. */
  readonly next?: string;
}

export function SignInForm({ onDone, next = '' }: Props): VNode {
  const { value: options } = useLoad(() => wiki.call('auth.getSignInOptions'), []);
  const back = encodeURIComponent(new URL(next, location.href).href);
  const { refresh } = useSession();
  const { run, error } = useAction();
  const [isRefused, setRefused] = useState(false);
  const signIn = async (form: FormData): Promise<void> => {
    setRefused(false);
    if (!(await wiki.call('core.login', form.get('user') as string, form.get('password') as string)))
      return setRefused(true);
    refresh();
    tellOtherTabs('signed in');
    onDone?.();
  };
  return (
    <form
      class="sign-in"
      method="post"
      onSubmit={(event) => {
        event.preventDefault();
        run(() => signIn(new FormData(event.currentTarget)));
      }}
    >
      {isRefused && <Notice tone="bad">Wrong user name or password. After many tries, wait a minute.</Notice>}
      <Failure error={error} />
      {options?.providers.map(({ label, url }) => (
        <a class="button" href={`${url}?next=${back}`}>
          {label}
        </a>
      ))}
      <label>
        User name
        <input name="user" autocomplete="username" autocapitalize="none" required />
      </label>
      <label>
        Password
        <input name="password" type="password" autocomplete="current-password" required />
      </label>
      <button class="button primary">Sign in</button>
      {options?.resetUrl && <a href={options.resetUrl}>Forgot your password?</a>}
    </form>
  );
}
