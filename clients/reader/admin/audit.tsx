import type { VNode } from 'preact';
import { useList } from '../lib/loading.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { wiki, type Result } from '../lib/wiki.js';
import { Field, Form, Select } from '../parts/forms.js';
import { More, Time } from '../parts/lists.js';
import { Table } from '../parts/table.js';

const KINDS = {
  '': 'Everything',
  login: 'Sign-ins',
  'login.failed': 'Failed sign-ins',
  user: 'Accounts',
  acl: 'Rules',
  token: 'Tokens',
  grant: 'Applications',
  webhook: 'Webhooks',
  purge: 'Purges',
  import: 'Imports',
  export: 'Exports',
};

function detailsOf({ before, after, reason, count }: Result<'audit.list'>['events'][number]): string[] {
  const shown = (value: unknown): string =>
    typeof value === 'string' ? value : Array.isArray(value) ? value.join(', ') : JSON.stringify(value);
  const changes = Object.keys({ ...before, ...after }).map((name) => {
    const [was, is] = [before?.[name], after?.[name]].map((value) =>
      value === undefined ? undefined : shown(value),
    );
    return `${name}: ${was === undefined || was === is ? is : is === undefined ? `was ${was}` : `${was} → ${is}`}`;
  });
  return [...changes, reason ?? '', count ? `${count.toLocaleString()} times` : ''].filter(Boolean);
}

export function AuditLog({ route: { user, kind, q, at } }: ScreenProps): VNode {
  const list = useList(async (cursor) => {
    const since = Date.parse(`${at}T00:00`) / 1000 || undefined;
    const filter = { actor: user || undefined, action: kind || undefined, target: q || undefined, since };
    const { events, next } = await wiki.call('audit.list', { ...filter, cursor, limit: 50 });
    return { items: events, next };
  }, []);
  return (
    <>
      <Form
        action="Filter"
        look="inline"
        tone="plain"
        onSend={({ text }) =>
          navigate(
            href({
              do: 'admin',
              page: 'audit',
              kind: text('kind'),
              user: text('user'),
              q: text('q'),
              at: text('at'),
            }),
          )
        }
      >
        <Select label="What" name="kind" options={KINDS} first={kind} />
        <Field label="Done by" name="user" defaultValue={user} autocapitalize="none" />
        <Field label="Done to" name="q" defaultValue={q} autocapitalize="none" />
        <Field label="Since" name="at" type="date" defaultValue={at} />
      </Form>
      <Table
        items={list.value?.items}
        none="No entry matches."
        columns={{
          When: ({ time }) => <Time time={time} />,
          Who: ({ actor, address }) => (
            <>
              {actor} <span class="faint">{address}</span>
            </>
          ),
          What: ({ action, target }) => (
            <>
              <span class="badge">{action}</span> {target}
            </>
          ),
          Details: (event) => detailsOf(event).map((line) => <div>{line}</div>),
        }}
      />
      <More list={list} label="Show older entries" />
    </>
  );
}
