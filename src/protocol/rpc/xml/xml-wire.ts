import { runPaced } from '../../../foundation/base/steps.js';
import type { Domain } from '../../../wiki/domain.js';
import { isLong } from '../long-body.js';
import { releaseBody, statusOf, type Wire } from '../wire.js';
import { decodeCall } from './decode.js';
import { Encoder, encodeLong } from './encode.js';

export function createXmlWire({ settings, freshness, caches }: Domain): Wire {
  const encoder = new Encoder(caches);
  freshness.onPurge(() => encoder.forgetTexts());
  return {
    name: 'XML-RPC',
    mediaTypes: ['text/xml', 'application/xml'],

    async answer(dispatcher, context, request) {
      const call = await runPaced(decodeCall(request, settings));
      releaseBody(request);
      const outcome = await dispatcher.call(context, call);
      if (outcome.fault) return this.refuse(outcome.fault);
      if (isLong(outcome.result)) return { status: 200, body: await runPaced(encodeLong(outcome.result)) };
      const { body, recycle } = encoder.result(outcome.result);
      return { status: 200, body, onSent: recycle };
    },

    refuse: (fault) => ({ status: statusOf(fault, 200), body: encoder.fault(fault), fault }),
  };
}
