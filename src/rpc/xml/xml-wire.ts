import { runPaced } from '../../base/steps.js';
import { statusOf, type Wire } from '../wire.js';
import { decodeCall } from './decode.js';
import { encodeFault, encodeResult } from './encode.js';

export const xmlWire: Wire = {
  name: 'XML-RPC',
  mediaTypes: ['text/xml', 'application/xml'],

  async answer(dispatcher, context, request) {
    const call = await runPaced(decodeCall(request, context.wiki.settings.maxNesting));
    const outcome = await dispatcher.call(context, call);
    return outcome.fault ? this.refuse(outcome.fault) : { status: 200, body: encodeResult(outcome.result) };
  },

  refuse: (fault) => ({ status: statusOf(fault, 200), body: encodeFault(fault), fault }),
};
