import type { RefObject, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../parts/icon.js';
import { type, type Syntax } from './markup.js';

/** In a pattern, `§` stands for the selected text, and `^^` for where the caret goes if not there. */
interface Tool extends Readonly<Record<Syntax, string>> {
  readonly name: string;
  readonly face: VNode;
  /** With Ctrl. */
  readonly key?: string;
  /** Whether it applies to each selected line, or stands on lines of its own. */
  readonly span?: 'lines' | 'block';
}

const TOOLS: readonly Tool[] = [
  { name: 'Bold', face: <b>B</b>, key: 'b', dokuwiki: '**§**', markdown: '**§**' },
  { name: 'Italic', face: <i>I</i>, key: 'i', dokuwiki: '//§//', markdown: '*§*' },
  { name: 'Code', face: <Icon name="code" />, dokuwiki: "''§''", markdown: '`§`' },
  { name: 'Heading', face: <b>H</b>, span: 'lines', dokuwiki: '===== § =====', markdown: '## §' },
  { name: 'List', face: <Icon name="list" />, span: 'lines', dokuwiki: '  * §', markdown: '- §' },
  {
    name: 'Numbered list',
    face: <Icon name="numbers" />,
    span: 'lines',
    dokuwiki: '  - §',
    markdown: '1. §',
  },
  { name: 'Link', face: <Icon name="link" />, key: 'k', dokuwiki: '[[^^|§]]', markdown: '[§](^^)' },
  { name: 'Picture', face: <Icon name="picture" />, dokuwiki: '{{^^|§}}', markdown: '![§](^^)' },
  {
    name: 'Code block',
    face: <Icon name="terminal" />,
    span: 'block',
    dokuwiki: '<code>\n§\n</code>',
    markdown: '```\n§\n```',
  },
  {
    name: 'Table',
    face: <Icon name="table" />,
    span: 'block',
    dokuwiki: '^ § ^  ^\n|  |  |',
    markdown: '| § |  |\n| --- | --- |\n|  |  |',
  },
];

function apply(area: HTMLTextAreaElement, { span, ...tool }: Tool, syntax: Syntax): void {
  const { value } = area;
  let [start, end] = [area.selectionStart, area.selectionEnd];
  // A double click selects the space after a word too, and markup must not end in one.
  end = start + value.slice(start, end).trimEnd().length;
  if (span === 'lines') {
    start = value.slice(0, start).lastIndexOf('\n') + 1;
    end = `${value}\n`.indexOf('\n', end);
  }
  const selected = value.slice(start, end);
  const lead =
    span === 'block' && start > 0
      ? '\n\n'.slice(/\n*$/.exec(value.slice(Math.max(start - 2, 0), start))?.[0].length)
      : '';
  const pattern = span === 'block' ? `${lead}${tool[syntax]}\n\n` : tool[syntax];
  const [before = '', after = ''] = pattern.replace('^^', '').split('§');
  const text = (span === 'lines' ? selected.split('\n') : [selected])
    .map((part) => before + part + after)
    .join('\n');
  type(area, text, start, end);
  const slot = pattern.indexOf('^^');
  if (slot < 0) return area.setSelectionRange(start + before.length, start + text.length - after.length);
  const caret = start + (slot > before.length ? slot - 1 + selected.length : slot);
  area.setSelectionRange(caret, caret);
  // Completion looks at the caret after each input.
  area.dispatchEvent(new Event('input'));
}

/** For the text area's `keydown`. */
export function applyShortcut(event: KeyboardEvent, syntax: Syntax): void {
  const tool = TOOLS.find(({ key }) => key === event.key.toLowerCase());
  if (!tool || !(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
  event.preventDefault();
  apply(event.currentTarget as HTMLTextAreaElement, tool, syntax);
}

/** One stop for Tab. The arrow keys move within it. */
export function Toolbar({
  area,
  syntax,
}: Readonly<{ area: RefObject<HTMLTextAreaElement | null>; syntax: Syntax }>): VNode {
  const [stop, setStop] = useState(0);
  return (
    <div
      role="toolbar"
      aria-label="Formatting"
      onKeyDown={({ key, currentTarget }) => {
        const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
        if (step)
          currentTarget.querySelectorAll('button')[(stop + step + TOOLS.length) % TOOLS.length]?.focus();
      }}
    >
      {TOOLS.map((tool, at) => (
        <button
          type="button"
          class="quiet"
          aria-label={tool.name}
          title={tool.key ? `${tool.name} (Ctrl+${tool.key.toUpperCase()})` : tool.name}
          tabIndex={at === stop ? 0 : -1}
          onFocus={() => setStop(at)}
          onClick={() => area.current && apply(area.current, tool, syntax)}
        >
          {tool.face}
        </button>
      ))}
    </div>
  );
}
