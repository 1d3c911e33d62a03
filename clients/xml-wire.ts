import { PassThrough } from 'node:stream';
import Deserializer from 'xmlrpc/lib/deserializer.js';
import serializer from 'xmlrpc/lib/serializer.js';
import { faultInBatch, unexpected, WikiFault } from './wiki-fault.js';
import type { Wire } from './wire.js';

/** For Node.js. Results look as they do over JSON: dates in ISO 8601, and bytes in base64. */
export const xmlWire: Wire = {
  path: '/lib/exe/xmlrpc.php',
  type: 'text/xml',
  // Through JSON, to drop members that are undefined.
  encode: (method, params) => serializer.serializeMethodCall(method, JSON.parse(JSON.stringify(params))),

  async decode(response) {
    // The package would take a date without a zone for local time.
    const xml = (await response.text())
      .replace(
        /<dateTime\.iso8601>(\d{4})(\d\d)(\d\dT[\d:]{8})<\/dateTime\.iso8601>/g,
        '<string>$1-$2-$3.000Z</string>',
      )
      .replace(/<(\/?)base64>/g, '<$1string>');
    if (!xml.includes('<methodResponse')) throw unexpected(response);
    return new Promise((resolve, reject) => {
      new Deserializer().deserializeMethodResponse(new PassThrough().end(xml), (error, result) => {
        if (!error) resolve(result);
        else
          reject(
            error.faultCode
              ? new WikiFault(error.faultCode, error.faultString ?? '', response.status)
              : error,
          );
      });
    });
  },

  encodeBatch: (calls) =>
    xmlWire.encode('system.multicall', [calls.map(({ method, params }) => ({ methodName: method, params }))]),

  async decodeBatch(response) {
    const answers = (await xmlWire.decode(response)) as (
      [unknown] | { faultCode: number; faultString: string }
    )[];
    return answers.map((answer) =>
      Array.isArray(answer)
        ? { result: answer[0] }
        : { error: faultInBatch({ code: answer.faultCode, message: answer.faultString }) },
    );
  },
};
