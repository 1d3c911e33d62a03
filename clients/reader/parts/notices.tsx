import type { ComponentChildren, VNode } from 'preact';
import { messageOf } from '../lib/wiki.js';

interface NoticeProps {
  readonly tone?: 'plain' | 'good' | 'warning' | 'bad';
  readonly children: ComponentChildren;
}

export function Notice({ tone = 'plain', children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
      {children}
    </div>
  );
}

export function Failure({ error }: { readonly error: unknown }): VNode | null {
  return error ? <Notice tone="bad">{messageOf(error)}</Notice> : null;
}
