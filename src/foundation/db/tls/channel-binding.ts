import type { Client } from 'pg';

/** Connects with libpq's `channel_binding=require`. Left to itself, pg signs in without it if the server asks. */
export async function requireChannelBinding(client: Client): Promise<void> {
  const { connection } = client;
  const progress = { isBound: false };
  const unbound = (): Error =>
    new Error(
      'cannot honour channel_binding=require: the server does not sign in with SCRAM-SHA-256-PLUS over TLS',
    );
  // These listeners come before pg's own, so the password is never sent.
  const hangUp = (): void => void connection.stream.destroy(unbound());
  connection.on('authenticationCleartextPassword', hangUp).on('authenticationMD5Password', hangUp);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!client.ssl || !mechanisms.includes('SCRAM-SHA-256-PLUS')) hangUp();
  });
  connection.on('authenticationSASLFinal', () => (progress.isBound = true));
  await client.connect();
  if (!progress.isBound) throw unbound();
}
