import ipaddr from 'ipaddr.js';

/** A URL's host name, without the brackets of an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

/** Whether what is sent there stays on this machine, and so needs no TLS. */
export function isLoopback(url: URL): boolean {
  const host = hostOf(url).toLowerCase();
  return host === 'localhost' || (ipaddr.isValid(host) && ipaddr.process(host).range() === 'loopback');
}
