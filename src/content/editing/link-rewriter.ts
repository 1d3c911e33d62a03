import type { Steps } from '../../foundation/base/steps.js';
import { splitOnce } from '../../foundation/base/text.js';
import { cleanId } from '../../foundation/ids/clean-id.js';
import { baseName, namespaceOf } from '../../foundation/ids/namespace.js';
import { resolveId, resolveNamespace } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { type Addressed, isWikiLink, labelling, respelledAddress } from '../markup/markdown/respell.js';
import type { Document, Link, Media, Node } from '../markup/nodes.js';
import { type Replacement, withReplacements } from '../markup/replacements.js';
import { linkWording, mediaTarget, pageTarget, type PageTarget } from '../markup/targets.js';
import { walk } from '../markup/walk.js';
import { idAfter, type Move } from './move.js';

/** A stretch of a node's text, what takes its place, and the label that the link needs from now on. */
interface Respelling {
  readonly written: string;
  readonly wanted: string;
  readonly label?: string;
}

/** Rewrites one page's links so that after a move each leads where it did, and reads as it did. */
export class LinkRewriter {
  private readonly newId: string;

  constructor(
    private readonly id: string,
    private readonly move: Move,
    private readonly settings: Settings,
  ) {
    this.newId = idAfter(move, 'page', id);
  }

  *rewrite(text: string, tree: Document): Steps<string> {
    const replacements: Replacement[] = [];
    yield* walk(tree.children, (node) => {
      const change = this.forNode(node);
      if (!change) return;
      const isMarkdown = 'address' in node && node.address;
      replacements.push(
        ...(isMarkdown ? this.inMarkdown(text, node as Addressed, change) : inDokuWiki(text, node, change)),
      );
    });
    return withReplacements(text, replacements);
  }

  private inMarkdown(text: string, node: Addressed, { wanted, label }: Respelling): Replacement[] {
    const address = {
      ...node.address,
      text: respelledAddress(text, node, wanted, this.newId, this.settings),
    };
    return label !== undefined && isWikiLink(text, node)
      ? [address, ...labelling(text, node, label)]
      : [address];
  }

  private forNode(node: Node): Respelling | undefined {
    if (node.type === 'link') return this.forLink(node);
    if (node.type === 'media') return this.forMedia(node);
    if (node.type !== 'reference') return undefined;
    if (node.kind === 'namespace') return this.forNamespace(node.target);
    const target = pageTarget(node, this.id, this.settings);
    return target && this.forPage(target);
  }

  private forNamespace(written: string): Respelling | undefined {
    const meant = idAfter(this.move, 'namespace', resolveNamespace(written, this.id, this.settings));
    return resolveNamespace(written, this.newId, this.settings) === meant
      ? undefined
      : { written, wanted: `:${meant}` };
  }

  private forLink(link: Link): Respelling | undefined {
    const target = pageTarget(link, this.id, this.settings);
    const change = target && this.forPage(target);
    const showsHeading = ['content', 'always'].includes(this.settings.useHeading);
    const showsTarget =
      !link.label.trim() && link.children.length === 0 && !target?.fragment && !showsHeading;
    return change && showsTarget ? this.keepingWording(change) : change;
  }

  private forPage({ written, namespace, candidates }: PageTarget): Respelling | undefined {
    if (namespace === undefined) return this.respelled(written, idAfter(this.move, 'page', candidates[0]));
    if (this.move.namespaces.includes(namespace))
      return { written, wanted: this.spelling(this.move.to, written) };
    const meant = idAfter(this.move, 'namespace', namespace);
    return resolveId(written, this.newId, this.settings) === meant
      ? undefined
      : { written, wanted: `:${meant && `${meant}:`}` };
  }

  /** `[[Page Name]]` is a phrase of its sentence. `[[page_name]]` only names a page, and takes the new name. */
  private keepingWording({ written, wanted }: Respelling): Respelling {
    const { settings } = this;
    const wording = linkWording(written.trimEnd(), settings);
    if (wording.replace(/^\.+/, '') === cleanId(wording, settings)) return { written, wanted };
    const inPlace = wanted.slice(0, wanted.lastIndexOf(':') + 1) + wording;
    const leadsThere = resolveId(inPlace, this.newId, settings) === resolveId(wanted, this.newId, settings);
    return leadsThere && !wanted.endsWith(':')
      ? { written, wanted: inPlace }
      : { written, wanted, label: wording };
  }

  private forMedia(media: Media): Respelling | undefined {
    if (media.kind !== 'file') return undefined;
    const { written, id } = mediaTarget(media, this.id, this.settings);
    return this.respelled(written, idAfter(this.move, 'media', id));
  }

  private respelled(written: string, wanted: string): Respelling | undefined {
    return resolveId(written, this.newId, this.settings) === wanted
      ? undefined
      : { written, wanted: this.spelling(wanted, written) };
  }

  /** Keeps the manner of the old spelling where that can name the id. */
  private spelling(id: string, written: string): string {
    if (!/[:;]/.test(written) && namespaceOf(id) === namespaceOf(this.newId)) return baseName(id);
    return written.startsWith(':') || !id.includes(':') ? `:${id}` : id;
  }
}

function inDokuWiki(text: string, node: Node, { written: padded, wanted, label }: Respelling): Replacement[] {
  const written = padded.trimEnd();
  // A plugin's name for a page has no brackets. A target that spans the lines of a quote is not found, and stays.
  const hasBrackets =
    node.type !== 'reference' && ['[[', '{{'].includes(text.slice(node.start, node.start + 2));
  const inside = node.start + (hasBrackets ? 2 : 0);
  const at = text.slice(inside, node.end).indexOf(written);
  if (at < 0) return [];
  const [start, end] = [inside + at, inside + at + written.length];
  if (label === undefined || !hasBrackets) return [{ start, end, text: wanted }];
  const [rest] = splitOnce(text.slice(end, node.end - 2), '|');
  return [{ start, end: node.end - 2, text: `${wanted}${rest}|${label}` }];
}
