import { z } from 'zod';
import { looseBoolean } from '../base/loose.js';
import { SYNTAXES } from '../base/syntax.js';
import { cleanId, WORD_SEPARATORS } from '../ids/clean-id.js';
import { idPattern } from '../ids/id-pattern.js';
import { choice, count, list, table } from './kinds.js';

export const urlPattern = z.string().regex(/\{(id|path)\}/, 'expected a URL with {id} or {path} in it');

// Everyday formats, without programs and web pages.
const MEDIA_EXTENSIONS = `jpg jpeg gif png webp avif ico svg mp3 ogg wav webm ogv mp4 vtt tgz tar gz bz2 zip rar 7z
  pdf ps rpm deb doc xls ppt rtf docx xlsx pptx sxw sxc sxi sxd odc odf odg odi odp ods odt txt csv
  jfif heic heif tif tiff bmp jxl psd dng cr2 cr3 nef arw orf raf rw2 mov m4v mkv avi mpg mpeg 3gp m4a aac flac opus
  oga aif aiff srt md json yaml yml toml tsv log ics vcf gpx epub pages numbers xz zst xml xmp eml drawio`;

const extensions = list(z.string().transform((name) => name.toLowerCase().replace(/^\./, '')));

// Those that an English DokuWiki is seen to ignore.
const STOP_WORDS = `about an and are as com for from how if in into is it of on or that the their them this to und
  was what when where who will with www you your`;

function isRegularExpression(source: string): boolean {
  try {
    idPattern(source);
    return true;
  } catch {
    return false;
  }
}

export function isLanguageTag(tag: string): boolean {
  try {
    return new Intl.Locale(tag).language.length <= 3;
  } catch {
    return false;
  }
}

export const contentSettings = {
  title: z.string().default('wikiwire').describe("The wiki's name."),
  language: z
    .string()
    .transform((tag) => tag.replace('_', '-'))
    .pipe(z.string().refine(isLanguageTag, 'expected a language code such as en, fr or pt-BR'))
    .default('en')
    .describe(
      'The language of the pages. It orders lists, and picks the stems and stop words of forgiving search.',
    ),
  languages: list(
    z.string().toLowerCase().refine(isLanguageTag, 'expected a language code such as en, fr or pt-br'),
  )
    .optional()
    .describe(
      'The namespaces that each hold [one language](frontends.md#languages). By default the wiki finds them.',
    ),
  syntax: choice(SYNTAXES).default('dokuwiki').describe('The markup of a new page whose save names none.'),
  startPage: z
    .string()
    .transform((name) => cleanId(name, { foldAccents: false, slashSeparates: false, wordSeparator: '_' }))
    .pipe(z.string().regex(/^[^:]+$/, 'expected a page name without a namespace'))
    .default('start')
    .describe('The page that a link to `namespace:` leads to.'),
  sidebarPage: z
    .string()
    .trim()
    .default('sidebar')
    .describe('The name of the pages that are shown beside the others in their namespace. Empty for none.'),
  useHeading: choice(['never', 'navigation', 'content', 'always'])
    .default('never')
    .describe(
      "Where a page's first heading replaces its id: in lists (`navigation`), in links (`content`), or both.",
    ),
  foldAccents: looseBoolean.default(true).describe('Whether `Été` becomes the id `ete` rather than `été`.'),
  slashSeparates: looseBoolean
    .default(false)
    .describe('Whether `a/b` becomes the id `a:b` rather than `a_b`.'),
  wordSeparator: choice(WORD_SEPARATORS)
    .default('_')
    .describe('What blanks and punctuation become in an id: `_`, `-` or `.`.'),
  lockSeconds: count().default(900).describe('How long a page lock lasts.'),
  blockedWords: list(z.string().min(1))
    .default([])
    .describe('A save whose text or summary contains one of these, in any case, is refused.'),
  stopWords: list(z.string())
    .default(STOP_WORDS.split(/\s+/))
    .describe('Words that are neither indexed nor searched for. Changing them rebuilds the index.'),
  mediaExtensions: extensions
    .default(MEDIA_EXTENSIONS.split(/\s+/))
    .describe('The extensions that may be uploaded. A Markdown link that ends in one leads to a file.'),
  extraMediaExtensions: extensions.default([]).describe('Further ones, which are added to that list.'),
  mediaTypes: table(z.string().regex(/^[\w.+-]+\/[\w.+-]+$/, 'expected a type such as text/plain'))
    .default({})
    .describe('The types with which files are served, by extension, where the usual ones do not do.'),
  hidePages: z
    .string()
    .refine(isRegularExpression, 'expected a regular expression')
    .default('')
    .describe(
      'A regular expression, tried on `:` and the id. Pages that match can be read, but stay out of search and lists.',
    ),
  highlightCode: looseBoolean
    .default(true)
    .describe('Whether code that names its language is marked up with classes.'),
  pageUrl: urlPattern
    .default('{base}/doku.php?id={id}')
    .describe(
      'Where links to pages lead. `{path}` is the id with slashes, `{base}` the path of `publicUrl`.',
    ),
  mediaUrl: urlPattern.default('{base}/lib/exe/fetch.php?media={id}').describe('Where media is loaded from.'),
  mediaDetailUrl: urlPattern
    .default('{base}/lib/exe/detail.php?id={page}&media={id}')
    .describe('Where a click on an image leads.'),
  codeBlockUrl: urlPattern
    .default('{base}/doku.php?do=export_code&id={id}&codeblock={block}')
    .describe('Where the name of a code block leads.'),
  interwiki: table(z.string().regex(/^([a-z][a-z\d+.-]*:|[:/]|\{base\}\/)/i, 'expected a URL'))
    .default({})
    .describe(
      'Further shortcuts for `[[shortcut>name]]`: URLs with `{NAME}`, or `{URL}` for the encoded name.',
    ),
};
