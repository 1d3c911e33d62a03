/** Options for fast-check. The seed is fixed so that a failure repeats; set WIKIWIRE_TEST_SEED to explore. */
export function seeded(numRuns) {
  return { seed: Number(process.env.WIKIWIRE_TEST_SEED ?? 20_260_714), numRuns };
}
