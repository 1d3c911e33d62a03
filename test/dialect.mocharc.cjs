// The storage tests that another version of a database server is most likely to break.
module.exports = {
  ...require('../.mocharc.cjs'),
  spec: [
    'test/foundation/db/!(sqlite).test.ts',
    'test/releases/stored.test.ts',
    'test/protocol/api/every-method.test.ts',
    'test/content/editing/concurrent.test.ts',
    'test/identity/auth/sql-backend.test.ts',
    'test/transfer/round-trips.test.ts',
  ],
};
