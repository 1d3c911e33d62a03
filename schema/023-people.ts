import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable, addColumn }) => {
  // What the wiki notes about a login, such as `suspended`, whichever backend the user lives in.
  await createTable('user_marks', (table) => {
    table.specificType('login', types.name(255)).notNullable();
    table.specificType('mark', types.name(16)).notNullable().index();
    table.primary(['login', 'mark']);
  });

  // Where a session was started.
  await addColumn('tokens', 'address', (table, name) => table.specificType(name, types.name(64)));

  await createTable('audit_events', (table) => {
    table.bigInteger('number').notNullable().primary();
    table.bigInteger('time').notNullable().index();
    table.specificType('actor', types.name(255)).notNullable().index();
    table.specificType('via', types.name(16)).notNullable();
    table.specificType('address', types.name(64)).notNullable();
    table.specificType('action', types.name(32)).notNullable().index();
    table.specificType('target', types.name(300)).notNullable();
    // JSON: `{before?, after?, reason?, count?}`.
    table.specificType('details', types.text).notNullable();
  });

  // Which entry of the directory a login stands for, so that its next owner inherits nothing.
  await createTable('directory_entries', (table) => {
    table.specificType('login', types.name(255)).notNullable().primary();
    table.specificType('entry_id', types.name(64)).notNullable();
  });

  await createTable('oidc_accounts', (table) => {
    // A digest of the issuer and the subject.
    table.specificType('identity', types.name(64)).notNullable().primary();
    table.specificType('login', types.name(255)).notNullable().unique();
    // JSON. The groups that the provider gave last, and whether it did so in an access token.
    table.specificType('claimed_groups', types.text).notNullable();
    table.integer('groups_from_token').notNullable();
    table.bigInteger('vouched_at').notNullable();
    table.bigInteger('logged_out_at').notNullable();
    // As it is, since it is sent to the provider.
    table.specificType('refresh_token', types.text);
  });

  await createTable('subscriptions', (table) => {
    table.specificType('login', types.name(255)).notNullable();
    // A page, or a namespace with a colon at its end.
    table.specificType('target', types.name(256)).notNullable();
    table.specificType('style', types.name(8)).notNullable();
    // Ends the subscription without signing in. As it is, since every mail carries it.
    table.specificType('secret', types.name(64)).notNullable().unique();
    table.bigInteger('created_at').notNullable();
    // The last entry of the change log that has been mailed or passed over.
    table.bigInteger('position').notNullable();
    // No mail before this: the time of the next digest, or of the next try.
    table.bigInteger('due_at').notNullable();
  });
};
