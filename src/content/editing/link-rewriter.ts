import type { Steps } from '../../foundation/base/steps.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { baseName, namespaceOf } from '../../foundation/ids/namespace.js';
import { resolveId } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Document, Link, Media } from '../markup/nodes.js';
import { mediaTarget, pageTarget } from '../markup/targets.js';
import { walk } from '../markup/walk.js';
import type { Move } from './move.js';

/** Rewrites one page's links so that after a move each leads where it did. Only their targets change. */
export class LinkRewriter {
  private readonly newId: string;

  constructor(
    private readonly id: string,
    private readonly move: Move,
    private readonly settings: Settings,
  ) {
    this.newId = move.kind === 'page' && id === move.from ? move.to : id;
  }

  *rewrite(text: string, tree: Document): Steps<string> {
    const parts: string[] = [];
    let copiedUpTo = 0;
    yield* walk(tree.children, (node) => {
      const [written, wanted] =
        (node.type === 'link' ? this.forLink(node) : node.type === 'media' && this.forMedia(node)) || [];
      if (!written || wanted === undefined) return;
      // Past the two opening brackets. A target that spans the lines of a quote is not found, and stays.
      const at = text.slice(node.start + 2, node.end).indexOf(written.trimEnd());
      if (at < 0) return;
      parts.push(text.slice(copiedUpTo, node.start + 2 + at), wanted);
      copiedUpTo = node.start + 2 + at + written.trimEnd().length;
    });
    return parts.join('') + text.slice(copiedUpTo);
  }

  private forLink(link: Link): [string, string] | undefined {
    const target = pageTarget(link, this.id, this.settings);
    if (!target) return undefined;
    const { written, namespace, candidates } = target;
    if (namespace === undefined) return this.respelled(written, this.afterMove('page', candidates[0]));
    if (this.move.namespaces.includes(namespace)) return [written, this.spelling(this.move.to, written)];
    return resolveId(written, this.newId, this.settings) === namespace
      ? undefined
      : [written, `:${namespace && `${namespace}:`}`];
  }

  private forMedia(media: Media): [string, string] | undefined {
    if (media.kind !== 'file') return undefined;
    const { written, id } = mediaTarget(media, this.id, this.settings);
    return this.respelled(written, this.afterMove('media', id));
  }

  private afterMove(kind: ChangeKind, id: string): string {
    return kind === this.move.kind && id === this.move.from ? this.move.to : id;
  }

  private respelled(written: string, wanted: string): [string, string] | undefined {
    return resolveId(written, this.newId, this.settings) === wanted
      ? undefined
      : [written, this.spelling(wanted, written)];
  }

  /** Keeps the manner of the old spelling where that can name the id. */
  private spelling(id: string, written: string): string {
    if (!/[:;]/.test(written) && namespaceOf(id) === namespaceOf(this.newId)) return baseName(id);
    return written.startsWith(':') || !id.includes(':') ? `:${id}` : id;
  }
}
