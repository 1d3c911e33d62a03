import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useList, useLoad } from '../lib/loading.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { Problem, wiki, type Result } from '../lib/wiki.js';
import { Choices, Field, Form, type Entered } from '../parts/forms.js';
import { More } from '../parts/lists.js';
import { Table } from '../parts/table.js';
import { groupsIn, userLink } from './names.js';
import { OneUser, SentLink } from './one-user.js';

export function Users({ route }: ScreenProps): VNode {
  const { value: abilities = [] } = useLoad(() => wiki.call('auth.getAbilities'), []);
  return route.user ? (
    <OneUser login={route.user} abilities={abilities} />
  ) : (
    <AllUsers route={route} mayAdd={abilities.includes('add')} />
  );
}

function AllUsers({ route: { q, kind }, mayAdd }: ScreenProps & { readonly mayAdd: boolean }): VNode {
  const writer = useWriter();
  const [sent, setSent] = useState<Result<'auth.inviteUser'>>();
  const list = useList(async (cursor) => {
    const { users, next } = await wiki.call('auth.listUsers', { [kind || 'user']: q, cursor, limit: 50 });
    return { items: users, next };
  }, []);
  const invite = async ({ text, reset }: Entered): Promise<void> => {
    // One that nobody knows, until they choose their own.
    const password = crypto.getRandomValues(new Uint32Array(6)).join('');
    const login = text('login');
    if (
      !(await writer.call(
        'plugin.usermanager.createUser',
        login,
        text('name'),
        text('mail'),
        groupsIn(text('groups')),
        password,
      ))
    )
      throw new Problem(`There is already a user ${login}.`);
    list.reload();
    setSent(await writer.call('auth.inviteUser', login));
    reset();
  };
  return (
    <>
      {mayAdd && (
        <details class="adding">
          <summary class="button primary">Invite someone</summary>
          <Form action="Add and invite" onSend={invite}>
            <Field label="User name" name="login" autocapitalize="none" required />
            <Field label="Full name" name="name" required />
            <Field label="Mail address" name="mail" inputmode="email" required />
            <Field
              label="Groups"
              name="groups"
              autocapitalize="none"
              hint="With commas between them. Empty for the default group."
            />
          </Form>
        </details>
      )}
      <SentLink sent={sent} />
      <Form
        action="Find"
        look="inline"
        tone="plain"
        onSend={({ text }) =>
          navigate(href({ do: 'admin', page: 'usermanager', q: text('q'), kind: text('kind') }))
        }
      >
        <Field label="Find users" name="q" type="search" defaultValue={q} />
        <Choices
          label="By"
          name="kind"
          options={{ user: 'Login', name: 'Name', mail: 'Mail', group: 'Group' }}
          first={kind || 'user'}
        />
      </Form>
      <Table
        items={list.value?.items}
        none="No user matches."
        columns={{
          User: ({ login, disabled }) => (
            <>
              <a href={userLink(login)}>{login}</a> {disabled && <span class="badge deleted">suspended</span>}
            </>
          ),
          Name: ({ name }) => name,
          Mail: ({ mail }) => mail,
          Groups: ({ groups }) => groups.join(', '),
        }}
      />
      <More list={list} />
    </>
  );
}
