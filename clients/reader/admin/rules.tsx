import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { revisit, type ScreenProps } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Action, Field, Form, Select, type Entered } from '../parts/forms.js';
import { Failure } from '../parts/notices.js';
import { Table } from '../parts/table.js';
import { levelName, LEVELS } from './names.js';

const MOST_SHOWN = 300;

export function Rules({ route }: ScreenProps): VNode {
  const writer = useWriter();
  const [filter, setFilter] = useState('');
  const { value, error, reload } = useLoad(() => wiki.call('plugin.acl.listAcls'), []);
  const matching = value?.filter(({ scope, user }) =>
    `${scope} ${user}`.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  const set = async ({ text }: Entered): Promise<void> => {
    await writer.call('plugin.acl.addAcl', text('scope').trim(), text('user').trim(), Number(text('level')));
    revisit('The rule is set.');
  };
  return (
    <>
      <p>
        A rule is for a page, for a namespace as <code>team:*</code>, or for the whole wiki as <code>*</code>.
        It names a user, a <code>@group</code> or <code>@ALL</code>. The nearest scope with a rule for someone
        decides, and there the highest level, which includes those below it.
      </p>
      <Form action="Set the rule" look="inline" onSend={set}>
        <Field label="Scope" name="scope" defaultValue={route.id} autocapitalize="none" required />
        <Field label="Who" name="user" autocapitalize="none" required />
        <Select label="May" name="level" options={LEVELS} first="1" />
      </Form>
      <Failure error={error} retry={reload} />
      {value && value.length > 20 && (
        <input
          class="filter"
          type="search"
          aria-label="Filter the rules"
          placeholder="Filter"
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      )}
      <Table
        items={matching?.slice(0, MOST_SHOWN)}
        none={filter ? 'No rule matches.' : 'There are no rules, so only administrators have access.'}
        columns={{
          Scope: ({ scope }) => scope,
          Who: ({ user }) => user,
          May: ({ permission, capped }) =>
            `${levelName(permission)}${capped ? ', at most what its namespace gives' : ''}`,
        }}
        actions={({ scope, user }) => (
          <Action
            about={`${scope} ${user}`}
            question={`Remove the rule for ${user} on ${scope}? The next nearest rule then applies, which may give more.`}
            onPress={() =>
              writer.call('plugin.acl.delAcl', scope, user).then(() => revisit('The rule is removed.'))
            }
          >
            Remove
          </Action>
        )}
      />
      {matching && matching.length > MOST_SHOWN && (
        <p class="faint">
          These are the first of {matching.length.toLocaleString()}. The filter finds the others.
        </p>
      )}
    </>
  );
}
