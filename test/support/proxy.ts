import { request } from 'node:http';

/** A call with exactly these headers, `Host` among them, from one of this machine's loopback addresses. */
export function callFrom(localAddress, url, method, params = [], headers = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      method: 'POST',
      localAddress,
      headers: { 'Content-Type': 'application/json', ...headers },
    };
    request(`${url}/jsonrpc/${method}`, options, async (reply) => {
      const { result } = JSON.parse(String(Buffer.concat(await reply.toArray())));
      resolve({ status: reply.statusCode, cookies: reply.headers['set-cookie'] ?? [], result });
    })
      .on('error', reject)
      .end(JSON.stringify(params));
  });
}

/** What a browser adds to a call from one of the wiki's own pages. */
export const BROWSER = { Origin: 'https://wiki.example', 'Sec-Fetch-Site': 'same-origin' };

/** The cookie that outlasts signing out, as a browser sends it back. */
export function browserCookie({ cookies }) {
  return { Cookie: cookies.find((cookie) => cookie.startsWith('wikiwire_browser='))?.split(';')[0] ?? '' };
}

/** Dates the wrong passwords so far an hour ahead, so that no wait runs out during a test. */
export function prolongWaits({ wiki }) {
  return wiki.database.writer('sign_in_failures').update({ failed_at: Date.now() + 3_600_000 });
}
