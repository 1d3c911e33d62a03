import assert from 'node:assert/strict';
import fc from 'fast-check';
import { runSync } from '../../../src/foundation/base/steps.js';
import { escapeXml } from '../../../src/foundation/base/xml-text.js';
import { encodeResult } from '../../../src/protocol/rpc/xml/encode.js';
import { XmlWriter } from '../../../src/protocol/rpc/xml/xml-writer.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';

describe('the XML writer', () => {
  it('gives the bytes of the escaped text, wherever its buffers end', () => {
    const unit = fc.constantFrom(...'a&<>\r\n\0\x1f\x7fé€😀\uefbf\ufffd\ufffe\uffff', '\ud800');
    const text = fc
      .tuple(fc.string({ unit, maxLength: 9 }), fc.constantFrom(1, 7, 9000))
      .map(([piece, times]) => piece.repeat(times));
    const property = fc.property(fc.array(text, { maxLength: 6 }), (texts) => {
      const xml = new XmlWriter();
      for (const each of texts) xml.text(each);
      assert.ok(xml.end().equals(Buffer.concat(texts.map((each) => Buffer.from(escapeXml(each))))));
    });
    fc.assert(property, seeded(200));
  });

  it('writes a member whose escaped name is longer than its buffer', () => {
    const reply = runSync(encodeResult({ first: 1, ['&'.repeat(60_000)]: true, last: '' })).toString();
    assert.deepEqual(reply.replace('&amp;'.repeat(60_000), 'long').match(/<member>.*?<\/member>/g), [
      '<member><name>first</name><value><int>1</int></value></member>',
      '<member><name>long</name><value><boolean>1</boolean></value></member>',
      '<member><name>last</name><value><string></string></value></member>',
    ]);
  });

  it('keeps apart two long lists that are written in turns, with any number of member names', () => {
    const lists = ['a', 'b'].map((name) => range(9000).map((n) => ({ [`${name}${n % 700}`]: n, name })));
    const running = lists.map(encodeResult);
    const replies = [];
    for (let turn = 0; !replies[0] || !replies[1]; turn++)
      replies[turn % 2] ??= running[turn % 2].next().value;
    const member = ([name, value]) =>
      `<member><name>${name}</name><value>${name === 'name' ? `<string>${value}</string>` : `<int>${value}</int>`}</value></member>`;
    for (const [at, list] of lists.entries()) {
      const items = list.map(
        (item) => `<value><struct>${Object.entries(item).map(member).join('')}</struct></value>`,
      );
      assert.equal(/<data>(.*)<\/data>/.exec(replies[at])[1], items.join(''));
    }
  });
});
