import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { fromBufferPromise, type Entry } from 'yauzl';
import { MOST_UNZIPPED_BYTES } from './limits.js';

/** Where a family of documents keeps its text. Elements are named without their prefixes. */
interface Layout {
  readonly parts: RegExp;
  /** The elements whose content is text. */
  readonly texts: readonly string[];
  /** Those that separate words. Any other may stand in the middle of one. */
  readonly breaks: readonly string[];
  readonly isSkipped: (name: string, attributes: SaxesTagPlain['attributes']) => boolean;
}

/** ECMA-376. A cell of the type `s` holds only the number of a shared string. */
export const OFFICE: Layout = {
  parts:
    /^(word\/(document|header|footer|footnotes|endnotes|comments)|xl\/(sharedStrings|worksheets\/sheet)|ppt\/(slides\/slide|notesSlides\/notesSlide))\d*\.xml$/,
  texts: ['t', 'v'],
  breaks: ['p', 'br', 'cr', 'tab', 'noBreakHyphen', 'si', 'c'],
  isSkipped: (name, { t }) => ['Fallback', 'rPh', 'moveFrom'].includes(name) || (name === 'c' && t === 's'),
};

/** Without the headers and footers of `styles.xml`, which has words such as "Page" in every document. */
export const OPEN_DOCUMENT: Layout = {
  parts: /^content\.xml$/,
  texts: ['p', 'h'],
  breaks: ['p', 'h', 's', 'tab', 'line-break', 'note', 'annotation'],
  isSkipped: (name) => ['tracked-changes', 'binary-data'].includes(name),
};

/** Piece by piece, so that no part is ever unzipped whole. Saxes neither expands nor fetches a document's own entities. */
export async function* zippedText(content: Buffer, layout: Layout): AsyncGenerator<string> {
  const zip = await fromBufferPromise(content);
  const parts: Entry[] = [];
  for await (const entry of zip.eachEntry()) if (layout.parts.test(entry.fileName)) parts.push(entry);
  parts.sort((a, b) => a.fileName.localeCompare(b.fileName, 'en', { numeric: true }));

  let unzipped = 0;
  for (const part of parts) {
    const [pieces, decoder] = [[] as string[], new TextDecoder()];
    const parser = parserInto(pieces, layout);
    for await (const chunk of (await zip.openReadStreamPromise(part)) as AsyncIterable<Buffer>) {
      if ((unzipped += chunk.length) > MOST_UNZIPPED_BYTES) return;
      parser.write(decoder.decode(chunk, { stream: true }));
      yield pieces.splice(0).join('');
    }
  }
}

function parserInto(pieces: string[], { texts, breaks, isSkipped }: Layout): SaxesParser {
  const parser = new SaxesParser();
  const open: ('text' | 'skipped' | undefined)[] = [];
  // Or the empty cells of a sheet would use up the room for text.
  let isInWord = false;
  const addText = (text: string): void => {
    if (open.at(-1) !== 'text') return;
    pieces.push(text);
    isInWord = true;
  };
  const pass = (tag: string): string => {
    const name = tag.slice(tag.indexOf(':') + 1);
    if (isInWord && breaks.includes(name)) {
      pieces.push(' ');
      isInWord = false;
    }
    return name;
  };
  parser.on('opentag', (tag) => {
    const [name, outer] = [pass(tag.name), open.at(-1)];
    if (outer === 'skipped' || isSkipped(name, tag.attributes)) open.push('skipped');
    else open.push(texts.includes(name) ? 'text' : outer);
  });
  parser.on('closetag', (tag) => {
    pass(tag.name);
    open.pop();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  return parser;
}
