const { reporters } = require('mocha');

/** Mocha's usual report, then one plain line of totals for scripts to read. */
module.exports = class extends reporters.Spec {
  epilogue() {
    super.epilogue();
    console.log(`${this.stats.passes} passed, ${this.stats.failures} failed`);
  }
};
