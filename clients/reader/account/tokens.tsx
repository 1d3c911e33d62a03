import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { revisit } from '../lib/route.js';
import { useSession, useWriter } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Action, Choices, Field, Form, Select, type Entered } from '../parts/forms.js';
import { Time } from '../parts/lists.js';
import { Failure } from '../parts/notices.js';
import { Secret } from '../parts/secret.js';
import { Table } from '../parts/table.js';

const DAY_SECONDS = 86_400;
const SCOPES = { read: 'Read', write: 'Edit pages', media: 'Change files' };
const DAYS = { '0': 'Never', '7': 'In a week', '90': 'In 90 days', '365': 'In a year' };

export function Tokens(): VNode {
  const { user } = useSession();
  const writer = useWriter();
  const [made, setMade] = useState<{ id: string; token: string }>();
  const create = async ({ text, all, reset }: Entered): Promise<void> => {
    const expiresIn = Number(text('days')) * DAY_SECONDS || undefined;
    setMade(
      await writer.call('auth.createToken', text('name'), {
        scopes: all('scopes') as (keyof typeof SCOPES)[],
        expiresIn,
      }),
    );
    reset();
  };
  return (
    <>
      <p>A token lets a script or an editor act as you, without your password.</p>
      <Credentials key={made?.id} kind="bearer" none="You have no tokens." />
      <h2>New token</h2>
      {made && <Secret label="This is your token." value={made.token} />}
      <Form action="Create the token" onSend={create}>
        <Field label="What it is for" name="name" required />
        <Choices
          label="It may"
          name="scopes"
          options={user?.isadmin ? { ...SCOPES, admin: 'Administer' } : SCOPES}
          first={['read']}
        />
        <Select label="It expires" name="days" options={DAYS} first="90" />
      </Form>
    </>
  );
}

export function Applications(): VNode {
  return (
    <>
      <p>Programs and assistants that you have allowed to act as you.</p>
      <Credentials kind="oauth" none="You have allowed none." />
    </>
  );
}

function Credentials({ kind, none }: Readonly<Record<'kind' | 'none', string>>): VNode {
  const writer = useWriter();
  const { value, error, reload } = useLoad(() => wiki.call('auth.listTokens'), []);
  return (
    <>
      <Failure error={error} retry={reload} />
      <Table
        items={value?.filter((token) => token.kind === kind)}
        none={none}
        columns={{
          Name: ({ name }) => name,
          May: ({ scopes }) => scopes.join(', '),
          Since: ({ created }) => <Time time={created} />,
          Expires: ({ expires }) => (expires ? <Time time={expires} /> : 'Never'),
        }}
        actions={({ id, name }) => (
          <Action
            about={name}
            question={`Revoke “${name}”? Whatever uses it loses its access.`}
            onPress={() => writer.call('auth.revokeToken', id).then(() => revisit('Revoked.'))}
          >
            Revoke
          </Action>
        )}
      />
    </>
  );
}
