import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ConflictData } from 'wikiwire/client';
import { wiki } from '../lib/wiki.js';
import { marked } from '../parts/diff.js';
import type { Draft } from './draft.js';

/** A draft that the wiki could not merge. It is about the whole page, since a section may be gone. */
export interface Conflict {
  readonly yours: Draft;
  /** The page as it is now, unchanged. */
  readonly theirs: Draft;
  readonly author: string;
  readonly parts: NonNullable<ConflictData['parts']>;
}

const CHOICES = { theirs: 'Keep theirs', yours: 'Keep yours', both: 'Keep both' };
type Choice = keyof typeof CHOICES;

export async function loadConflict(
  yours: Draft,
  { id, revision, exists, syntax = yours.syntax }: ConflictData,
  parts: Conflict['parts'],
): Promise<Conflict> {
  const [text, { revisions }] = await Promise.all([
    exists ? wiki.call('wiki.getPage', id, revision) : '',
    wiki.call('wiki.getRevisions', id, { limit: 1 }),
  ]);
  const theirs = { ...yours, id, text, syntax, base: text, baseRev: revision, section: undefined };
  return { yours, theirs, author: revisions[0]?.author ?? '', parts };
}

interface ConflictProps {
  readonly conflict: Conflict;
  readonly onMerge: (merged: Draft) => void;
}

export function ConflictPanel({ conflict: { yours, theirs, author, parts }, onMerge }: ConflictProps): VNode {
  const [choices, setChoices] = useState<Readonly<Partial<Record<number, Choice>>>>({});
  const panel = useRef<HTMLFormElement>(null);
  useEffect(() => panel.current?.focus({ preventScroll: true }), []);
  // No page can be in two kinds of markup.
  const mayKeepBoth = theirs.text !== '' && yours.text !== '' && theirs.syntax === yours.syntax;
  const offered: readonly Choice[] = mayKeepBoth ? ['theirs', 'yours', 'both'] : ['theirs', 'yours'];
  const merge = (): void => {
    const kept = parts.flatMap((part, at) =>
      typeof part === 'string'
        ? part
        : [
            choices[at] === 'yours' ? undefined : part.current,
            choices[at] === 'theirs' ? undefined : part.yours,
          ],
    );
    const { syntax } = Object.values(choices).includes('yours') ? yours : theirs;
    onMerge({ ...theirs, syntax, text: kept.filter((lines) => lines !== undefined).join('\n') });
  };
  let line = 1;
  return (
    <form
      class="conflict"
      ref={panel}
      tabIndex={-1}
      aria-labelledby="Conflict"
      onSubmit={(event) => {
        event.preventDefault();
        merge();
      }}
    >
      <h2 id="Conflict">Edit conflict: not saved yet</h2>
      <p role="alert">
        {author || 'Someone'} {theirs.text ? 'changed' : 'deleted'} this page while you were editing.
        {theirs.id !== yours.id && ` It has moved to ${theirs.id}.`} Your text is still in the editor below.
        Choose what to keep, check the result, and save again.
      </p>
      {parts.map((part, at) => {
        const first = line;
        line += (typeof part === 'string' ? part : part.current)?.split('\n').length ?? 0;
        if (typeof part === 'string') return null;
        const [their, your] = marked(part.current ?? '', part.yours ?? '');
        return (
          <fieldset>
            <legend>{parts.length > 1 ? `Line ${first}` : 'The whole page'}</legend>
            <div class="sides">
              <div>
                <h3>Theirs</h3>
                <div class="lines">{their || <i>nothing</i>}</div>
              </div>
              <div>
                <h3>Yours</h3>
                <div class="lines">{your || <i>nothing</i>}</div>
              </div>
            </div>
            {offered.map((choice) => (
              <label class="check">
                <input
                  type="radio"
                  name={`choice${at}`}
                  required
                  onChange={() => setChoices({ ...choices, [at]: choice })}
                />
                {CHOICES[choice]}
              </label>
            ))}
          </fieldset>
        );
      })}
      <button class="button primary">Merge into my text</button>
    </form>
  );
}
