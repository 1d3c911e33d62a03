import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Notice } from './notices.js';

/** Something that the wiki shows only once. It is selected, ready to be copied. */
export function Secret({ label, value }: Readonly<Record<'label' | 'value', string>>): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, [value]);
  return (
    <Notice tone="good">
      <label class="secret">
        {label} Copy it now, since it is not shown again.
        <input ref={input} readOnly value={value} />
      </label>
    </Notice>
  );
}
