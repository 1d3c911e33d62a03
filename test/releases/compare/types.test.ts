import assert from 'node:assert/strict';
import { readFrom } from '../fixture.js';
import { typeBreaks } from './types.js';

describe('the comparison of types', () => {
  function breaksAfter(name, ...replacements) {
    const then = readFrom('0.1.0', name);
    const now = replacements.reduce((text, [old, changed]) => {
      assert.ok(text.includes(old), `the report has no ${old}`);
      return text.replaceAll(old, changed);
    }, then);
    return typeBreaks(then, now);
  }

  function assertNamed(name, breaks) {
    const found = breaksAfter(name, ...Object.values(breaks));
    assert.deepEqual(
      Object.keys(breaks).filter((line) => !found.includes(line)),
      [],
      found.join('\n'),
    );
  }

  it('names each deliberate break of the library', () => {
    const breaks = {
      'mountWiki is gone': ['export function mountWiki', 'function mountWiki'],
      'Wiki.suggestions is gone': ['readonly suggestions: Suggestions;', ''],
      'Wiki.editor.revert is gone': ['    revert(actor', '    restore(actor'],
      'Wiki.pages.text needs more arguments': [
        'text(actor: Actor, rawId: string, revision?',
        'text(actor: Actor, rawId: string, revision',
      ],
      'Wiki.editor.append parameter 3 is gone': ['addition: string, note?: EditNote', 'addition: string'],
      'Wiki.editor.save parameter 1.syntax is now required': [
        'interface Edit {',
        'interface Edit { syntax: string;',
      ],
      'PluginHost.addScript parameter 0 no longer takes URL': [
        'addScript(path: string | URL)',
        'addScript(path: string)',
      ],
      'RunningServer.url may now be undefined': [
        'interface RunningServer {',
        'interface RunningServer { url?: string } interface Rest {',
      ],
      'Scope is no longer "media"': ['"write", "media"', '"write"'],
      'WikiEvents.INDEXER_PAGE_ADD is gone': ['INDEXER_PAGE_ADD:', 'INDEXER_PAGE:'],
      'WikiEvents.COMMON_WIKIPAGE_SAVE.data.newContent is now read-only': [
        '    newContent',
        '    readonly newContent',
      ],
      'Plugin.version is now required': [
        'export interface Plugin {',
        'export interface Plugin { version: string;',
      ],
      'MarkupRule.parse parameter 0.takeUntil is gone': ['takeUntil(', 'readUntil('],
    };
    assertNamed('wikiwire.api.md', breaks);
  });

  it('names each deliberate break of the client', () => {
    const breaks = {
      'WikiClient.download is gone': ['download(id', 'fetchFile(id'],
      'ClientOptions.wire no longer takes "xml"': ["'json' | 'xml'", "'json'"],
      'FaultCode.conflict is no longer 135': ['conflict: 135', 'conflict: 139'],
      'Methods.wiki.putPage.params needs more items': [
        "'wiki.putPage': {\n        params: [",
        "'wiki.putPage': {\n        params: [wiki: string, ",
      ],
      'WikiClient.request() may now be unknown': [
        'params?: readonly unknown[] | object): Promise<unknown>',
        'params?: readonly unknown[] | object): unknown',
      ],
    };
    assertNamed('client.api.md', breaks);
  });

  it('passes additions, wider parameters, and new names for what is not exported', () => {
    const changes = [
      ['interface Edit {', 'interface Edit { syntax?: string;'],
      ['interface Saved {', 'interface Saved { syntax: string;'],
      ['export interface PluginHost {', 'export interface PluginHost { addRoute(): void;'],
      ['class Database {', 'class Database { ping(): void;'],
      ['export type Node = ', "export type Node = Mark<'anchor'> | "],
      ['addScript(path: string | URL)', 'addScript(path: string | URL | Buffer, options?: object)'],
      ['RuleStore', 'RuleTable'],
      ['EditNote', 'SaveOptions'],
    ];
    assert.deepEqual(breaksAfter('wikiwire.api.md', ...changes), []);
  });

  it('comes to an end in a type that may hold itself', () => {
    const report = (type) => `\`\`\`ts\nexport interface Link { value: ${type}; next?: Link }\n\`\`\`\n`;
    assert.equal(
      typeBreaks(report('string'), report('string | undefined'))[0],
      'Link.value may now be undefined',
    );
  });

  it('refuses a report that does not compile', () => {
    assert.throws(
      () => breaksAfter('client.api.md', ['interface ClientOptions', 'interface Other']),
      /Cannot find name 'ClientOptions'/,
    );
  });
});
