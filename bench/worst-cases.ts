const repeated = (unit) => (length) => unit.repeat(Math.ceil(length / unit.length));

/** Texts of a given length that make a careless parser quadratic, or recurse without end. */
export const WORST_CASES = {
  ...Object.fromEntries(
    [
      '[[',
      '**',
      '((',
      '<code>',
      '|',
      '{{',
      '%%a',
      '**a ',
      '//a [[x]] ',
      '[[http://a]]',
      '== ',
      '>',
      '> a\n\n',
      '|a',
      '|a|\n',
      '  * a\n',
      '== a ==\n',
      '((a))',
      '<note>',
      ...[
        '<WRAP>',
        '<WRAP/>',
        '<box|',
        '<hidden ',
        '<color red>a</color>',
        '>==',
        '++ a | ',
        '++++',
        ' /*',
        '~~AB:',
        '<html>',
      ],
      ...['{{page>', '{{page>a}}', '<nspages ', '#REDIRECT \n', '{{youtube>'],
      '"',
      'http://-',
      '<a@',
      '\\\\a',
      'a',
      ' ',
      '\u0301\u0323',
    ].map((unit) => [JSON.stringify(unit), repeated(unit)]),
  ),
  'nested notes': (length) => '<note>'.repeat(length / 13) + '</note>'.repeat(length / 13),
  'nested wraps with headings': (length) =>
    '<WRAP>== a ==\n'.repeat(length / 21) + '</WRAP>'.repeat(length / 21),
  'folds that close at the end': (length) => `${'++ a |'.repeat(length / 6)}\n\n++`,
  'calls that close at the end': (length) => `${'{{url>'.repeat(length / 6)}}}`,
  'deeper and deeper lists': (length) =>
    Array.from({ length: Math.sqrt(length) }, (_, depth) => `${'  '.repeat(depth + 1)}* a\n`).join(''),
  'one wide row over many short ones': (length) =>
    `${'|a'.repeat(length / 4)}|\n${'|a|\n'.repeat(length / 8)}`,
  'a link of quotes': (length) => `[[http://${'"'.repeat(length)}]]`,
  'many tags': (length) =>
    `{{tag>${Array.from({ length: length / 6 }, (_, at) => at.toString(36)).join(' ')}}}`,
  'a link of combining marks': (length) => `[[a${'\u0301\u0323'.repeat(length / 2)}]]`,
};

const halves = (first, second) => (length) => repeated(first)(length / 2) + repeated(second)(length / 2);
const afterText = (unit) => (length) => `a ${repeated(unit)(length)}`;
const inFrontMatter = (make) => (length) => `---\n${make(length)}\n---\n`;

/** The same for Markdown. */
export const MARKDOWN_WORST_CASES = {
  ...Object.fromEntries(
    [
      ...[
        '[',
        '[a ',
        '[[',
        '[[a|',
        '[[a]] ',
        '![',
        '![[]()',
        '[a](',
        '[a](<b',
        '[ (]( "',
        '[a](b) ',
        '[^',
        '[^a]: b\n',
        '[a]: b\n',
      ],
      ...[
        '*',
        '*a ',
        'a* ',
        '*a_ ',
        '**a** ',
        '~~a ',
        '~~AB>',
        '{{',
        '{{tag>a}} ',
        '{{a.png}}',
        '\\',
        '&a',
        '&amp;',
      ],
      ...[
        '>',
        '> a\nb\n',
        '> a\n\n',
        '>\n',
        '- ',
        '- a\n',
        '- [ ] a\n',
        '1. ',
        '# a\n',
        'a\n',
        'a\n\n',
        '\n',
        ' ',
        'a',
        '```\n',
        '    a\n',
      ],
      ...[
        '<div>',
        '<div>\n\n',
        '<b>a</b> ',
        'www.a.b_',
        'a@b.org ',
        '@',
        'a.',
        'http://a(',
        'http://a.org ',
        '://',
      ],
    ].map((unit) => [JSON.stringify(unit), repeated(unit)]),
  ),
  ...Object.fromEntries(
    ['<!--', '<?', '<a b="', '<a b ', '<'].map((unit) => [`${unit} in a paragraph`, afterText(unit)]),
  ),
  'nested emphasis': halves('*a **a ', ' a** a*'),
  'nested images': halves('![', '](a)'),
  'nested brackets': halves('[', ']'),
  'definitions and their uses': halves('[a]: b\n', '[a] '),
  'one long definition, used often': (length) =>
    `[a]: ${'b'.repeat(length / 2)}\n\n${'[a] '.repeat(length / 8)}`,
  'one long footnote, used often': (length) =>
    `[^a]: ${'*b* '.repeat(length / 8)}\n\n${'[^a]'.repeat(length / 8)}`,
  'footnotes that double each other': (length) =>
    `[^0]\n\n${Array.from({ length: length / 32 }, (_, at) => `[^${at}]: [^${at + 1}][^${at + 1}]\n`).join('')}`,
  'blanks before a line end': (length) => `a${' '.repeat(length)}b\nc`,
  'a long word before a mail address': (length) => `${'a.'.repeat(length / 2)} @`,
  'longer and longer backticks': (length) =>
    Array.from({ length: Math.sqrt(2 * length) }, (_, count) => `a${'`'.repeat(count)}`).join(''),
  'deeper and deeper lists': (length) =>
    Array.from({ length: Math.sqrt(length) }, (_, depth) => `${'  '.repeat(depth)}* a\n`).join(''),
  'a long table': (length) => `a|b\n-|-\n${'a|b\n'.repeat(length / 4)}`,
  'a wide table': (length) =>
    `${'a|'.repeat(length / 8)}\n${'-|'.repeat(length / 8)}\n${'x\n'.repeat(length / 4)}`,
  'many tables with missing cells': repeated(
    `${'a|'.repeat(200)}\n${'-|'.repeat(200)}\n${'x\n'.repeat(300)}\n`,
  ),
  'YAML aliases': inFrontMatter((length) =>
    Array.from(
      { length: Math.min(length / 40, 1500) },
      (_, at) => `k${at + 1}: &a${at + 1} [${at ? `*a${at}, `.repeat(3) : 'x'}]`,
    ).join('\n'),
  ),
  'YAML keys': inFrontMatter((length) =>
    Array.from({ length: Math.min(length / 10, 7000) }, (_, at) => `k${at}: v`).join('\n'),
  ),
  'nested YAML': inFrontMatter((length) => `a: ${'['.repeat(Math.min(length, 60_000))}`),
};
