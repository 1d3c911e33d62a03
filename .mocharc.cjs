module.exports = {
  'node-option': [
    'import=tsx',
    // Left to itself, Mocha would `require` some test files and `import` the rest, so shared modules would load twice.
    'no-experimental-require-module',
  ],
  require: 'test/support/hooks.ts',
  reporter: './tools/test-reporter.cjs',
  timeout: 60000,
  'fail-zero': true,
  'forbid-pending': true,
};
