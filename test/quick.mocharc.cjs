// For the edit-and-test loop: every method once, and the paths that most changes touch.
module.exports = {
  ...require('../.mocharc.cjs'),
  parallel: true,
  jobs: 2,
  spec: [
    'test/imports.test.ts',
    'test/protocol/api/*.test.ts',
    'test/features/features.test.ts',
    'test/content/editing/@(save|move|concurrent).test.ts',
    'test/content/markup/@(rendering|markdown).test.ts',
    'test/content/media/media.test.ts',
    'test/content/rendering/view.test.ts',
    'test/content/search/queries.test.ts',
    'test/identity/access/rules.test.ts',
    'test/identity/auth/@(basic|tokens).test.ts',
  ],
};
