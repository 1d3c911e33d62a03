import type { VNode } from 'preact';
import { useLoad } from '../lib/loading.js';
import { href, navigate, revisit, type ScreenProps } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Action, Choices, Field, Form, type Entered } from '../parts/forms.js';
import { Failure } from '../parts/notices.js';
import { Table } from '../parts/table.js';

const STYLES = { every: 'For every change', digest: 'Once a day' };

export function Subscriptions({ route }: ScreenProps): VNode {
  const writer = useWriter();
  const { value, error, reload } = useLoad(() => wiki.call('wiki.listSubscriptions'), []);
  const subscribe = async ({ text }: Entered): Promise<void> => {
    await writer.call('wiki.subscribe', text('target'), { style: text('style') as keyof typeof STYLES });
    navigate(href({ do: 'profile', page: 'subscriptions' }), 'You are subscribed.');
  };
  return (
    <>
      <Form action="Subscribe" onSend={subscribe}>
        <Field
          label="Page or namespace"
          name="target"
          defaultValue={route.id}
          autocapitalize="none"
          hint="End a namespace with a colon. A colon alone is the whole wiki."
          required
        />
        <Choices label="Send a mail" name="style" options={STYLES} first="every" />
      </Form>
      <h2>Your subscriptions</h2>
      <Failure error={error} retry={reload} />
      <Table
        items={value}
        none="You have none."
        columns={{
          To: ({ target }) => <a href={href({ id: target })}>{target === ':' ? 'The whole wiki' : target}</a>,
          Mail: ({ style }) => STYLES[style],
        }}
        actions={({ target }) => (
          <Action
            about={target}
            onPress={() => writer.call('wiki.unsubscribe', target).then(() => revisit('Unsubscribed.'))}
          >
            Unsubscribe
          </Action>
        )}
      />
    </>
  );
}
