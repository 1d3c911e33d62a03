import type { VNode } from 'preact';
import { checkForChanges } from '../lib/changes.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import { isConflict, Problem, type View } from '../lib/wiki.js';
import { AboutPage } from '../parts/about-page.js';
import { Field, Form } from '../parts/forms.js';
import { Backlinks } from '../parts/page-lists.js';

export function DeleteScreen({ route }: ScreenProps): VNode {
  const writer = useWriter();
  const remove = async ({ id, revision: baseRev }: View, sum: string): Promise<void> => {
    try {
      await writer.call('wiki.edit', [{ id, text: '', baseRev }], { sum });
    } catch (fault) {
      if (!isConflict(fault)) throw fault;
      throw new Problem('Not deleted: the page has changed since you opened this. Look at it first.');
    }
    checkForChanges();
    navigate(href({ id }), 'Deleted.');
  };
  return (
    <AboutPage route={route} heading="Delete">
      {(view) =>
        view.exists ? (
          <>
            <p>Its history stays, and it can be restored from there.</p>
            <Form action="Delete the page" tone="danger" onSend={({ text }) => remove(view, text('reason'))}>
              <Field label="Reason" name="reason" />
            </Form>
            <Backlinks view={view} />
          </>
        ) : (
          <p class="faint">This page does not exist.</p>
        )
      }
    </AboutPage>
  );
}
