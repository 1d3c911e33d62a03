import type { Ref, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { wiki } from '../lib/wiki.js';
import { Content } from '../parts/content.js';
import { Failure } from '../parts/notices.js';
import type { Draft } from './draft.js';
import { withFreshName } from './uploads.js';

const TYPING_PAUSE_MS = 300;

interface WorkspaceProps {
  readonly draft: Draft;
  readonly area: Ref<HTMLTextAreaElement>;
  readonly onText: (text: string) => void;
  readonly onFiles: (files: Iterable<File>) => void;
}

/** The text, its preview, and the ways to add a file: dropping, pasting and choosing. */
export function Workspace({ draft: { id, syntax, text }, area, onText, onFiles }: WorkspaceProps): VNode {
  const [showsPreview, setShowsPreview] = useState(false);
  const [isDragging, setDragging] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const preview = useLoad(
    async () => (showsPreview ? wiki.call('wiki.preview', id, text, { syntax }) : undefined),
    [showsPreview && text],
    TYPING_PAUSE_MS,
  );
  const take = (event: Event, data: DataTransfer | null, named = (file: File) => file): void => {
    setDragging(false);
    if (!data?.files.length) return;
    event.preventDefault();
    onFiles(Array.from(data.files, named));
  };
  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(true);
  };

  return (
    <div
      class={isDragging ? 'workspace dragging' : 'workspace'}
      onDragOver={onDragOver}
      onDragLeave={() => setDragging(false)}
      onDrop={(event) => take(event, event.dataTransfer)}
    >
      <div class="tools">
        <button
          type="button"
          class="button"
          aria-pressed={showsPreview}
          onClick={() => setShowsPreview(!showsPreview)}
        >
          Preview
        </button>
        <button type="button" class="button" onClick={() => chooser.current?.click()}>
          Add a file
        </button>
        <input
          ref={chooser}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => {
            onFiles(currentTarget.files ?? []);
            currentTarget.value = '';
          }}
        />
        <span class="faint">
          {syntax === 'markdown' ? 'Markdown' : 'DokuWiki markup'}
          <span class="hint"> · drop or paste files here</span>
        </span>
      </div>
      <div class="panes">
        <textarea
          ref={area}
          aria-label="Text"
          autocomplete="off"
          value={text}
          onInput={(event) => onText(event.currentTarget.value)}
          // Office programs copy a picture of the text along with it.
          onPaste={(event) =>
            !event.clipboardData?.types.includes('text/plain') && take(event, event.clipboardData, asPasted)
          }
        />
        {showsPreview && (
          <section class="preview" aria-label="Preview" tabIndex={0}>
            <Failure error={preview.error} />
            <Content html={preview.value ?? ''} />
          </section>
        )}
      </div>
    </div>
  );
}

/** Browsers call every pasted picture `image.png`, so one of that name says nothing about another. */
function asPasted(file: File): File {
  return file.type.startsWith('image/') ? withFreshName(file) : file;
}
