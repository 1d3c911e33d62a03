import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { basic, Caller } from '../support/caller.js';
import { serve, wikiwire } from '../support/cli.js';
import { eventually, range } from '../support/waiting.js';

export async function startProcess(database, ...flags) {
  const server = await serve(['--database', database, ...flags], {
    env: { WIKIWIRE_ADMIN_PASSWORD: 'password' },
  });
  return { ...server, admin: new Caller(server.url, basic('admin', 'password')) };
}

export const workersOf = async ({ child }) =>
  (await readFile(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8')).trim().split(' ').map(Number);

const MOST_TRIES = 5000;

/** Six writers that append numbered lines to one page, and remember which were acknowledged. */
export class Appenders {
  acknowledged = [];
  /** The replies that were not a success. A broken connection is no reply. */
  refusals = [];
  tries = 0;

  /** `pick` gives the caller for a try, so that servers can be replaced meanwhile. */
  constructor(page, pick) {
    this.page = page;
    this.running = Promise.all(range(6).map(() => this.keepAppending(pick)));
  }

  async keepAppending(pick) {
    while (!this.isStopping && this.tries < MOST_TRIES) {
      // A word that no other page has, so that a search for it finds this page alone.
      const line = `line${++this.tries}${this.page}`;
      const reply = await pick(this.tries)
        .json([this.page, `${line}\n`], '/jsonrpc/core.appendPage')
        .catch(() => undefined);
      if (reply?.body.result === true) this.acknowledged.push(line);
      else await sleep(50, reply && this.refusals.push(reply));
    }
  }

  async more(count) {
    const wanted = this.acknowledged.length + count;
    await eventually(() => this.acknowledged.length >= wanted);
  }

  /** Every acknowledged line is there exactly once, and all that is stored is sound. */
  async verify(caller, database) {
    this.isStopping = true;
    await this.running;
    const lines = (await caller.call('wiki.getPage', this.page)).trim().split('\n');
    assert.equal(new Set(lines).size, lines.length, 'a line is there twice');
    assert.deepEqual(
      this.acknowledged.filter((line) => !lines.includes(line)),
      [],
    );
    assert.equal(
      (await caller.all('revisions', 'wiki.getRevisions', this.page, { limit: 1000 })).length,
      lines.length,
    );
    assert.deepEqual(await caller.found(this.acknowledged.at(-1)), [this.page]);
    const { status, stdout } = await wikiwire(['check', '--database', database]);
    assert.equal(status, 0, stdout);
  }

  assertRefusedOnlyWith503() {
    const seen = new Set(
      this.refusals.map(({ status, headers, body }) =>
        status === 503 ? `503 ${headers['retry-after']}` : JSON.stringify(body),
      ),
    );
    assert.deepEqual([...seen], ['503 1']);
  }
}
