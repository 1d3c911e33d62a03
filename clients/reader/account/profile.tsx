import type { VNode } from 'preact';
import { useLoad } from '../lib/loading.js';
import { revisit } from '../lib/route.js';
import { useSession, useWriter } from '../lib/session.js';
import { Problem, wiki } from '../lib/wiki.js';
import { Field, Form, type Entered } from '../parts/forms.js';
import { Failure } from '../parts/notices.js';

export function Profile(): VNode | null {
  const { user, refresh } = useSession();
  const writer = useWriter();
  const { value: abilities, error, reload } = useLoad(() => wiki.call('auth.getAbilities'), []);
  if (!user || !abilities) return <Failure error={error} retry={reload} />;

  const saveDetails = async ({ text }: Entered): Promise<void> => {
    const mail = text('mail') === user.mail ? undefined : text('mail');
    await writer.call('auth.updateProfile', {
      name: text('name'),
      mail,
      currentPassword: text('password') || undefined,
    });
    refresh();
    revisit('Your profile is saved.');
  };
  const changePassword = async ({ text }: Entered): Promise<void> => {
    if (text('new') !== text('again')) throw new Problem('The two new passwords differ.');
    await writer.call('auth.changePassword', text('old'), text('new'));
    // That has ended every session, this one too.
    await wiki.call('core.login', user.login, text('new'));
    refresh();
    revisit('Your password is changed, and your other sessions have ended.');
  };
  return (
    <>
      <p>
        You are signed in as <b>{user.login}</b>
        {user.groups.length > 0 && `, in the groups ${user.groups.join(', ')}`}.
      </p>
      {abilities.includes('details') ? (
        <Form action="Save" onSend={saveDetails}>
          <Field label="Name" name="name" defaultValue={user.name} autocomplete="name" required />
          <Field
            label="Mail address"
            name="mail"
            defaultValue={user.mail}
            autocomplete="email"
            inputmode="email"
          />
          {abilities.includes('password') && (
            <Field
              label="Password"
              name="password"
              type="password"
              autocomplete="current-password"
              hint="Needed only for a new mail address."
            />
          )}
        </Form>
      ) : (
        <p class="faint">
          Your name, {user.name}, and your mail address, {user.mail || 'if any'}, are kept by your
          organisation.
        </p>
      )}
      <h2>Password</h2>
      {abilities.includes('password') ? (
        <Form action="Change the password" onSend={changePassword}>
          <Field
            label="Current password"
            name="old"
            type="password"
            autocomplete="current-password"
            required
          />
          <Field label="New password" name="new" type="password" autocomplete="new-password" required />
          <Field
            label="New password again"
            name="again"
            type="password"
            autocomplete="new-password"
            required
          />
        </Form>
      ) : (
        <p class="faint">This wiki does not keep your password. Change it where your organisation does.</p>
      )}
    </>
  );
}
