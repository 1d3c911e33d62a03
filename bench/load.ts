import { connect } from 'node:net';
import serializer from 'xmlrpc/lib/serializer.js';

export const PATH = '/lib/exe/xmlrpc.php';
const CONNECTIONS = 8;

export const xmlCall = (method, ...params) => serializer.serializeMethodCall(method, params);

export function httpRequest(url, headers, body, path = PATH) {
  const described = { 'Content-Type': 'text/xml', 'Content-Length': Buffer.byteLength(body), ...headers };
  return Buffer.from(headOf(`POST ${path}`, url, described) + body);
}

export function httpGet(url, headers, path) {
  return Buffer.from(headOf(`GET ${path}`, url, headers));
}

function headOf(request, url, headers) {
  const lines = Object.entries({ Host: new URL(url).host, ...headers }).map(
    ([name, value]) => `${name}: ${value}`,
  );
  return [`${request} HTTP/1.1`, ...lines, '', ''].join('\r\n');
}

/** A keep-alive connection that only looks for a reply's end and for a fault, so that it leaves the cores to the server. */
export function connection(url) {
  let settle, head, remaining, tail;
  const onData = (chunk) => {
    if (remaining === undefined) {
      head += chunk.toString('latin1', 0, 2000);
      const bodyStart = head.indexOf('\r\n\r\n') + 4;
      if (bodyStart < 4) return;
      const length = /content-length: (\d+)/i.exec(head.slice(0, bodyStart));
      remaining = length
        ? Number(length[1]) + bodyStart - (head.length - Math.min(chunk.length, 2000))
        : Infinity;
    } else if (head.length < 2000) {
      head += chunk.toString('latin1', 0, 2000);
    }
    remaining -= chunk.length;
    tail = (tail + chunk.toString('latin1', Math.max(chunk.length - 7, 0))).slice(-7);
    if (remaining <= 0 || (remaining === Infinity && tail === '\r\n0\r\n\r\n'))
      settle(head.startsWith('HTTP/1.1 200') && !/<fault>|"error":\{/.test(head) ? undefined : head);
  };
  const { hostname, port } = new URL(url);
  if (!/^(127(\.\d+){3}|localhost)$/.test(hostname)) throw new Error(`${url} is not on loopback`);
  const onread = {
    buffer: Buffer.alloc(2 ** 18),
    callback: (length, buffer) => void onData(buffer.subarray(0, length)),
  };
  const socket = connect({ host: hostname, port, noDelay: true, onread });
  socket.on('error', () => undefined).on('close', () => settle?.('the connection closed'));
  const send = (request) =>
    new Promise((resolve) => {
      [settle, head, remaining, tail] = [resolve, '', undefined, ''];
      socket.write(request);
    });
  return { send, close: () => socket.destroy() };
}

/** Sends `requestAt(0)`, `requestAt(1)`… until the time or the count is up. Any fault fails the run. */
export async function drive(url, requestAt, { seconds, count = Infinity, connections = CONNECTIONS }) {
  const latencies = [];
  const started = performance.now();
  let next = 0;
  const work = async () => {
    const { send, close } = connection(url);
    try {
      while (next < count && performance.now() - started < seconds * 1000) {
        const request = requestAt(next++);
        const sentAt = performance.now();
        const failure = await send(request);
        if (failure) throw new Error(`A call failed: ${failure}`);
        latencies.push(performance.now() - sentAt);
      }
    } finally {
      close();
    }
  };
  await Promise.all(Array.from({ length: connections }, work));
  return summarise(latencies, started);
}

/** A pool of connections that the server has accepted and answered. */
export async function openConnections(url, request, count) {
  const all = Array.from({ length: count }, () => connection(url));
  await Promise.all(all.map(({ send }) => send(request)));
  return all;
}

/**
 * Keeps to its rate until `ended`, however slow the answers are, so that a stall counts for every call that it delays.
 * It opens a further connection when none of `idle` is free.
 */
export async function atFixedRate(url, requestAt, { perSecond, idle, ended }) {
  const [calls, latencies] = [[], []];
  const started = performance.now();
  const call = async (request) => {
    const own = idle.pop() ?? connection(url);
    const sentAt = performance.now();
    const failure = await own.send(request);
    latencies.push(performance.now() - sentAt);
    idle.push(own);
    return failure;
  };
  const timer = setInterval(() => calls.push(call(requestAt(calls.length))), 1000 / perSecond);
  await ended.finally(() => clearInterval(timer));
  const failure = (await Promise.all(calls)).find(Boolean);
  for (const { close } of idle) close();
  if (failure) throw new Error(`A call failed: ${failure}`);
  return summarise(latencies, started);
}

function summarise(latencies, started) {
  const sorted = Float64Array.from(latencies).sort();
  const at = (share) => sorted[Math.min(Math.floor(share * sorted.length), sorted.length - 1)];
  return {
    rate: (1000 * sorted.length) / (performance.now() - started),
    p50: at(0.5),
    p99: at(0.99),
    max: at(1),
  };
}

/** Goes round a list of calls, each encoded once. */
export function inRotation(url, headers, bodies) {
  const requests = bodies.map((body) => httpRequest(url, headers, body));
  return (n) => requests[n % requests.length];
}

/**
 * A round of each to fill caches and let the compiler settle, then the middle one of `counted` more. Shared cores are
 * not equally fast all the time, so what is compared takes turns.
 */
export async function inTurns(rounds, counted = 3) {
  const results = rounds.map(() => []);
  for (let turn = 0; turn <= counted; turn++) {
    for (const [at, round] of rounds.entries()) results[at].push(await round());
  }
  return results.map(([, ...rest]) => rest.sort((a, b) => a.rate - b.rate)[counted >> 1]);
}
