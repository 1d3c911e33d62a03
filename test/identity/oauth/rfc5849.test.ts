import assert from 'node:assert/strict';
import { verifySignature } from '../../../src/identity/oauth/signature.js';
import { readSignedRequest } from '../../../src/identity/oauth/signed-request.js';

function signed(method, url, parameters, form = undefined) {
  const { origin, pathname, searchParams } = new URL(url);
  const authorization = `OAuth ${Object.entries(parameters)
    .map(([name, value]) => `${name}="${value}"`)
    .join(', ')}`;
  return readSignedRequest({
    method,
    url: origin + pathname,
    query: searchParams,
    form: form && new URLSearchParams(form),
    headers: { authorization },
  });
}

describe('the examples of RFC 5849', () => {
  const printer = {
    realm: 'Photos',
    oauth_consumer_key: 'dpf43f3p2l4k3l03',
    oauth_signature_method: 'HMAC-SHA1',
  };
  const walkthrough = [
    [
      'POST',
      'https://photos.example.net/initiate',
      '',
      {
        oauth_timestamp: 137131200,
        oauth_nonce: 'wIjqoS',
        oauth_callback: 'http%3A%2F%2Fprinter.example.com%2Fready',
        oauth_signature: '74KNZJeDHnMBp0EMJ9ZHt%2FXKycU%3D',
      },
    ],
    [
      'POST',
      'https://photos.example.net/token',
      'hdhd0244k9j7ao03',
      {
        oauth_token: 'hh5s93j4hdidpola',
        oauth_timestamp: 137131201,
        oauth_nonce: 'walatlh',
        oauth_verifier: 'hfdp7dh39dks9884',
        oauth_signature: 'gKgrFCywp7rO0OXSjdot%2FIHF7IU%3D',
      },
    ],
    [
      'GET',
      'http://photos.example.net/photos?file=vacation.jpg&size=original',
      'pfkkdhi9sl3r4s00',
      {
        oauth_token: 'nnch734d00sl2jdk',
        oauth_timestamp: 137131202,
        oauth_nonce: 'chapoH',
        oauth_signature: 'MdpQcU8iPSUjWoN%2FUDMsK2sui9I%3D',
      },
    ],
  ];
  for (const [method, url, tokenSecret, parameters] of walkthrough) {
    it(`§1.2: ${url}`, () => {
      const request = signed(method, url, { ...printer, ...parameters });
      verifySignature(request, { consumerSecret: 'kd94hf93k423kf44', tokenSecret });
      assert.throws(
        () => verifySignature(request, { consumerSecret: 'other', tokenSecret }),
        /signature_invalid/,
      );
    });
  }

  it('§3.4.1.1: the base string of a header, a query and a form', () => {
    const parameters = {
      realm: 'Example',
      oauth_consumer_key: '9djdj82h48djs9d2',
      oauth_token: 'kkk9d7dh3k39sjv7',
      oauth_signature_method: 'HMAC-SHA1',
      oauth_timestamp: 137131201,
      oauth_nonce: '7d8f3e4a',
      oauth_signature: 'x',
    };
    assert.equal(
      signed('POST', 'http://example.com/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b', parameters, 'c2&a3=2+q')
        .baseString,
      'POST&http%3A%2F%2Fexample.com%2Frequest&a2%3Dr%2520b%26a3%3D2%2520q%26a3%3Da%26b5%3D%253D%25253D%26c%2540%3D%26c2%3D%26' +
        'oauth_consumer_key%3D9djdj82h48djs9d2%26oauth_nonce%3D7d8f3e4a%26oauth_signature_method%3DHMAC-SHA1%26' +
        'oauth_timestamp%3D137131201%26oauth_token%3Dkkk9d7dh3k39sjv7',
    );
  });

  it('§2.3: PLAINTEXT, which needs HTTPS', () => {
    const parameters = {
      oauth_signature_method: 'PLAINTEXT',
      oauth_signature: 'ja893SD9%26xyz4992k83j47x0b',
    };
    const keys = { consumerSecret: 'ja893SD9', tokenSecret: 'xyz4992k83j47x0b' };
    verifySignature(signed('POST', 'https://server.example.com/request_token', parameters), keys);
    assert.throws(
      () => verifySignature(signed('POST', 'http://server.example.com/request_token', parameters), keys),
      /needs HTTPS/,
    );
  });
});
