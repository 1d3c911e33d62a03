import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useArrival } from '../lib/arrival.js';
import { useAction, useList } from '../lib/loading.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { baseName, Level, namespaceOf, wiki } from '../lib/wiki.js';
import { Field, Form } from '../parts/forms.js';
import { Icon } from '../parts/icon.js';
import { More } from '../parts/lists.js';
import { Failure } from '../parts/notices.js';
import { Refusal } from '../parts/refusal.js';
import { stepsTo, Trail } from '../parts/trail.js';
import { fromDrop, type Chosen } from './chosen-files.js';
import { sizeText, Thumbnail } from './thumbnail.js';
import { UploadQueue } from './upload-queue.js';
import { Chooser, UploadStatus } from './uploading.js';

export const folderLink = (ns: string): string => href({ do: 'media', ns });

export function FolderScreen({ route }: ScreenProps): VNode | null {
  const queue = UploadQueue.of(useSession().user?.login ?? '');
  const [isDragging, setDragging] = useState(false);
  const dropping = useAction();
  const list = useList(
    async (cursor) => {
      const namespace = route.ns || namespaceOf(route.id);
      const [tree, level] = await Promise.all([
        wiki.call('wiki.getTree', namespace, { kind: 'media', limit: 60, cursor }),
        wiki.call('core.aclCheck', `${namespace}:*`),
      ]);
      return { ...tree, namespace, mayUpload: level >= Level.upload };
    },
    [route.visit],
  );
  const title = list.value?.namespace ? `Files in ${list.value.namespace}` : 'Files';
  useArrival(title, !list.isLoading && !list.error);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { items, namespace, mayUpload } = list.value;
  const below = (name: string): string => `${namespace && `${namespace}:`}${name}`;
  const upload = (chosen: readonly Chosen[]): void =>
    queue.add(
      chosen.map(({ path, file }) => ({ id: below(path.replace(/[:;]/g, '_').replaceAll('/', ':')), file })),
    );
  const takesDrop = (event: DragEvent): boolean => {
    const takes = mayUpload && event.dataTransfer?.types.includes('Files') === true;
    if (takes) event.preventDefault();
    return takes;
  };
  return (
    <div
      class={isDragging ? 'screen wide folder dragging' : 'screen wide folder'}
      onDragOver={(event) => setDragging(takesDrop(event))}
      onDragLeave={() => setDragging(false)}
      onDrop={(event) => {
        setDragging(false);
        const { dataTransfer } = event;
        if (dataTransfer && takesDrop(event)) dropping.run(async () => upload(await fromDrop(dataTransfer)));
      }}
    >
      {namespace && <Trail steps={stepsTo(namespaceOf(namespace), 'Files', folderLink)} />}
      <h1>{title}</h1>
      {mayUpload && (
        <div class="buttons">
          <Chooser takes="files" onChosen={upload}>
            Upload files
          </Chooser>
          <Chooser takes="folder" onChosen={upload}>
            Upload a folder
          </Chooser>
          <details class="adding" key={namespace}>
            <summary class="button">New folder</summary>
            <Form
              action="Open it"
              look="inline"
              onSend={async ({ text }) =>
                navigate(folderLink((await wiki.call('wiki.cleanIds', [below(text('name'))]))[0] ?? ''))
              }
            >
              <Field label="Name" name="name" required />
            </Form>
          </details>
        </div>
      )}
      <Failure error={dropping.error} />
      <UploadStatus queue={queue} onIdle={list.reload} />
      {items.length === 0 && (
        <p class="faint">
          There are no files here.{mayUpload && ' You can drop files and folders on this page.'}
        </p>
      )}
      <ul class="tiles">
        {items.map(({ kind, id, size = 0, revision }) => (
          <li key={`${kind} ${id}`} class={kind}>
            <a
              href={kind === 'media' ? href({ do: 'media', image: id }) : folderLink(id)}
              title={baseName(id)}
            >
              {kind === 'media' ? (
                <Thumbnail id={id} revision={revision} pixels={320} />
              ) : (
                <Icon name="folder" />
              )}
              <span class="name">{baseName(id)}</span>
            </a>
            {kind === 'media' && <small class="faint">{sizeText(size)}</small>}
          </li>
        ))}
      </ul>
      <More list={list} />
    </div>
  );
}
