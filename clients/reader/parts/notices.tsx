import type { ComponentChildren, VNode } from 'preact';
import { mayPass, messageOf } from '../lib/wiki.js';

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

export function Failure({
  error,
  retry,
}: Readonly<{ error: unknown; retry?: (() => void) | undefined }>): VNode | null {
  if (!error) return null;
  return (
    <Notice tone="bad">
      <span>{messageOf(error)}</span>
      {retry && mayPass(error) && (
        <button type="button" class="button" onClick={retry}>
          Try again
        </button>
      )}
    </Notice>
  );
}
