import type { VNode } from 'preact';
import { useLoad } from '../lib/loading.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Action, Field, Form } from '../parts/forms.js';
import { Failure } from '../parts/notices.js';
import { Table } from '../parts/table.js';
import { userLink, type User } from './names.js';
import { findUser } from './one-user.js';

const groupLink = (q: string): string => href({ do: 'admin', page: 'groups', q });

/** A group is only a name that its members have, so the list comes from the users. */
async function loadGroups(): Promise<Map<string, User[]>> {
  const groups = new Map<string, User[]>();
  for await (const user of wiki.each('auth.listUsers'))
    for (const name of user.groups)
      groups
        .set(name, groups.get(name) ?? [])
        .get(name)
        ?.push(user);
  return groups;
}

export function Groups({ route: { q: open } }: ScreenProps): VNode {
  const writer = useWriter();
  const { value, error, reload } = useLoad(
    () => Promise.all([loadGroups(), wiki.call('auth.getAbilities')]),
    [],
  );
  if (!value) return <Failure error={error} retry={reload} />;

  const [groups, abilities] = value;
  const mayChange = abilities.includes('groups');
  const setMember = async (login: string, group: string, isMember: boolean): Promise<void> => {
    const others = (await findUser(login)).groups.filter((name) => name !== group);
    await writer.call('auth.updateUser', login, { groups: isMember ? [...others, group] : others });
    navigate(groupLink(group), `${login} is ${isMember ? 'now' : 'no longer'} in ${group}.`);
  };
  return (
    <>
      {open && <h2>Members of {open}</h2>}
      {mayChange && (
        <Form
          action="Add to the group"
          look="inline"
          onSend={({ text }) => setMember(text('login').trim(), text('group').trim().replace(/^@/, ''), true)}
        >
          <Field label="User name" name="login" autocapitalize="none" required />
          <Field label="Group, old or new" name="group" defaultValue={open} autocapitalize="none" required />
        </Form>
      )}
      {open ? (
        <Table
          items={groups.get(open) ?? []}
          none="Nobody is in this group."
          columns={{ User: ({ login }) => <a href={userLink(login)}>{login}</a>, Name: ({ name }) => name }}
          actions={({ login }) =>
            mayChange && (
              <Action about={login} onPress={() => setMember(login, open, false)}>
                Take out
              </Action>
            )
          }
        />
      ) : (
        <Table
          items={[...groups].sort(([a], [b]) => a.localeCompare(b))}
          none="There are no groups."
          columns={{
            Group: ([name]) => <a href={groupLink(name)}>{name}</a>,
            Members: ([, members]) => members.length,
          }}
        />
      )}
    </>
  );
}
