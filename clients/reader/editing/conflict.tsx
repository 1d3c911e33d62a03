import { diff3Merge, type MergeRegion } from 'node-diff3';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { wiki, type View } from '../lib/wiki.js';
import { marked } from '../parts/diff.js';
import type { Draft } from './draft.js';

/** A draft beside what someone else has saved meanwhile. It is about the whole page, since a section may be gone. */
export interface Conflict {
  readonly theirs: View;
  readonly theirText: string;
  /** In a conflict, `a` is the draft's and `b` is theirs. */
  readonly regions: readonly MergeRegion<string>[];
}

const CHOICES = { yours: 'Keep yours', theirs: 'Keep theirs', both: 'Keep both' };
type Choice = keyof typeof CHOICES;

const linesOf = (text: string): string[] => text.split(/\r?\n/);

export async function loadConflict(id: string, { text, base, baseRev, section }: Draft): Promise<Conflict> {
  const theirs = await wiki.call('wiki.view', id, { redirect: false });
  const textAt = async (revision: number): Promise<string> =>
    revision ? wiki.call('wiki.getPage', id, revision) : '';
  const [theirText, whole] = await Promise.all([textAt(theirs.revision), textAt(baseRev)]);
  const after = section ? whole.slice(section.start + base.length) : '';
  const gap = after && text && !text.endsWith('\n') ? '\n' : '';
  const yours = whole.slice(0, section?.start ?? 0) + text + gap + after;
  return { theirs, theirText, regions: diff3Merge(linesOf(yours), linesOf(whole), linesOf(theirText)) };
}

interface ConflictProps {
  readonly conflict: Conflict;
  readonly onMerge: (merged: Omit<Draft, 'summary'>) => void;
}

export function ConflictPanel({ conflict: { theirs, theirText, regions }, onMerge }: ConflictProps): VNode {
  const [choices, setChoices] = useState<Readonly<Partial<Record<number, Choice>>>>({});
  const panel = useRef<HTMLFormElement>(null);
  useEffect(() => panel.current?.focus(), []);
  const merge = (): void => {
    const lines = regions.flatMap(({ ok = [], conflict }, at) =>
      conflict
        ? [...(choices[at] === 'yours' ? [] : conflict.b), ...(choices[at] === 'theirs' ? [] : conflict.a)]
        : ok,
    );
    onMerge({ text: lines.join('\n'), base: theirText, baseRev: theirs.revision, section: undefined });
  };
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
        {theirs.exists ? `${theirs.author || 'Someone'} changed` : 'Someone moved or deleted'} this page while
        you were editing. Your text is still in the editor below. Choose what to keep, check the result, and
        save again.
      </p>
      {regions.map(({ conflict }, at) => {
        if (!conflict) return null;
        const [their, your] = marked(conflict.b.join('\n'), conflict.a.join('\n'));
        return (
          <fieldset>
            <legend>Line {conflict.bIndex + 1}</legend>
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
            {(['theirs', 'yours', 'both'] as const).map((choice) => (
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
