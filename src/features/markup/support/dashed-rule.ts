import type { RenderContext } from '../../../content/markup/html/context.js';
import type { Custom, Reference } from '../../../content/markup/nodes.js';
import type { PageReader } from '../../../content/markup/page-reader.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';
import {
  ANGLE_BRACKET,
  callNode,
  optionsOf,
  referenceTo,
  takeInside,
  type Inside,
  type Options,
} from './calls.js';
import { unlessBadPattern } from './listing.js';

/** A list that is written `<name namespace -option -option="value">`. */
export function addDashedRule<Loaded extends object>(
  host: PluginHost,
  name: string,
  load: (namespace: string, options: Options, reader: PageReader) => Promise<Loaded>,
  render: (loaded: Loaded, options: Options, context: RenderContext) => Iterable<string>,
): void {
  type Listing = Custom<{ readonly namespace: string; readonly options: Options }>;
  host.addMarkupRule({
    name,
    reach: 'inline',
    opener: new RegExp(`<${name}(?=[\\s>])`),
    parse(parser, opener) {
      const inside = takeInside(parser, ANGLE_BRACKET);
      if (!inside) return undefined;
      const { children, ...data } = dashedOptions({ ...inside, text: inside.text.replace(/\s\/$/, '') });
      return callNode(name, parser, opener, data, { children });
    },
    load: ({ data }: Listing, reader) =>
      unlessBadPattern(host, load(host.resolveNamespace(data.namespace, reader.id), data.options, reader)),
    render: ({ data }: Listing, context, loaded: Loaded | string = '') =>
      typeof loaded === 'string' ? loaded : render(loaded, data.options, context),
  });
}

/** Takes `namespace -flag -name="a b" -list:[a b]`. */
function dashedOptions(inside: Inside): { namespace: string; options: Options; children: Reference[] } {
  const words = [...inside.text.matchAll(/(?:"[^"]*"|\[[^\]]*\]|\S)+/g)];
  const named = words.find(([word]) => !word.startsWith('-'));
  return {
    namespace: named?.[0] ?? '.',
    options: optionsOf(
      words.flatMap(([word]) => (word.startsWith('-') ? word.slice(1) : [])),
      /[=:]/,
    ),
    children: named ? referenceTo('namespace', named[0], inside, named.index) : [],
  };
}
