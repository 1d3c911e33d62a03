import type { Document } from '../../content/markup/nodes.js';
import { walk } from '../../content/markup/walk.js';
import { runPaced } from '../../foundation/base/steps.js';

/** Each with its name in the report, in which `$1` is the pattern's group. */
const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/\{\{[<%] ?\/?([\w./-]{1,40})/g, '{{< $1 >}}'],
  [/\{\{ ?([a-z]\w{0,30})>/g, '{{$1>}}'],
  [/\{\{(?![<%]| ?\w{1,31}>)[^{}\n]{1,200}\}\}/g, '{{ … }}'],
  [/\{%-? ?(?:end)?(\w{1,40})/g, '{% $1 %}'],
  [/\{(?:#|:|\.)[ .#\w][^{}\n]{0,200}\}/g, '{#…}'],
  [/\{(?:props|frontMatter)\.|\{\/\*/g, '{code}'],
  [/\{(?:\+\+|--|~~|==|>>)[^{}]{1,500}\}/g, '{++…++}'],
  [/^(:::|!!!|\?\?\?|\/\/\/)\+? ?[a-z{]/gim, '$1'],
  [/^=== ?"/gm, '==='],
  [/\[![\w-]{1,40}\]/g, '[!…]'],
  [/<\/?([A-Z][a-z]\w{0,40})(?: \w{1,40}=| ?\/>)/g, '<$1>'],
  [/^(?:import .{1,200} from ['"]|export const )/gm, 'import'],
  [/\$\$/g, '$$$$'],
  [/\^\^[^\s^][^^\n]{0,200}\^\^/g, '^^…^^'],
  [/^[\w ]{1,40}:: /gm, 'key:: value'],
  [/^-{4,20} ?([a-z]\w{1,30})(?: [\w -]{0,200})? ?-{4,20}$/gim, '---- $1 ----'],
  [/^\|(?: ?:?-{2,99}:? ?\|){2}/gm, '|---|'],
];

/** Obsidian runs these blocks. */
const QUERIES = /^(?:dataview(?:js)?|query|tasks|base)$/;

/** The kinds of markup in a Markdown page that readers will see as it is written, outside code. */
export async function rawInMarkdown({ children }: Document): Promise<Set<string>> {
  const [found, pieces] = [new Set<string>(), [] as string[]];
  const quoted = new Set<unknown>();
  await runPaced(
    walk(children, (node) => {
      const isCode =
        (node.type === 'format' && node.format === 'monospace') ||
        (node.type === 'element' && /^(?:code|pre)$/.test(node.tag));
      if ('children' in node && (isCode || quoted.has(node)))
        for (const child of node.children) quoted.add(child);
      if (node.type === 'text') pieces.push(quoted.has(node) ? '_' : node.text);
      else if (node.type === 'section' && !node.inlines) pieces.push(`\n${node.title}\n`);
      else if (node.type === 'code' && QUERIES.test(node.language)) found.add(`\`\`\`${node.language}`);
      else if (node.type !== 'format' && node.type !== 'link') pieces.push('\n');
    }),
  );
  const shown = pieces.join('');
  for (const [pattern, name] of SIGNS)
    for (const [sign] of shown.matchAll(pattern)) found.add(sign.replace(pattern, name));
  return found;
}
