/** Seeded and quick by default; `npm run fuzz` multiplies the runs and picks another seed. */
export const propertyOptions = (numRuns) => ({
  numRuns: Math.ceil(numRuns * Number(process.env.FUZZ_FACTOR ?? 1)),
  seed: Number(process.env.FUZZ_SEED ?? 20260105),
});
