import type { VNode } from 'preact';

const PATHS = {
  menu: 'M3 5h14M3 10h14M3 15h14',
  close: 'M5 5l10 10M15 5L5 15',
  search: 'M13 13l4 4M14.5 9a5.5 5.5 0 1 1-11 0 5.5 5.5 0 0 1 11 0',
  chevron: 'M8 5l5 5-5 5',
  edit: 'M4 16l1-4 8.5-8.5 3 3L8 15zM12 5l3 3',
  clock: 'M10 6v4l3 2M17 10a7 7 0 1 1-14 0 7 7 0 0 1 14 0',
  tag: 'M3 3h7l7 7-7 7-7-7zM7 7h.01',
  home: 'M3 9l7-6 7 6v8h-5v-5H8v5H3z',
};

export function Icon({ name }: { readonly name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
