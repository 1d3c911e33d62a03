import { runPaced } from '../../../foundation/base/steps.js';
import { releaseBody, statusOf, type Wire } from '../wire.js';
import { decodeCall } from './decode.js';
import { encodeFault, encodeResult } from './encode.js';

export const xmlWire: Wire = {
  name: 'XML-RPC',
  mediaTypes: ['text/xml', 'application/xml'],

  async answer(dispatcher, context, request) {
    const call = await runPaced(decodeCall(request, context.wiki.settings));
    releaseBody(request);
    const outcome = await dispatcher.call(context, call);
    if (outcome.fault) return this.refuse(outcome.fault);
    return { status: 200, body: await runPaced(encodeResult(outcome.result)) };
  },

  refuse: (fault) => ({ status: statusOf(fault, 200), body: encodeFault(fault), fault }),
};
