import { chmod } from 'node:fs/promises';
import { run } from './programs.js';

/** An authority, a stranger to it, a certificate for 127.0.0.1 but not for localhost, and one for a client. */
export async function makeCertificates(folder, as = { cwd: folder }) {
  const make = (name, ...more) =>
    run(
      'openssl',
      [
        ...['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-noenc', '-days', '2'],
        ...['-subj', `/CN=${name}`, '-keyout', `${name}.key`, '-out', `${name}.pem`, ...more],
      ],
      as,
    );
  const signed = ['-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  await Promise.all([make('ca'), make('stranger')]);
  await make('server', ...signed, '-addext', 'subjectAltName=IP:127.0.0.1');
  await make('certified', ...signed);
  await chmod(`${folder}/server.key`, 0o600);
}
