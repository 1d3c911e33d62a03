import { useEffect, useState } from 'preact/hooks';

let listener: ((warning: string) => void) | undefined;

/** The wiki accepts some things that look like mistakes, such as a rule for a login that nobody has, and says so in a header. */
export const hearingWarnings: typeof fetch = async (url, init) => {
  const reply = await fetch(url, init);
  const warning = reply.headers.get('wikiwire-warning') ?? '';
  listener?.(warning.replace(/(?:%[89A-F][\dA-F])+/g, decodeLoosely));
  return reply;
};

/** A header that was cut short can end within a character. */
function decodeLoosely(encoded: string): string {
  return new URLSearchParams(`a=${encoded}`).get('a') ?? '';
}

/** The warning about the latest write, if it had one. */
export function useWarning(): string {
  const [warning, setWarning] = useState('');
  useEffect(() => {
    listener = setWarning;
    return () => (listener = undefined);
  }, []);
  return warning;
}
