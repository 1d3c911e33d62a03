import type { VNode } from 'preact';
import { useLoad } from '../lib/loading.js';
import { revisit } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Action } from '../parts/forms.js';
import { Time } from '../parts/lists.js';
import { Failure } from '../parts/notices.js';
import { Table } from '../parts/table.js';

export function Sessions(): VNode {
  const writer = useWriter();
  const { value: sessions, error, reload } = useLoad(() => wiki.call('auth.listSessions'), []);
  const end = async (id?: string): Promise<void> => {
    await writer.call('auth.endSessions', { id });
    revisit(id ? 'The session has ended.' : 'Your other sessions have ended.');
  };
  return (
    <>
      <p>Where you are signed in.</p>
      <Failure error={error} retry={reload} />
      <Table
        items={sessions}
        none="Nowhere."
        columns={{
          From: ({ address }) => address,
          Since: ({ created }) => <Time time={created} />,
          Until: ({ expires }) => <Time time={expires} />,
        }}
        actions={({ id, current, address }) =>
          current ? (
            <span class="badge current">this one</span>
          ) : (
            <Action about={address} onPress={() => end(id)}>
              End
            </Action>
          )
        }
      />
      {sessions && sessions.length > 1 && <Action onPress={() => end()}>End all the others</Action>}
    </>
  );
}
