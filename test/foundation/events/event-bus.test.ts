import assert from 'node:assert/strict';
import { createLog } from '../../../src/foundation/base/log.js';
import { EventBus } from '../../../src/foundation/events/event-bus.js';
import { useWiki } from '../../support/wiki.js';

describe('events', () => {
  /** Fires an event with handlers given as [label, phase, action, sequence], and lists what ran. */
  async function fire(handlers, canPreventDefault = true) {
    const bus = new EventBus(createLog('silent'));
    const ran = [];
    for (const [label, phase, act, sequence] of handlers) {
      const handler = async (event) => {
        await Promise.resolve();
        ran.push(label);
        act?.(event);
      };
      bus.on('TEST', phase, handler, { sequence });
    }
    const action = (data) => (ran.push('default'), data.value * 2);
    return { result: await bus.createAndTrigger('TEST', { value: 1 }, action, canPreventDefault), ran };
  }

  it('runs handlers around the default action, in sequence order', async () => {
    const { ran } = await fire([
      ['after', 'AFTER'],
      ['late', 'BEFORE', null, 5],
      ['b', 'BEFORE'],
      ['c', 'BEFORE'],
      ['early', 'BEFORE', null, -5],
    ]);
    assert.deepEqual(ran, ['early', 'b', 'c', 'late', 'default', 'after']);
  });

  it('lets BEFORE change the data and AFTER the result', async () => {
    const { result } = await fire([
      ['a', 'BEFORE', (event) => (event.data.value = 10)],
      ['b', 'AFTER', (event) => event.result++],
    ]);
    assert.equal(result, 21);
  });

  it('skips only the default action on preventDefault, where that is allowed', async () => {
    const handlers = [
      ['a', 'BEFORE', (event) => event.preventDefault()],
      ['b', 'BEFORE'],
      ['c', 'AFTER'],
    ];
    assert.deepEqual(await fire(handlers), { result: undefined, ran: ['a', 'b', 'c'] });
    assert.deepEqual(await fire(handlers, false), { result: 2, ran: ['a', 'b', 'default', 'c'] });
  });

  it('ends only its own phase on stopPropagation', async () => {
    const { ran } = await fire([
      ['a', 'BEFORE', (event) => event.stopPropagation()],
      ['b', 'BEFORE'],
      ['c', 'AFTER'],
      ['d', 'AFTER'],
    ]);
    assert.deepEqual(ran, ['a', 'default', 'c', 'd']);
  });

  describe('ACTION_ON_AUTH', () => {
    const site = useWiki();

    it('lets a handler name the user before dispatch', async () => {
      site.wiki.events.on(
        'ACTION_ON_AUTH',
        'BEFORE',
        ({ data }) => (data.user ??= data.request.headers['x-user']),
      );
      assert.equal(await site.with({ 'X-User': 'admin' }).call('wiki.putPage', 'hooked', 'text'), true);
      await assert.rejects(site.with({ 'X-User': 'ghost' }).call('system.listMethods'), { status: 401 });
      await assert.rejects(site.anonymous.call('wiki.getPage', 'hooked'), { status: 401 });
    });
  });
});
