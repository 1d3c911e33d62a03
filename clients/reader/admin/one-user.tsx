import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { href, navigate, revisit } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { Problem, wiki, type Result } from '../lib/wiki.js';
import { Action, Field, Form, type Entered } from '../parts/forms.js';
import { Failure, Notice } from '../parts/notices.js';
import { Secret } from '../parts/secret.js';
import { groupsIn, type User } from './names.js';

type Sent = Result<'auth.inviteUser'>;

export async function findUser(login: string): Promise<User> {
  // The filter takes any part of a login.
  for await (const user of wiki.each('auth.listUsers', { user: login }))
    if (user.login === login) return user;
  throw new Problem(`There is no user ${login}.`);
}

export function OneUser({
  login,
  abilities,
}: Readonly<{ login: string; abilities: readonly string[] }>): VNode {
  const writer = useWriter();
  const [sent, setSent] = useState<Sent>();
  const { value: user, error, reload } = useLoad(() => findUser(login), []);
  if (!user) return <Failure error={error} retry={reload} />;

  const { name, mail, groups, disabled } = user;
  const save = async ({ text }: Entered): Promise<void> => {
    // Only what was changed here, so that nobody else's change is undone.
    const changed = (field: string, was: string): string | undefined =>
      text(field) === was ? undefined : text(field);
    const newGroups = changed('groups', groups.join(', '));
    await writer.call('auth.updateUser', login, {
      name: changed('name', name),
      mail: changed('mail', mail),
      groups: newGroups === undefined ? undefined : groupsIn(newGroups),
    });
    revisit('Saved.');
  };
  const suspend = async (): Promise<void> => {
    await writer.call('auth.updateUser', login, { disabled: !disabled });
    revisit(disabled ? `${login} can sign in again.` : `${login} is suspended.`);
  };
  const remove = async (): Promise<void> => {
    await writer.call('plugin.usermanager.deleteUser', login);
    navigate(href({ do: 'admin' }), `${login} is removed.`);
  };
  return (
    <>
      <h2>
        {login} {disabled && <span class="badge deleted">suspended</span>}
      </h2>
      <Form action="Save" onSend={save}>
        <Field label="Full name" name="name" defaultValue={name} required />
        <Field label="Mail address" name="mail" defaultValue={mail} inputmode="email" />
        <Field
          label="Groups"
          name="groups"
          defaultValue={groups.join(', ')}
          autocapitalize="none"
          readOnly={!abilities.includes('groups')}
          hint="With commas between them."
        />
      </Form>
      <div class="buttons">
        <Action onPress={suspend}>{disabled ? 'Resume' : 'Suspend'}</Action>
        <Action onPress={async () => setSent(await writer.call('auth.sendPasswordReset', login))}>
          Reset the password
        </Action>
        <Action
          onPress={() =>
            writer.call('auth.endSessions', { user: login }).then(() => revisit('The sessions have ended.'))
          }
        >
          End the sessions
        </Action>
        {abilities.includes('remove') && (
          <Action
            question={`Remove ${login}, with their tokens and rules? Their edits stay.`}
            onPress={remove}
          >
            Remove
          </Action>
        )}
        <a href={href({ do: 'admin', page: 'audit', q: login })}>What happened to this account</a>
      </div>
      <SentLink sent={sent} />
    </>
  );
}

export function SentLink({ sent }: { readonly sent: Sent | undefined }): VNode {
  return (
    <div role="status">
      {sent?.url && (
        <Secret label="Pass on this link to choose a password. It works once." value={sent.url} />
      )}
      {sent?.mailed && <Notice tone="good">A link to choose a password is on its way by mail.</Notice>}
    </div>
  );
}
