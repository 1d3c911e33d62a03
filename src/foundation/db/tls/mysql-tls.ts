import { MODES, readAccept, readContext, readJson, strongest, SWITCH, type Level, type Tls } from './tls.js';
import { TlsUrlOptions } from './url-options.js';

const REQUIRING: Readonly<Record<string, Level>> = { ...SWITCH, true: 'encrypted', 1: 'encrypted' };

/** Takes the TLS options out of a URL, with the meanings that MySQL's client and its connectors give them. */
export function mysqlTls(url: string): { rest: string; tls: Tls } {
  const options = new TlsUrlOptions(url);
  const json = readJson(options);
  const profile = options.peek('ssl') === 'Amazon RDS' ? options.take(['ssl'], String) : undefined;
  const context = { ...json, ...readContext(options) };

  // As mysql2 reads them, these two check no host name unless they say so.
  let byDriver: Level | undefined = profile ? 'authority' : undefined;
  if (json)
    byDriver =
      json.rejectUnauthorized === false ? 'encrypted' : json.verifyIdentity ? 'identity' : 'authority';

  let stated = strongest(
    options.choice('sslmode', MODES),
    options.choice('ssl', { ...SWITCH, ...MODES }),
    options.choice<Level>('tls', { ...SWITCH, preferred: 'preferred', 'skip-verify': 'encrypted' }),
    options.choice('usessl', REQUIRING),
    options.choice('requiressl', REQUIRING),
    options.choice<Level>('verifyservercertificate', { true: 'authority', false: 'off' }),
    options.choice('sslverifyservercert', SWITCH),
    readAccept(options),
  );
  options.refuseUnread();

  if (!stated && !byDriver && Object.keys(context).length > 0) stated = 'encrypted';
  // Whoever names an authority wants it checked.
  if (stated !== 'off' && context.ca && !json) stated = strongest(stated, 'authority');
  // Anyone can get a certificate from a public authority, so there only the host name proves anything.
  if (stated === 'authority' && !context.ca && !profile) stated = 'identity';
  // The default of MySQL's own client, without which `caching_sha2_password` cannot sign in.
  const level = strongest(stated, byDriver) ?? (/[?&]socketPath=/.test(url) ? 'off' : 'preferred');
  return { rest: options.rest, tls: { level, context, profile } };
}
