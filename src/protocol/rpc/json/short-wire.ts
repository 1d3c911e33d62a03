import { statusOf, type Wire } from '../wire.js';
import { decodeJson } from './decode.js';
import { encodeJson } from './encode.js';
import { errorMember, JSON_TYPES, jsonWire, readArguments } from './json-wire.js';

const SUCCESS = { code: 0, message: 'success' };

/** DokuWiki's short form: the method is in the path and the body holds only its parameters. */
export function shortWire(method: string): Wire {
  return {
    name: jsonWire.name,
    mediaTypes: JSON_TYPES,

    async answer(dispatcher, context, request) {
      const { settings } = context.wiki;
      const params = readArguments(await decodeJson(request, settings), settings.maxNesting);
      const outcome = await dispatcher.call(context, { method, params });
      if (outcome.fault) return this.refuse(outcome.fault);
      return { status: 200, body: await encodeJson({ result: outcome.result ?? null, error: SUCCESS }) };
    },

    refuse: (fault) => ({
      status: statusOf(fault, fault.kind === 'internal' ? 500 : 400),
      body: JSON.stringify({ error: errorMember(fault) }),
      fault,
    }),
  };
}
