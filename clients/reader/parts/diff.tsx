import { diffWordsWithSpace, parsePatch } from 'diff';
import type { ComponentChildren, VNode } from 'preact';

/** Texts that differ in more words than this are shown without marks. */
const MOST_EDITS = 300;

interface Run {
  readonly isChanged: boolean;
  readonly before: string[];
  readonly after: string[];
}

/** A unified diff, with the words that changed marked. */
export function Diff({ patch }: { readonly patch: string }): VNode {
  const hunks = parsePatch(patch)[0]?.hunks ?? [];
  if (hunks.length === 0) return <p class="faint">The two texts are the same.</p>;
  return (
    <>
      {hunks.map(({ newStart, lines }) => (
        <div class="hunk">
          <div class="place">Line {newStart}</div>
          {runsOf(lines).map(({ isChanged, before, after }) => {
            if (!isChanged)
              return (
                <div class="lines">
                  {before.join('\n')}
                  {'\n'}
                </div>
              );
            const [old, now] = marked(before.join('\n'), after.join('\n'));
            return (
              <>
                {before.length > 0 && (
                  <div class="lines removed">
                    <span class="unseen">Removed: </span>
                    {old}
                    {'\n'}
                  </div>
                )}
                {after.length > 0 && (
                  <div class="lines added">
                    <span class="unseen">Added: </span>
                    {now}
                    {'\n'}
                  </div>
                )}
              </>
            );
          })}
        </div>
      ))}
    </>
  );
}

function runsOf(lines: readonly string[]): Run[] {
  const runs: Run[] = [];
  for (const line of lines.filter((each) => !each.startsWith('\\'))) {
    const isChanged = !line.startsWith(' ');
    if (runs.at(-1)?.isChanged !== isChanged) runs.push({ isChanged, before: [], after: [] });
    runs.at(-1)?.[line.startsWith('+') ? 'after' : 'before'].push(line.slice(1));
  }
  return runs;
}

/** Both texts, each with the words marked that the other lacks. */
export function marked(before: string, after: string): [ComponentChildren, ComponentChildren] {
  const parts =
    before && after ? diffWordsWithSpace(before, after, { maxEditLength: MOST_EDITS }) : undefined;
  if (!parts) return [before, after];
  return [
    parts.map(({ added, removed, value }) => !added && (removed ? <del>{value}</del> : value)),
    parts.map(({ added, removed, value }) => !removed && (added ? <ins>{value}</ins> : value)),
  ];
}
