// What one demanding caller does. It runs in a thread of its own, so that encoding megabytes delays nobody's clock.
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { isMainThread, parentPort, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';

const { url, headers, prose } = workerData ?? {};
const PAGE_BYTES = 4 * 2 ** 20 - 100;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** Gives the HTTP status, or the code of a fault that has none of its own. */
async function send(path, body, more, method = 'POST') {
  const outgoing = request(url + path, { method, headers: more, agent: false });
  const [reply] = await once(outgoing.end(body), 'response');
  let start = '';
  for await (const part of reply) start ||= part.toString('latin1', 0, 400);
  const fault = /"code":(-?[1-9]\d*)|faultCode<.*?<int>(-?\d+)/.exec(start);
  return fault && [200, 400].includes(reply.statusCode) ? `fault ${fault[1] ?? fault[2]}` : reply.statusCode;
}

const json = (method, body, more = headers) =>
  send(`/jsonrpc/${method}`, body, { 'Content-Type': 'application/json', ...more });
const call = (method, ...params) => json(method, JSON.stringify(params));
const xml = (method, ...values) =>
  send(
    '/xmlrpc',
    `<methodCall><methodName>${method}</methodName><params>${values.map((value) => `<param><value>${value}</value></param>`).join('')}</params></methodCall>`,
    { 'Content-Type': 'text/xml', ...headers },
  );
const zipped = (method, text, more) => {
  const body = gzipSync(text);
  return () => json(method, body, { 'Content-Encoding': 'gzip', ...more });
};

async function inSeries(steps) {
  const outcomes = [];
  for (const step of steps) outcomes.push(await step());
  return outcomes;
}

const proseAt = (start, length) =>
  Buffer.from(prose, start % (prose.byteLength - length), length)
    .toString()
    .replaceAll('\ufffd', '');
const distinct = (shape, bytes, first = 0) => {
  const words = times(Math.floor(bytes / (shape('12345').length + 1)), (n) =>
    shape((36 ** 4 + (((first + n) * 7919) % 50e6)).toString(36)),
  );
  return words.join(' ');
};
const saveAndDelete = (text) => () =>
  inSeries([() => call('wiki.putPage', 'distinct', text), () => call('wiki.putPage', 'distinct', '')]);
const withFile = async (run) => {
  await send('/media/sixty.zip', randomBytes(60e6), headers, 'PUT');
  return () => inSeries(times(3, () => () => Promise.all(times(10, run))));
};

/** Each prepares, and gives what is measured. That gives the outcome of each of its calls. */
export const HEAVY_CALLERS = {
  'sends 500,000 numbers, anonymously, 100 times': () => {
    const step = zipped('wiki.cleanIds', `[[${'1,'.repeat(499_999)}1]]`);
    return () => inSeries(times(100, () => step));
  },
  'sends 99,000 values of the wrong type, 50 times': () => {
    const step = zipped('wiki.cleanIds', `[[${'{},'.repeat(99_000)}1]]`);
    return () => inSeries(times(50, () => step));
  },
  'sends 20 million `{}` in JSON or a million values in XML': () => {
    const step = zipped('core.whoAmI', `[${'{},'.repeat(20e6)}1]`, headers);
    const values = `<array><data>${'<value/>'.repeat(1e6)}</data></array>`;
    return () => inSeries(times(20, (n) => (n % 2 ? step : () => xml('core.whoAmI', values))));
  },
  'saves and deletes 4 MiB of distinct words': () => saveAndDelete(distinct((word) => word, PAGE_BYTES)),
  'saves and deletes 1 MiB of distinct links': () =>
    saveAndDelete(distinct((word) => `[[${word}]]`, 2 ** 20)),
  'saves and renders 4 MiB of prose': () => () =>
    inSeries(
      times(2, (n) => [
        () => call('wiki.putPage', 'large', proseAt(n * PAGE_BYTES, PAGE_BYTES)),
        () => call('wiki.getPageHTML', 'large'),
      ]).flat(),
    ),
  'saves 1,000 pages of 60 KB in one `wiki.edit`': () => {
    const body = Buffer.from(
      JSON.stringify([times(1000, (n) => ({ id: `batch:p${n}`, text: proseAt(n * 60_000, 60_000) }))]),
    );
    return async () => [await json('wiki.edit', body)];
  },
  'previews 1 MB, 18 at once': () => () =>
    Promise.all(times(18, (n) => call('wiki.preview', 'a', proseAt(n * 1e6, 1e6)))),
  'previews 200 KB, 100 at once': () => () =>
    Promise.all(times(100, (n) => call('wiki.preview', 'a', proseAt(n * 2e5, 2e5)))),
  'gets 60 MB by `wiki.getAttachment`, 10 at once': () =>
    withFile(() => xml('wiki.getAttachment', 'sixty.zip')),
  'gets 60 MB by `core.getMedia`, 10 at once': () => withFile(() => call('core.getMedia', 'sixty.zip')),
  'opens 1,000 streams, anonymously': () => async () => {
    const open = async (more) =>
      (await once(request(`${url}/changes`, { headers: more, agent: false }).end(), 'response'))[0].resume();
    const streams = await inSeries(times(1000, () => () => open({})));
    await new Promise((resolve) => setTimeout(resolve, 3000));
    streams.push(await open(headers));
    return streams.map((stream) => stream.destroy().statusCode);
  },
  'uploads and downloads 500 MB': () => async () => {
    const [sent, received] = [createHash('md5'), createHash('md5')];
    function* content() {
      for (let megabytes = 0; megabytes < 500; megabytes++) {
        const part = randomBytes(1e6);
        sent.update(part);
        yield part;
      }
    }
    const put = request(`${url}/media/large.zip`, { method: 'PUT', headers });
    const [[reply]] = await Promise.all([once(put, 'response'), pipeline(content, put)]);
    const [download] = await once(request(`${url}/media/large.zip`, { headers }).end(), 'response');
    for await (const part of download) received.update(part);
    if (sent.digest('hex') !== received.digest('hex')) throw new Error('The file came back changed');
    return [reply.resume().statusCode, download.statusCode];
  },
};

if (!isMainThread) {
  const run = await HEAVY_CALLERS[workerData.name]();
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  parentPort.postMessage((await run()).flat());
}
