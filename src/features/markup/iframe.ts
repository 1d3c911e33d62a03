import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addAddressRule } from './support/address.js';

/** `{{url>https://example.org|label}}`. */
export const iframe: Plugin = { name: 'iframe', setup: (host) => addAddressRule(host, 'url') };
