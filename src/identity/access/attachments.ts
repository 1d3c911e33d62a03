import { namespaceOf } from '../../foundation/ids/namespace.js';

const MARK = '_attachments';

/** The namespace whose files are closed to those whom a page's own rules bar. */
export function attachmentsOf(page: string): string {
  return page + MARK;
}

/** The page among whose attachments a file is, if any. */
export function attachedTo(file: string): string | undefined {
  const namespace = namespaceOf(file);
  return namespace.endsWith(MARK) ? namespace.slice(0, -MARK.length) : undefined;
}
