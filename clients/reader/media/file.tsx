import type { VNode } from 'preact';
import { FaultCode, WikiFault } from 'wikiwire/client';
import { fileMarkup } from '../editing/markup.js';
import { useArrival } from '../lib/arrival.js';
import { useAction, useList } from '../lib/loading.js';
import { href, revisit, type ScreenProps } from '../lib/route.js';
import { useSession, useWriter } from '../lib/session.js';
import { baseName, fileUrl, Level, namespaceOf, wiki, type Result } from '../lib/wiki.js';
import { Action, Field } from '../parts/forms.js';
import { ChangeNote, IdLinks, More, Time } from '../parts/lists.js';
import { MoveForm } from '../parts/move-form.js';
import { Failure, Notice } from '../parts/notices.js';
import { Refusal } from '../parts/refusal.js';
import { Table } from '../parts/table.js';
import { stepsTo, Trail } from '../parts/trail.js';
import { folderLink } from './folder.js';
import { isPicture, sizeText, Thumbnail } from './thumbnail.js';
import { Chooser } from './uploading.js';

/** How many entries `core.getMediaHistory` gives at most. */
const HISTORY_PART = 20;

interface Facts {
  readonly id: string;
  /** Absent if there is no such file now. */
  readonly info: Result<'core.getMediaInfo'> | undefined;
  readonly level: number;
  readonly usage: readonly string[];
  readonly items: Result<'core.getMediaHistory'>;
  readonly next: string | undefined;
}

async function factsOf(written: string, skipped: number): Promise<Facts> {
  const [info, items, usage, level] = await Promise.all([
    wiki.call('core.getMediaInfo', written, 0, true).catch((error: unknown) => {
      if (error instanceof WikiFault && error.code === FaultCode.mediaMissing) return undefined;
      throw error;
    }),
    wiki.call('core.getMediaHistory', written, skipped),
    wiki.call('core.getMediaUsage', written),
    wiki.call('core.aclCheck', `${namespaceOf(written)}:*`),
  ]);
  const next = items.length === HISTORY_PART ? String(skipped + HISTORY_PART) : undefined;
  return {
    id: info?.id ?? items[0]?.id ?? written,
    info,
    level: info?.permission ?? level,
    usage,
    items,
    next,
  };
}

export function FileScreen({ route }: ScreenProps): VNode | null {
  const writer = useWriter();
  const list = useList((cursor) => factsOf(route.image, Number(cursor ?? 0)), [route.visit]);
  useArrival(baseName(list.value?.id ?? ''), !list.isLoading && !list.error);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { id, info, level, usage, items } = list.value;
  const [latest] = items;
  const restore = (revision: number): Promise<void> =>
    writer.call('wiki.revertMedia', id, revision).then(() => revisit('The old version is restored.'));
  return (
    <div class="screen" key={id}>
      <Trail steps={stepsTo(namespaceOf(id), 'Files', folderLink)} />
      <h1>{baseName(id)}</h1>
      {info ? (
        <Current info={info} />
      ) : (
        <Notice tone="warning">
          {latest ? (
            <span>
              This file was moved or deleted{latest.author && ` by ${latest.author}`} on{' '}
              <Time time={latest.revision} />.
            </span>
          ) : (
            'There is no such file.'
          )}
        </Notice>
      )}
      <h2>Used in</h2>
      {usage.length > 0 ? <IdLinks ids={usage} /> : <p class="faint">No page that you can read.</p>}
      <h2>History</h2>
      <Table
        items={items}
        none="It has none."
        columns={{
          When: ({ revision, type }) =>
            type === 'D' ? (
              <Time time={revision} />
            ) : (
              <a href={fileUrl(id, `rev=${revision}`)}>
                <Time time={revision} />
              </a>
            ),
          What: (entry) => <ChangeNote {...entry} />,
        }}
        actions={({ revision, type }) =>
          revision === info?.revision ? (
            <span class="badge current">current</span>
          ) : (
            type !== 'D' &&
            level >= Level.upload && <Action onPress={() => restore(revision)}>Restore</Action>
          )
        }
      />
      <More list={list} label="Show older versions" />
    </div>
  );
}

function Current({ info }: { readonly info: Result<'core.getMediaInfo'> }): VNode {
  const { id, revision, size, mime, width, height, permission } = info;
  const { syntax, user } = useSession();
  const writer = useWriter();
  const { run, error } = useAction();
  const replace = (file: File): Promise<void> =>
    writer.upload(id, file, { overwrite: true }).then(() => revisit('The new version is uploaded.'));
  return (
    <>
      {isPicture(id) && <Thumbnail id={id} revision={revision} pixels={1280} />}
      <p class="faint">
        {[mime, sizeText(size), width && `${width} × ${height ?? ''} pixels`].filter(Boolean).join(' · ')}
      </p>
      <div class="buttons">
        <a class="button" href={fileUrl(id)}>
          Open
        </a>
        {permission >= Level.upload && (
          <Chooser takes="file" onChosen={([chosen]) => chosen && run(() => replace(chosen.file))}>
            Upload a new version
          </Chooser>
        )}
        {permission >= Level.delete && (
          <>
            <Action
              question={`Delete ${id}? It can be restored from its history.`}
              onPress={() => writer.call('core.deleteMedia', id).then(() => revisit('Deleted.'))}
            >
              Delete
            </Action>
            <details class="adding">
              <summary class="button">Move or rename</summary>
              <MoveForm from={id} method="wiki.moveMedia" linkTo={(image) => href({ do: 'media', image })} />
            </details>
          </>
        )}
        {user?.isadmin && (
          <a href={href({ do: 'admin', page: 'access', q: id, kind: 'media' })}>Who can read this</a>
        )}
      </div>
      <Failure error={error} />
      <Field
        label="To use it in a page"
        readOnly
        value={fileMarkup(syntax, id, baseName(id), isPicture(id))}
      />
    </>
  );
}
