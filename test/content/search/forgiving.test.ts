import assert from 'node:assert/strict';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const PAGES = {
  'net:security': '== Sécurité réseau ==\nLe pare-feu protège.',
  'net:printer': '== Printer ==\nConfiguration of a shared printer',
  kitchen: 'A copper kettle, and a theme for tea',
  garden: 'A copper beech',
  'ru:hedgehog': 'Ёжик в тумане',
  'pl:city': 'Łódź cœur',
  tokyo: '東京都の天気',
  kyoto: '京都の寺',
  version: 'release 2024',
};

describe('forgiving search', () => {
  const site = useWiki();
  beforeEach(() => site.pages(PAGES));
  const ranked = async (query, options = {}) =>
    (await site.admin.all('hits', 'wiki.search', query, { forgiving: true, limit: 2, ...options }))
      .map(({ id }) => id)
      .join(' ');

  const examples = {
    'SECURITE reseau': 'net:security',
    'se\u0301curite\u0301': 'net:security',
    kéttlé: 'kitchen',
    ежик: 'ru:hedgehog',
    'lodz coeur': 'pl:city',
    'ketle ': 'kitchen',
    'ketlte ': 'kitchen',
    'kettlle ': 'kitchen',
    'cettle ': 'kitchen',
    'cnofiguraton ': 'net:printer',
    'tae ': 'kitchen',
    тумнае: 'ru:hedgehog',
    secu: 'net:security',
    'secu ': '',
    the: 'kitchen',
    hedgehog: 'ru:hedgehog',
    2025: '',
    'copper kettle': 'kitchen garden',
    'beech coper zzzzz': 'garden kitchen',
    '(ketle OR beach) coper -tea': 'garden',
    東京都: 'tokyo kyoto',
    '"東京都"': 'tokyo',
    '"coper kettle"': '',
    '"copper kettle" beech': 'kitchen',
    'copper -ketle': 'garden kitchen',
    'copper -kettle': 'garden',
    'copper printer @net': 'net:printer',
    'copper @nett': '',
    'title:securite': '',
    'title:printer copper': 'net:printer',
    'ketl*': '',
  };
  for (const [query, ids] of Object.entries(examples))
    it(`ranks [${ids}] for '${query}'`, async () => assert.equal(await ranked(query), ids));

  it('changes nothing without the option, or for DokuWiki’s methods', async () => {
    for (const query of ['securite', 'ketle', 'kett', 'copper zzzzz', 'hedgehog']) {
      assert.deepEqual(await site.admin.found(query), [], query);
      assert.deepEqual(await site.admin.call('core.searchPages', query), [], query);
    }
  });

  it('puts exact forms first, and pages that lack a word last, however much else speaks for them', async () => {
    const filler = range(300).join(' ');
    await site.pages({
      exact: `cote ${filler} azure`,
      cote_dazur: '== Côte ==\ncôte côte',
      accented: '== Côte azuré ==\ncôte azuré',
    });
    assert.equal(await ranked('cote azure '), 'exact accented cote_dazur');
  });

  it('takes a word without its accents for the one that the wiki nearly always writes with them', async () => {
    await site.pages({ sloppy: `cafe ${range(300).join(' ')}`, menu: `== Café ==\n${'café '.repeat(100)}` });
    assert.equal(await ranked('cafe '), 'menu sloppy');
  });

  it('completes with the words of the namespace that is searched', async () => {
    await site.pages({
      crowd: range(60)
        .map((n) => `pri${n} `.repeat(5))
        .join(''),
    });
    assert.equal(await ranked('pri', { namespace: 'net' }), 'net:printer');
  });

  it('forgets a word with its last page, and follows a move', async () => {
    await site.pages({ kitchen: 'empty' });
    await site.admin.call('wiki.movePage', 'garden', 'orchard');
    assert.deepEqual(
      [await ranked('ketle'), await ranked('gardn'), await ranked('orchrd')],
      ['', '', 'orchard'],
    );
    assert.deepEqual((await checkWiki(site.wiki)).problems, []);
  });

  it('takes no cursor of a strict search', async () => {
    const { next } = await site.admin.call('wiki.search', 'copper', { limit: 1 });
    await assert.rejects(
      site.admin.call('wiki.search', 'copper', { forgiving: true, cursor: next }),
      /another list/,
    );
  });

  it('corrects a query that finds nothing, to one that finds something', async () => {
    await site.pages({ beach: 'beach beach beach' });
    const corrected = {
      'Copper ketle': 'Copper kettle',
      'securite reseau': 'sécurité réseau',
      'copper beach': 'copper beech',
      'shared conf': 'shared configuration',
      'coper -ketle "beech" ^coper': 'copper -ketle "beech" ^coper',
      'copper kettle': undefined,
      'ketle zzzzz': undefined,
      'ketle printer': undefined,
      '"coper kettle"': undefined,
    };
    for (const [query, expected] of Object.entries(corrected)) {
      for (const forgiving of [false, true])
        assert.equal((await site.admin.xml('wiki.search', query, { forgiving })).suggestion, expected, query);
    }
  });

  it('does not correct towards a typo that one page has', async () => {
    await site.pages({
      sloppy: 'ketle boiled',
      ...Object.fromEntries(range(12).map((n) => [`p${n}`, 'kettle boiler'])),
    });
    assert.equal((await site.admin.call('wiki.search', 'ketle boiler')).suggestion, 'kettle boiler');
  });

  it('suggests as forgivingly, and within a namespace', async () => {
    await site.pages({ 'home:printer': '== Printers at home ==\ntext' });
    const suggested = async (typed, options) =>
      (await site.admin.call('wiki.suggest', typed, options)).map(({ id }) => id).join(' ');
    for (const [typed, ids, options = {}] of [
      ['reseau', 'net:security'],
      ['res secu', 'net:security'],
      ['pritner', 'net:printer home:printer'],
      ['pirnt', 'net:printer home:printer'],
      ['home rpinter', 'home:printer'],
      ['hedghog', 'ru:hedgehog'],
      ['print', 'home:printer', { namespace: 'Home' }],
      ['', 'net:printer net:security', { namespace: 'net' }],
      ['reseau', '', { forgiving: false }],
      ['printer zzz', ''],
    ])
      assert.equal(await suggested(typed, options), ids, typed);
    await site.pages({ garden: '== Orchard ==' });
    assert.equal(await suggested('orhcard'), 'garden');
  });
});
