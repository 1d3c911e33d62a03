import type { Custom, Media, Node } from '../../content/markup/nodes.js';
import type { ListedFile, PageReader } from '../../content/markup/page-reader.js';
import type { Plugin, PluginHost } from '../../protocol/plugins/plugin.js';
import { BRACES, callNode, referenceTo, takeInside } from './support/calls.js';
import { nameOf, sortedBy } from './support/listing.js';

type Gallery = Custom<{ readonly source: string; readonly words: readonly string[] }>;

const PICTURE = /\.(?:jpe?g|gif|png|webp|avif|svg)$/i;
const THUMBNAIL = 120;

/** `{{gallery>namespace?200x150&reverse}}` shows thumbnails of the pictures in a namespace, or of one. */
export const gallery: Plugin = {
  name: 'gallery',
  setup(host) {
    host.addMarkupRule({
      name: 'gallery',
      reach: 'inline',
      opener: /\{\{[ \t]?gallery>/,
      parse(parser, opener) {
        const inside = takeInside(parser, BRACES);
        if (!inside) return undefined;
        const [source = '', options = ''] = inside.text
          .replace(/\|.*/s, '')
          .split('?')
          .map((part) => part.trim());
        const data = { source, words: options.toLowerCase().split(/[\s&,]+/) };
        const span = parser.spanFrom(opener);
        if (/^https?:/i.test(source))
          return { type: 'link', kind: 'external', target: source, label: '', children: [], ...span };
        if (PICTURE.test(source)) return { ...thumbnailOf(source, data.words), ...span };
        return callNode('gallery', parser, opener, data, {
          children: referenceTo('namespace', source, inside),
        });
      },
      load: (node: Gallery, reader) => load(host, node, reader),
      render: (_node: Gallery, _context, pictures?: Node) => [
        '<div class="gallery">',
        pictures ? [pictures] : [],
        '</div>\n',
      ],
    });
  },
};

function thumbnailOf(target: string, words: readonly string[]): Media {
  const [width = THUMBNAIL, height = THUMBNAIL] =
    words
      .find((word) => /^\d{1,4}x\d{1,4}$/.test(word))
      ?.split('x')
      .map(Number) ?? [];
  const linking = words.includes('direct') || words.includes('lightbox') ? 'direct' : 'details';
  return {
    type: 'media',
    kind: 'file',
    target,
    label: nameOf(target),
    width,
    height,
    linking,
    start: 0,
    end: 0,
  };
}

async function load(
  host: PluginHost,
  { data: { source, words } }: Gallery,
  reader: PageReader,
): Promise<Node | undefined> {
  const numberAfter = (sign: string): number | undefined =>
    Number(words.find((word) => word.startsWith(sign))?.slice(1)) || undefined;
  const parts = (words.find((word) => word.includes('*')) ?? '*').split('*');
  const isWanted = ({ id }: ListedFile): boolean => {
    const name = nameOf(id);
    return (
      PICTURE.test(name) &&
      name.startsWith(parts[0] ?? '') &&
      name.endsWith(parts.at(-1) ?? '') &&
      parts.every((part) => name.includes(part))
    );
  };
  const files = await reader.filesIn(
    host.resolveNamespace(source, reader.id),
    Number(words.includes('norecursive')),
  );
  const isByDate = words.includes('datesort') || words.includes('modsort');
  const pictures = sortedBy(
    host,
    files.filter(isWanted),
    ({ id, revision }) => (isByDate ? revision : id),
    words.includes('reverse'),
  )
    .slice(numberAfter('+'))
    .slice(0, numberAfter('='))
    .map(({ id }): Node => {
      const picture = thumbnailOf(`:${id}`, words);
      const part = { type: 'element', attributes: {}, start: 0, end: 0 } as const;
      const name: Node = { type: 'text', text: nameOf(id), start: 0, end: 0 };
      const caption: Node[] = words.includes('showname')
        ? [{ ...part, tag: 'figcaption', children: [name] }]
        : [];
      return { ...part, tag: 'figure', children: [picture, ...caption] };
    });
  return reader.include(reader.id, pictures);
}
