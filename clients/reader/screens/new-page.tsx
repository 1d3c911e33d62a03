import type { VNode } from 'preact';
import { SYNTAX_NAMES } from '../editing/markup.js';
import { useArrival } from '../lib/arrival.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { Problem, viewOf, wiki } from '../lib/wiki.js';
import { Choices, Field, Form, type Entered } from '../parts/forms.js';
import { mayEdit } from '../parts/page-head.js';

export function NewPageScreen({ route }: ScreenProps): VNode {
  useArrival('New page');
  return (
    <div class="screen">
      <h1>New page</h1>
      <Form key={route.visit} action="Start writing" onSend={start}>
        <Field label="Title" name="title" defaultValue={route.title} required />
        <Field
          label="Namespace"
          name="ns"
          defaultValue={route.ns}
          autocapitalize="none"
          hint="Where it goes, such as team:meetings. Empty for the top level."
        />
        <Choices label="Markup" name="syntax" options={SYNTAX_NAMES} first={useSession().syntax} />
      </Form>
    </div>
  );
}

async function start({ text }: Entered): Promise<void> {
  const title = text('title').trim();
  // In a title, these are punctuation and not namespaces.
  const [name] = await wiki.call('wiki.cleanIds', [title.replace(/[:;/]/g, ' ')]);
  if (!name) throw new Problem('The title needs a letter or a digit.');
  const view = await viewOf(`${text('ns').replaceAll('/', ':')}:${name}`, { redirect: false });
  if (view.exists)
    throw new Problem(`There is already a page ${view.id}. Choose another title or namespace.`);
  if (!mayEdit(view)) throw new Problem(`You may not create ${view.id}. Choose another namespace.`);
  navigate(href({ id: view.id, do: 'edit', syntax: text('syntax'), title }));
}
