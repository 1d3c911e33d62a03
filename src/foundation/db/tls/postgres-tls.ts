import { MODES, readAccept, readContext, readJson, strongest, SWITCH, type Level, type Tls } from './tls.js';
import { queryOf, TlsUrlOptions } from './url-options.js';

type ChannelBinding = 'disable' | 'prefer' | 'require';

export interface PostgresTls {
  /** The URL without its TLS options. */
  readonly rest: string;
  readonly tls: Tls | undefined;
  readonly channelBinding: ChannelBinding;
  readonly sslnegotiation: 'postgres' | 'direct' | undefined;
}

/** pg checks the authority and the host name in every mode that does not switch it off, and URLs rely on that. */
const STRICT_MODES: Readonly<Record<string, Level>> = {
  ...Object.fromEntries(
    Object.entries(MODES).map(([word, level]) => [word, level === 'off' ? level : 'identity']),
  ),
  allow: 'identity',
  'no-verify': 'encrypted',
};

/**
 * Takes the TLS options out of a URL. Where it has none, the variable PGSSLMODE decides, as in pg. pg's own parser
 * silently ignores `sslcrl`, `sslpassword`, the protocol versions and any misspelt option, so it only gets the rest.
 */
export function postgresTls(url: string): PostgresTls {
  const options = new TlsUrlOptions(url);
  const isLibpq = new URLSearchParams(queryOf(url)).get('uselibpqcompat') === 'true';
  const usesSystem = options.peek('sslrootcert') === 'system' && options.take(['sslrootcert'], Boolean);
  const json = readJson(options);
  const context = { ...json, ...readContext(options) };
  const channelBinding =
    options.choice<ChannelBinding>('channelbinding', {
      disable: 'disable',
      prefer: 'prefer',
      require: 'require',
    }) ?? 'disable';

  const sslnegotiation = options.choice('sslnegotiation', {
    postgres: 'postgres',
    direct: 'direct',
  } as const);
  const bySwitch = options.choice('ssl', { ...SWITCH, ...STRICT_MODES });
  const byMode = options.choice('sslmode', isLibpq ? libpqModes(context.ca !== undefined) : STRICT_MODES);
  const byJson = json && (json.rejectUnauthorized === false ? 'encrypted' : 'identity');
  const isImplied = Object.keys(context).length > 0 || (sslnegotiation === 'direct' && !bySwitch);
  const stated = byMode ?? byJson ?? (isImplied ? 'identity' : bySwitch);
  const demanded = strongest(
    readAccept(options),
    options.choice('requiressl', SWITCH) === 'identity' ? 'identity' : undefined,
    usesSystem || (channelBinding === 'require' && !stated) ? 'identity' : undefined,
  );
  // These only matter when they ask for something that pg does not do.
  options.choice('gssencmode', { disable: true, prefer: true });
  options.choice('sslsni', { 1: true });
  options.choice('sslcompression', { 0: true });
  options.choice('sslcertmode', { allow: true });
  options.refuseUnread();

  const level = strongest(stated ?? STRICT_MODES[process.env.PGSSLMODE ?? ''], demanded);
  return { rest: options.rest, tls: level && { level, context }, channelBinding, sslnegotiation };
}

function libpqModes(hasAuthority: boolean): Record<string, Level> {
  return {
    ...STRICT_MODES,
    prefer: 'preferred',
    require: hasAuthority ? 'authority' : 'encrypted',
    'verify-ca': hasAuthority ? 'authority' : 'identity',
  };
}
