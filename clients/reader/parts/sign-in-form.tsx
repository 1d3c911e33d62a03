import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../lib/loading.js';
import { useSession } from '../lib/session.js';
import { tellOtherTabs } from '../lib/tabs.js';
import { wiki } from '../lib/wiki.js';
import { Failure, Notice } from './notices.js';

export function SignInForm({ onDone }: { readonly onDone?: () => void }): VNode {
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
      <label>
        User name
        <input name="user" autocomplete="username" autocapitalize="none" required />
      </label>
      <label>
        Password
        <input name="password" type="password" autocomplete="current-password" required />
      </label>
      <button class="button primary">Sign in</button>
    </form>
  );
}
