import type { VNode } from 'preact';
import { useList } from '../lib/loading.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { wiki, type Result } from '../lib/wiki.js';
import { Choices, Field, Form } from '../parts/forms.js';
import { More } from '../parts/lists.js';
import { Notice } from '../parts/notices.js';
import { Table } from '../parts/table.js';
import { levelName, userLink } from './names.js';

type Explanation = Result<'wiki.explainAccess'>['anonymous'];

function why({ reason, rule }: Explanation): string {
  const named = rule && `The rule for ${rule.user} on ${rule.scope}`;
  return {
    rule: named ?? '',
    'no rule': 'No rule applies',
    administrator: 'Is an administrator',
    suspended: 'Is suspended',
    apiUsers: 'Is not in the setting apiUsers',
    other: named ? `${named}, changed by a plugin or a further rule` : 'A plugin',
  }[reason];
}

export function WhoMayRead({ route }: ScreenProps): VNode {
  const kind = route.kind === 'media' ? 'media' : 'page';
  return (
    <>
      <Form
        action="Show"
        look="inline"
        onSend={({ text }) =>
          navigate(
            href({ do: 'admin', page: 'access', q: text('q'), kind: text('kind'), user: text('user') }),
          )
        }
      >
        <Field label="Page or file" name="q" defaultValue={route.q} autocapitalize="none" required />
        <Choices label="It is a" name="kind" options={{ page: 'Page', media: 'File' }} first={kind} />
        <Field label="Only for the user" name="user" defaultValue={route.user} autocapitalize="none" />
      </Form>
      {route.q && <Answer id={route.q} kind={kind} user={route.user} />}
    </>
  );
}

function Answer({ id, kind, user }: Readonly<{ id: string; kind: 'page' | 'media'; user: string }>): VNode {
  const list = useList(async (cursor) => {
    const found = await wiki.call('wiki.explainAccess', id, { kind, user, cursor });
    return { ...found, items: found.users };
  }, []);
  const { value } = list;
  return (
    <>
      {value?.follows && <Notice>It follows the rules of {value.follows}, from where it was moved.</Notice>}
      <Table
        items={value && [{ ...value.anonymous, login: '', name: '' }, ...value.items]}
        none=""
        columns={{
          Who: ({ login, name }) =>
            login ? (
              <>
                <a href={userLink(login)}>{login}</a> <span class="faint">{name}</span>
              </>
            ) : (
              'Anyone, without signing in'
            ),
          May: ({ permission }) => (
            <span class={`badge ${permission > 0 ? 'created' : ''}`}>{levelName(permission)}</span>
          ),
          Why: why,
        }}
      />
      <More list={list} />
      {value && (
        <p>
          <a href={href({ do: 'admin', page: 'acl', id: value.id })}>Set a rule for it</a>
        </p>
      )}
    </>
  );
}
