import type { ComponentChildren, VNode } from 'preact';

interface TableProps<Item> {
  /** Absent while they load. */
  readonly items: readonly Item[] | undefined;
  /** What is said in place of an empty table. */
  readonly none: string;
  /** By heading. On a phone, each row becomes a block with the headings as labels. */
  readonly columns: Readonly<Record<string, (item: Item) => ComponentChildren>>;
  readonly actions?: (item: Item) => ComponentChildren;
}

export function Table<Item>({ items, none, columns, actions }: TableProps<Item>): VNode | null {
  if (!items) return null;
  if (items.length === 0) return <p class="faint">{none}</p>;
  return (
    <table class="records">
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th>{heading}</th>
          ))}
          {actions && (
            <th>
              <span class="unseen">Actions</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr>
            {Object.entries(columns).map(([heading, cell]) => (
              <td data-label={heading}>{cell(item)}</td>
            ))}
            {actions && <td class="row-actions">{actions(item)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
