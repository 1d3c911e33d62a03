import type { RefObject, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { OWN_URLS, wiki, type View } from '../lib/wiki.js';
import { Content } from '../parts/content.js';
import { Failure } from '../parts/notices.js';
import { useCompletion } from './completion.js';
import type { Draft } from './draft.js';
import { SYNTAX_NAMES, type Syntax } from './markup.js';
import { applyShortcut, Toolbar } from './toolbar.js';
import { withFreshName } from './uploads.js';

const TYPING_PAUSE_MS = 300;

interface WorkspaceProps {
  readonly draft: Draft;
  readonly area: RefObject<HTMLTextAreaElement | null>;
  readonly language: Pick<View, 'language' | 'direction'>;
  readonly onChange: (changed: Partial<Draft>) => void;
  readonly onFiles: (files: Iterable<File>) => void;
}

/** The text, its preview, and the ways to add a file: dropping, pasting and choosing. */
export function Workspace({ draft, area, language, onChange, onFiles }: WorkspaceProps): VNode {
  const { id, syntax, text, section, baseRev } = draft;
  const completion = useCompletion(area, syntax);
  const [showsPreview, setShowsPreview] = useState(false);
  const [isDragging, setDragging] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const preview = useLoad(
    async () =>
      showsPreview
        ? wiki.call('wiki.preview', id, text, { ...OWN_URLS, syntax, section: section?.anchor, rev: baseRev })
        : undefined,
    [showsPreview && text, syntax],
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
        <Toolbar area={area} syntax={syntax} />
        <button
          type="button"
          class="button"
          aria-pressed={showsPreview}
          onClick={() => setShowsPreview(!showsPreview)}
        >
          Preview
        </button>
        <button
          type="button"
          class="button"
          title="You can also drop or paste files"
          onClick={() => chooser.current?.click()}
        >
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
        {baseRev > 0 ? (
          <span class="faint">{SYNTAX_NAMES[syntax]}</span>
        ) : (
          <select
            aria-label="Markup"
            value={syntax}
            onChange={({ currentTarget }) => onChange({ syntax: currentTarget.value as Syntax })}
          >
            {Object.entries(SYNTAX_NAMES).map(([value, name]) => (
              <option value={value}>{name}</option>
            ))}
          </select>
        )}
      </div>
      <div class="panes">
        <textarea
          ref={area}
          aria-label="Text"
          autocomplete="off"
          value={text}
          lang={language.language}
          dir={language.direction}
          {...completion.attributes}
          onInput={(event) => {
            onChange({ text: event.currentTarget.value });
            completion.look();
          }}
          onKeyDown={(event) => {
            completion.onKeyDown(event);
            applyShortcut(event, syntax);
          }}
          onBlur={completion.close}
          onClick={completion.close}
          // Office programs copy a picture of the text along with it.
          onPaste={(event) =>
            !event.clipboardData?.types.includes('text/plain') && take(event, event.clipboardData, asPasted)
          }
        />
        {completion.list}
        {showsPreview && (
          <section class="preview" aria-label="Preview" tabIndex={0}>
            <Failure error={preview.error} retry={preview.reload} />
            <Content html={preview.value ?? ''} language={language} />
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
