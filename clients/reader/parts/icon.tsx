import type { VNode } from 'preact';

const PATHS = {
  menu: 'M3 5h14M3 10h14M3 15h14',
  close: 'M5 5l10 10M15 5L5 15',
  search: 'M13 13l4 4M14.5 9a5.5 5.5 0 1 1-11 0 5.5 5.5 0 0 1 11 0',
  chevron: 'M8 5l5 5-5 5',
  edit: 'M4 16l1-4 8.5-8.5 3 3L8 15zM12 5l3 3',
  clock: 'M10 6v4l3 2M17 10a7 7 0 1 1-14 0 7 7 0 0 1 14 0',
  tag: 'M3 3h7l7 7-7 7-7-7zM7 7h.01',
  plus: 'M10 4v12M4 10h12',
  more: 'M3.5 9.5h1v1h-1zM9.5 9.5h1v1h-1zM15.5 9.5h1v1h-1z',
  picture: 'M3 4h14v12H3zM3 14l4-4 4 4 2-2 4 3M13 7.5h.01',
  file: 'M5 2.5h6l4 4v11H5zM11 2.5v4h4',
  folder: 'M2.5 4.5h5l2 2h8v9h-15z',
  user: 'M13 6.5a3 3 0 1 1-6 0 3 3 0 0 1 6 0M4 17a6 5 0 0 1 12 0',
  shield: 'M10 2.5l6 2.5v5c0 3.5-2.5 6-6 7.5C6.5 16 4 13.5 4 10V5z',
  moon: 'M16.5 12A7 7 0 1 1 8 3.5a6 6 0 0 0 8.5 8.5',
  globe: 'M17 10a7 7 0 1 1-14 0 7 7 0 0 1 14 0M3 10h14M10 3c-4 4-4 10 0 14 4-4 4-10 0-14',
  link: 'M8.5 11.5l3-3M9 6l1.5-1.5a3.5 3.5 0 0 1 5 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 0 1-5-5L6 9',
  list: 'M7 5h10M7 10h10M7 15h10M3 5h.5M3 10h.5M3 15h.5',
  numbers: 'M9 6h8M9 14h8M3 4l1.5-1v5.5M3 12.5c1-2 4-.5 2 1.5l-2 2.5h3.5',
  terminal: 'M3 4h14v12H3zM6 8l2 2-2 2M10.5 12H14',
  table: 'M3 4h14v12H3zM3 8h14M3 12h14M10 4v12',
  code: 'M7 6l-4 4 4 4M13 6l4 4-4 4',
  home: 'M3 9l7-6 7 6v8h-5v-5H8v5H3z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { readonly name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
