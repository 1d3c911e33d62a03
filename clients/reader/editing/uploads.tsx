import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { FaultCode, WikiFault, type WikiClient } from 'wikiwire/client';
import { useLatest } from '../lib/loading.js';
import { messageOf } from '../lib/wiki.js';
import { Notice } from '../parts/notices.js';
import type { Draft } from './draft.js';
import { fileMarkup } from './markup.js';

interface Upload {
  readonly file: File;
  /** Absent while it is on its way. */
  readonly error?: unknown;
}

export interface Uploads {
  readonly add: (files: Iterable<File>) => void;
  /** Those that are not in the text yet: on their way, or refused and not dismissed. */
  readonly open: () => readonly Upload[];
  /** Waits until none is on its way. */
  readonly settled: () => Promise<void>;
  readonly notices: VNode;
}

const FRESH_PART = /-[\da-f]{12}(?=(\.\w+)?$)/;

export function withFreshName(file: File): File {
  const random = crypto.getRandomValues(new Uint8Array(6));
  const part = Array.from(random, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return new File([file], file.name.replace(/(\.\w+)?$/, `-${part}$1`), { type: file.type });
}

/** Where a file is as private as the page is now. That may have moved, or got rules, since the edit began. */
async function namespaceFor(wiki: WikiClient, { id, baseRev }: Draft): Promise<string> {
  const here = await wiki.call('wiki.view', id, { redirect: false });
  return (here.exists || !baseRev ? here : await wiki.call('wiki.view', id)).mediaNamespace;
}

/** `insert` gets the markup for each once it is stored. */
export function useUploads(writer: WikiClient, draft: Draft, insert: (markup: string) => void): Uploads {
  const [open, setOpen] = useLatest<readonly Upload[]>([]);
  const queue = useRef(Promise.resolve());
  const update = (file: File, now?: Upload): void =>
    setOpen([...open().filter((each) => each.file !== file), ...(now ? [now] : [])]);

  const send = async (file: File, overwrite: boolean): Promise<void> => {
    try {
      const namespace = await namespaceFor(writer, draft);
      const { id } = await writer.upload(`${namespace}:${file.name.replace(/[:;]/g, '_')}`, file, {
        overwrite,
      });
      const label = file.name
        .replace(FRESH_PART, '')
        .replace(/\.\w+$/, '')
        .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
        .trim();
      insert(fileMarkup(draft.syntax, id, label, file.type.startsWith('image/')));
      update(file);
    } catch (error) {
      update(file, { file, error });
    }
  };
  const start = (file: File, overwrite = false): void => {
    update(file, { file });
    queue.current = queue.current.then(() => send(file, overwrite));
  };
  const keepBoth = (file: File): void => {
    update(file);
    start(withFreshName(file));
  };

  const noticeOf = ({ file, error }: Upload): VNode => {
    if (!error) return <Notice>Uploading {file.name}…</Notice>;
    const isTaken = error instanceof WikiFault && error.code === FaultCode.preconditionFailed;
    return (
      <Notice tone="bad">
        <span>
          {isTaken
            ? `There is already a file called ${file.name}. Replacing it changes every page that shows it.`
            : `${file.name} was not uploaded. ${messageOf(error)}`}
        </span>
        {isTaken && (
          <button class="button" onClick={() => keepBoth(file)}>
            Keep both
          </button>
        )}
        <button class="button" onClick={() => start(file, isTaken)}>
          {isTaken ? 'Replace it' : 'Try again'}
        </button>
        <button class="button" onClick={() => update(file)}>
          Dismiss
        </button>
      </Notice>
    );
  };
  return {
    add: (files) => [...files].forEach((file) => start(file)),
    open,
    async settled() {
      while (open().some(({ error }) => !error)) await queue.current;
    },
    notices: <div role="status">{open().map(noticeOf)}</div>,
  };
}
