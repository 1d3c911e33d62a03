import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { useLoad } from '../lib/loading.js';
import { href, type Current, type ScreenProps } from '../lib/route.js';
import { viewOf, wiki, type Result, type View } from '../lib/wiki.js';
import { Diff } from '../parts/diff.js';
import { ChangeNote, Time } from '../parts/lists.js';
import { PageHead, RestoreButton } from '../parts/page-head.js';
import { Refusal } from '../parts/refusal.js';

type Revision = Result<'wiki.getRevisions'>['revisions'][number];

interface Comparison {
  readonly view: View;
  readonly older: Revision | undefined;
  readonly newer: Revision | undefined;
  readonly patch: string;
}

/** `to` is by default the latest revision, and `rev` the one before `to`. */
async function compare(route: Current): Promise<Comparison> {
  const [rev, to] =
    route.to && Number(route.to) < Number(route.rev) ? [route.to, route.rev] : [route.rev, route.to];
  const view = await viewOf(route.id, { redirect: false });
  let older: Revision | undefined, newer: Revision | undefined;
  for await (const each of wiki.each('wiki.getRevisions', view.id)) {
    if (rev ? each.revision === Number(rev) : newer) older = each;
    if (!to || each.revision === Number(to)) newer ??= each;
    if (older && newer) break;
  }
  // The wiki says what is wrong with a revision that is not in the history.
  const [from, until] = [older?.revision ?? Number(rev), newer?.revision ?? Number(to)];
  if (from) return { view, older, newer, patch: await wiki.call('wiki.diff', view.id, from, until) };
  const lines = (newer?.type === 'D' ? '' : await wiki.call('core.getPage', view.id, until)).split('\n');
  return { view, older, newer, patch: `@@ -0,0 +1,${lines.length} @@\n+${lines.join('\n+')}\n` };
}

export function DiffScreen({ route }: ScreenProps): VNode | null {
  const { value, error, isLoading } = useLoad(() => compare(route), [route.visit]);
  useArrival(`Changes to ${value?.view.title ?? ''}`, !isLoading && !error);
  if (!value) return error ? <Refusal error={error} /> : null;

  const { view, older, newer, patch } = value;
  const side = (name: string, revision: Revision | undefined): VNode => (
    <div>
      <h2>{name}</h2>
      {revision ? (
        <>
          <p>
            {revision.type === 'D' ? (
              <Time time={revision.time} />
            ) : (
              <a href={href({ id: view.id, rev: revision.revision })}>
                <Time time={revision.time} />
              </a>
            )}
          </p>
          <p>
            <ChangeNote {...revision} />
          </p>
          {revision.type !== 'D' && revision.revision !== view.revision && (
            <RestoreButton view={view} revision={revision.revision} />
          )}
        </>
      ) : (
        <p class="faint">The page did not exist.</p>
      )}
    </div>
  );
  return (
    <div class="screen wide">
      <PageHead view={view} isAbout>
        <a class="button" href={href({ id: view.id, do: 'revisions' })}>
          History
        </a>
      </PageHead>
      <h1>Changes</h1>
      <div class="sides">
        {side('Before', older)}
        {side('After', newer)}
      </div>
      <Diff patch={patch} />
    </div>
  );
}
