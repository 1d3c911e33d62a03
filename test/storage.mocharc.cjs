// The tests that run on every database and SQLite driver: all but these, whose subjects do not depend on either.
module.exports = {
  ...require('../.mocharc.cjs'),
  spec: 'test/**/*.test.ts',
  ignore: [
    'test/*.test.ts',
    'test/cli/@(batches|clients|symbolic-links|warnings).test.ts',
    'test/clients/**',
    'test/content/editing/@(diff|merge).test.ts',
    'test/content/markup/@(commonmark|links|markdown-properties|properties|rendering).test.ts',
    'test/content/pages/@(packing|turns).test.ts',
    'test/content/rendering/@(highlighting|size).test.ts',
    'test/content/search/@(counting|segments|spellings).test.ts',
    'test/features/@(mcp|scripts)/**',
    'test/foundation/@(base|events|ids|settings)/**',
    'test/identity/auth/passwords.test.ts',
    'test/identity/oauth/@(proxies|rfc5849).test.ts',
    'test/protocol/http/@(caching|compression|overload|reader|service).test.ts',
    'test/protocol/rpc/@(large|loose|unknown-keys|xml).test.ts',
    'test/releases/@(interfaces|surface-breaks).test.ts',
    'test/transfer/parsers.test.ts',
  ],
};
