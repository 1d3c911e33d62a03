import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { FaultCode, WikiFault } from 'wikiwire/client';
import { messageOf, namespaceOf, wiki, type View } from '../lib/wiki.js';
import { Notice } from '../parts/notices.js';

interface Upload {
  readonly file: File;
  /** Absent while it is on its way. */
  readonly error?: unknown;
}

export interface Uploads {
  readonly add: (files: Iterable<File>) => void;
  readonly isBusy: boolean;
  /** Those that are on their way or were refused. */
  readonly notices: VNode;
}

/** Files go into the page's namespace. `insert` gets the markup for each once it is stored. */
export function useUploads({ id: page, syntax }: View, insert: (markup: string) => void): Uploads {
  const [uploads, setUploads] = useState<readonly Upload[]>([]);
  const update = (file: File, now?: Upload): void =>
    setUploads((all) => [...all.filter((each) => each.file !== file), ...(now ? [now] : [])]);

  const send = async (file: File, overwrite: boolean, name = file.name): Promise<void> => {
    update(file, { file });
    try {
      const { id } = await wiki.upload(`${namespaceOf(page)}:${name.replace(/[:;]/g, '_')}`, file, {
        overwrite,
      });
      const label = file.name
        .replace(/\.\w+$/, '')
        .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
        .trim();
      const isPicture = file.type.startsWith('image/');
      insert(
        syntax === 'markdown'
          ? `${isPicture ? '!' : ''}[${label}](/${id.replaceAll(':', '/')})`
          : `{{:${id}|${label}}}`,
      );
      update(file);
    } catch (error) {
      update(file, { file, error });
    }
  };
  const add = async (files: readonly File[]): Promise<void> => {
    for (const file of files) update(file, { file });
    for (const file of files) await send(file, false);
  };

  const noticeOf = ({ file, error }: Upload): VNode => {
    if (!error) return <Notice>Uploading {file.name}…</Notice>;
    const isTaken = error instanceof WikiFault && error.code === FaultCode.preconditionFailed;
    const otherName = file.name.replace(/(\.\w+)?$/, `-${Date.now().toString(36)}$1`);
    return (
      <Notice tone="bad">
        <span>
          {isTaken
            ? `There is already a file called ${file.name}.`
            : `${file.name} was not uploaded. ${messageOf(error)}`}
        </span>
        {isTaken && (
          <button class="button" onClick={() => void send(file, false, otherName)}>
            Keep both
          </button>
        )}
        {isTaken && (
          <button class="button" onClick={() => void send(file, true)}>
            Replace it
          </button>
        )}
        <button class="button" onClick={() => update(file)}>
          Dismiss
        </button>
      </Notice>
    );
  };
  return {
    add: (files) => void add([...files]),
    isBusy: uploads.some(({ error }) => !error),
    notices: <div role="status">{uploads.map(noticeOf)}</div>,
  };
}
