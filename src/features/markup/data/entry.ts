import type { Piece } from '../../../content/markup/html/context.js';
import type { Custom, Node } from '../../../content/markup/nodes.js';
import type { Parser } from '../../../content/markup/rule.js';
import type { Steps } from '../../../foundation/base/steps.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';
import { callNode } from '../support/calls.js';
import { classesIn, type Line, takeLines } from './block.js';
import { element, type Field, fieldOf, text, valueNode, withCommas } from './fields.js';

/** Every page with an entry has this key. */
export const HAS_ENTRY = 'dataentry';

type Values = readonly (readonly [key: string, value: string])[];

/** `---- dataentry CLASS ----` shows its `key : value` lines as a list, and adds them to the page's metadata. */
export function* parseEntry(parser: Parser, opener: RegExpExecArray): Steps<Node | undefined> {
  const lines = takeLines(parser, opener);
  if (!lines) return undefined;
  const values: Values[number][] = [
    [HAS_ENTRY, 'yes'],
    ...classesIn(opener).map((name) => ['class', name] as const),
  ];
  const items: Node[] = [];
  for (const line of lines) {
    const field = fieldOf(line.name);
    const shown: Node[][] = [];
    for (const { value, start } of valuesIn(line, field)) {
      values.push([field.key, value.replaceAll('\\#', '#')]);
      if (field.type !== 'hidden') shown.push(yield* nodesFor(parser, field, value, start));
    }
    if (shown.length === 0) continue;
    const [term, span] = [
      { start: line.start, end: line.start },
      { start: line.start, end: line.start + line.value.length },
    ];
    items.push(element('dt', [text(field.label, term)], term), element('dd', withCommas(shown, span), span));
  }
  return callNode('data', parser, opener, values, { children: items });
}

export function renderEntry({ children }: Custom): Piece[] {
  return ['<div class="inline dataplugin_entry"><dl>', children, '</dl></div>\n'];
}

export function indexEntries(host: PluginHost): void {
  host.on('INDEXER_PAGE_ADD', 'BEFORE', async ({ data: { tree, metadata, body } }) => {
    if (!body.includes('dataentry')) return;
    const byKey = new Map(
      Object.entries(metadata).map(([key, values]) => [key.toLowerCase(), { key, values: [...values] }]),
    );
    let left = host.wiki.settings.maxMetaValues;
    await host.walk(tree, (node) => {
      if (node.type !== 'custom' || node.rule !== 'data' || !Array.isArray(node.data)) return;
      for (const [key, value] of node.data as Values)
        if (left-- > 0 && !byKey.get(key)?.values.push(value)) byKey.set(key, { key, values: [value] });
    });
    for (const { key, values } of byKey.values()) metadata[key] = values;
  });
}

function valuesIn({ value, start }: Line, { isList }: Field): { value: string; start: number }[] {
  return Array.from(value.matchAll(isList ? /[^,\s][^,]*/g : /.+/g), ({ 0: each, index }) => ({
    value: each.trimEnd(),
    start: start + index,
  }));
}

function* nodesFor(parser: Parser, field: Field, value: string, start: number): Steps<Node[]> {
  if (field.type !== 'wiki')
    return [valueNode(field, value.replaceAll('\\#', '#'), { start, end: start + value.length })];
  const { children } = yield* parser.nested(value, 1).content({ reach: 'inline' });
  return shifted(children, start);
}

function shifted(nodes: Node[], by: number): Node[] {
  for (const node of nodes) {
    Object.assign(node, { start: node.start + by, end: node.end + by });
    if ('children' in node) shifted(node.children, by);
  }
  return nodes;
}
