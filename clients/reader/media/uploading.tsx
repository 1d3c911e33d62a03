import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../lib/wiki.js';
import { Notice } from '../parts/notices.js';
import { fromInput, type Chosen } from './chosen-files.js';
import { sizeText } from './thumbnail.js';
import type { Upload, UploadQueue } from './upload-queue.js';

const MOST_LISTED = 20;

interface ChooserProps {
  readonly children: string;
  readonly takes: 'file' | 'files' | 'folder';
  readonly onChosen: (chosen: Chosen[]) => void;
}

export function Chooser({ children, takes, onChosen }: ChooserProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => void input.current?.toggleAttribute('webkitdirectory', takes === 'folder'), [takes]);
  return (
    <>
      <button class="button" onClick={() => input.current?.click()}>
        {children}
      </button>
      <input
        ref={input}
        type="file"
        multiple={takes !== 'file'}
        hidden
        onChange={({ currentTarget }) => {
          onChosen(fromInput(currentTarget));
          currentTarget.value = '';
        }}
      />
    </>
  );
}

const bytesOf = (uploads: readonly Upload[]): number => uploads.reduce((sum, { file }) => sum + file.size, 0);
const counted = ({ length }: readonly Upload[]): string =>
  length === 1 ? 'One file' : `${length.toLocaleString()} files`;

/** How far the uploads are, and what is left to decide. */
export function UploadStatus({ queue, onIdle }: Readonly<{ queue: UploadQueue; onIdle: () => void }>): VNode {
  const [, redraw] = useState({});
  useEffect(() => {
    queue.onChange = () => (queue.isBusy ? redraw({}) : onIdle());
    return () => (queue.onChange = undefined);
  }, [queue, onIdle]);
  const { uploads, isBusy } = queue;
  const done = uploads.filter(({ state }) => state !== 'waiting' && state !== 'sending');
  const trouble = (state: 'exists' | 'failed', what: string, again: string): VNode | false =>
    queue.in(state).length > 0 && (
      <Notice tone={state === 'failed' ? 'bad' : 'warning'}>
        <span>
          {counted(queue.in(state))} {what}
        </span>
        <button class="button" onClick={() => queue.retry(state)}>
          {again}
        </button>
        <button class="button" onClick={() => queue.drop(state)}>
          Skip
        </button>
        <ul>
          {queue
            .in(state)
            .slice(0, MOST_LISTED)
            .map(({ id, error }) => (
              <li>
                {id}
                {state === 'failed' && `: ${messageOf(error)}`}
              </li>
            ))}
          {queue.in(state).length > MOST_LISTED && <li>and more</li>}
        </ul>
      </Notice>
    );
  return (
    <>
      {isBusy && (
        <Notice>
          <span>
            Uploading: {done.length} of {uploads.length} files, {sizeText(bytesOf(done))} of{' '}
            {sizeText(bytesOf(uploads))}
          </span>
          <progress
            aria-label="Uploads"
            max={bytesOf(uploads)}
            value={done.length > 0 ? bytesOf(done) : undefined}
          />
          <button class="button" onClick={() => queue.drop('waiting')}>
            Stop
          </button>
        </Notice>
      )}
      <div role="status">
        {!isBusy && queue.in('stored').length > 0 && (
          <Notice tone="good">{counted(queue.in('stored'))} uploaded.</Notice>
        )}
      </div>
      {!isBusy &&
        trouble(
          'exists',
          'not uploaded, because the name is taken. Replacing keeps the old version in the history.',
          'Replace',
        )}
      {!isBusy && trouble('failed', 'not uploaded.', 'Try again')}
    </>
  );
}
