import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { checkForChanges } from '../lib/changes.js';
import { navigate } from '../lib/route.js';
import { useWriter } from '../lib/session.js';
import type { Result } from '../lib/wiki.js';
import { Field, Form, type Entered } from './forms.js';
import { IdLinks } from './lists.js';
import { Notice } from './notices.js';

interface MoveProps {
  readonly from: string;
  readonly method: 'wiki.movePage' | 'wiki.moveMedia' | 'wiki.moveNamespace';
  /** Where it is shown afterwards. */
  readonly linkTo: (id: string) => string;
}

/** Shows what a move would do, and only then does it. */
export function MoveForm({ from, method, linkTo }: MoveProps): VNode {
  const writer = useWriter();
  const [plan, setPlan] = useState<Result<MoveProps['method']> & { to: string }>();
  const send = async ({ text }: Entered): Promise<void> => {
    const to = text('to').replaceAll('/', ':');
    const dryRun = plan?.to !== to;
    const result = await writer.call(method, from, to, { dryRun });
    if (dryRun) return setPlan({ ...result, to });
    checkForChanges();
    const left = 'left' in result ? result.left : [];
    const reasons = left.slice(0, 3).map(({ id, reason }) => `${id} (${reason})`);
    navigate(
      linkTo(result.id),
      `Moved from ${from}.${left.length > 0 ? ` ${left.length} stayed there, such as ${reasons.join(', ')}.` : ''}`,
    );
  };
  return (
    <Form action={plan ? 'Move' : 'Show what changes'} onSend={send}>
      <Field
        label="New name"
        name="to"
        defaultValue={from}
        hint="Colons separate namespaces."
        autocapitalize="none"
        required
        onInput={() => setPlan(undefined)}
      />
      <div role="status">
        {plan && (
          <>
            <p>
              It will be <b>{plan.id}</b>, with {'pages' in plan ? contentOf(plan) : 'its history'}.{' '}
              {plan.rewritten.length > 0
                ? `Links will be rewritten in ${plan.rewritten.length === 1 ? 'one page' : `${plan.rewritten.length.toLocaleString()} pages`}:`
                : 'No page needs rewriting.'}
            </p>
            <IdLinks ids={plan.rewritten} />
            {plan.skipped.length > 0 && (
              <>
                <Notice tone="warning">These pages cannot be changed now, and keep the old name:</Notice>
                <IdLinks ids={plan.skipped} />
              </>
            )}
          </>
        )}
      </div>
    </Form>
  );
}

function contentOf({ pages, media, templates, rules }: Result<'wiki.moveNamespace'>): string {
  const counts = { page: pages.length, file: media.length, template: templates, rule: rules };
  const named = Object.entries(counts).flatMap(([noun, count]) =>
    count > 0 ? `${count} ${noun}${count > 1 ? 's' : ''}` : [],
  );
  return new Intl.ListFormat('en').format(named) || 'nothing in it';
}
