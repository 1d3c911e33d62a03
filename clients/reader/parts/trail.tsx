import type { ComponentChildren, VNode } from 'preact';

interface TrailProps {
  readonly steps: readonly { readonly title: string; readonly url: string }[];
  /** The actions. */
  readonly children?: ComponentChildren;
}

/** The row above a screen's heading. */
export function Trail({ steps, children }: TrailProps): VNode {
  return (
    <div class="page-head">
      <nav aria-label="Breadcrumbs">
        <ol>
          {steps.map(({ title, url }) => (
            <li>
              <a href={url} dir="auto">
                {title}
              </a>
            </li>
          ))}
        </ol>
      </nav>
      <div class="actions">{children}</div>
    </div>
  );
}

/** From the root down to `namespace`. */
export function stepsTo(
  namespace: string,
  root: string,
  linkTo: (namespace: string) => string,
): TrailProps['steps'] {
  const names = namespace.split(':').filter(Boolean);
  return [root, ...names].map((title, depth) => ({ title, url: linkTo(names.slice(0, depth).join(':')) }));
}
