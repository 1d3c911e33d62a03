import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { revisit } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { wiki, type Result } from '../lib/wiki.js';
import { Action, Choices, Field, Form, type Entered } from '../parts/forms.js';
import { Failure } from '../parts/notices.js';
import { Secret } from '../parts/secret.js';
import { Table } from '../parts/table.js';

const KINDS = { page: 'Pages', media: 'Files', meta: 'Metadata', access: 'Rights' };

function stateOf({ stopped, failures, lastError, behind }: Result<'webhook.list'>[number]): string {
  if (stopped) return `Stopped: ${stopped}`;
  if (failures > 0) return `Failing: ${lastError}`;
  return behind > 0 ? `${behind.toLocaleString()} changes behind` : 'Up to date';
}

export function Webhooks(): VNode {
  const writer = useWriter();
  const [secret, setSecret] = useState('');
  const { value, error, reload } = useLoad(() => wiki.call('webhook.list'), [secret]);
  const add = async ({ text, all, reset }: Entered): Promise<void> => {
    setSecret(
      (
        await writer.call('webhook.add', text('url'), {
          namespace: text('ns'),
          kinds: all('kinds') as (keyof typeof KINDS)[],
        })
      ).secret,
    );
    reset();
  };
  return (
    <>
      <p>A webhook tells another server of each change.</p>
      <Failure error={error} retry={reload} />
      <Table
        items={value}
        none="There are no webhooks."
        columns={{
          To: ({ url }) => url,
          About: ({ kinds, namespace }) =>
            `${kinds.map((kind) => KINDS[kind]).join(', ')}${namespace && ` in ${namespace}`}`,
          State: stateOf,
        }}
        actions={({ id, url, stopped, failures }) => (
          <>
            {(stopped !== undefined || failures > 0) && (
              <Action
                about={url}
                onPress={() => writer.call('webhook.resume', id).then(() => revisit('Resumed.'))}
              >
                Resume
              </Action>
            )}
            <Action
              about={url}
              question={`Give ${url} a new secret? The receiver must be told of it.`}
              onPress={async () => setSecret((await writer.call('webhook.rotateSecret', id)).secret)}
            >
              New secret
            </Action>
            <Action
              about={url}
              question={`Remove the webhook to ${url}?`}
              onPress={() => writer.call('webhook.remove', id).then(() => revisit('Removed.'))}
            >
              Remove
            </Action>
          </>
        )}
      />
      {secret && <Secret label="The receiver checks signatures with this secret." value={secret} />}
      <h2>New webhook</h2>
      <Form action="Add the webhook" onSend={add}>
        <Field label="URL" name="url" type="url" required />
        <Field label="Namespace" name="ns" autocapitalize="none" hint="Empty for the whole wiki." />
        <Choices label="Changes to" name="kinds" options={KINDS} first={['page', 'media']} />
      </Form>
    </>
  );
}
