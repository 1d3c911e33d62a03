import Slugger from 'github-slugger';
import { type IdRules, MAX_RAW_LENGTH } from '../../../foundation/ids/clean-id.js';
import type { Node, Section, Span } from '../nodes.js';
import { anchorOf, type Anchors } from '../sections.js';
import { hasFormatting, plainText } from './links.js';

const PLAIN_WORDS = /^[a-z\d]+(?: [a-z\d]+)*$/i;

/** It has no anchor yet, unless it ends in `{#id}`. */
export function sectionNode(level: number, content: Node[], span: Span): Section {
  const last = content.at(-1);
  const [anchor, inlines] = last?.type === 'anchor' ? [last.id, content.slice(0, -1)] : ['', content];
  const words = plainText(
    inlines.filter((node) => node.type !== 'element' || node.attributes.class !== 'badge'),
  );
  const title = words.replaceAll('\n', ' ').trim();
  const isPlain = title !== '' && words === title && !hasFormatting(inlines);
  return { type: 'section', level, title, ...(!isPlain && { inlines }), anchor, children: [], ...span };
}

/** Links that were written for GitHub, or for a site generator, name a heading as those do. */
export class OtherNames {
  private readonly gitHub = new Slugger();

  constructor(
    private readonly anchors: Anchors,
    private readonly rules: IdRules,
  ) {}

  /** Hugo and Docusaurus do as GitHub does. */
  addAlias(section: Section): void {
    const alias = anchorOf(this.gitHub.slug(section.title.slice(0, MAX_RAW_LENGTH)), this.rules);
    if (this.anchors.claimIfFree(alias)) section.alias = alias;
  }

  /** They differ from the alias only for a title with signs in it, or one that is repeated. */
  addOthers(section: Section): void {
    if (PLAIN_WORDS.test(section.title) && !/\d$/.test(section.anchor)) return;
    const title = section.title.slice(0, MAX_RAW_LENGTH).toLowerCase().normalize('NFKD');
    const mkDocs = title
      .replace(/[^\w\s-]/g, '')
      .trim()
      .replace(/[-\s]+/g, '-');
    const own = anchorOf(section.title, this.rules);
    const repeat = section.anchor.startsWith(own) && /^\d+$/.exec(section.anchor.slice(own.length));
    const vitePress = title.replace(/\p{M}/gu, '').replace(/[\s!-/:-@[-`{-~“”‘’]+/g, '-');
    const names = [repeat ? `${mkDocs}_${repeat[0]}` : mkDocs, vitePress];
    if (names.every((name) => name === (section.alias ?? section.anchor))) return;
    const free = names
      .map((name) => anchorOf(name, this.rules))
      .filter((id) => id !== 'section' && this.anchors.claimIfFree(id));
    if (free.length > 0) section.otherAliases = free;
  }
}
