/** Settings for fast-check: few runs and a fixed seed, unless RESPIN_RUNS and RESPIN_SEED ask for others. */
export function seeded(runs: number, scale = 1): { seed: number; numRuns: number; endOnFailure: boolean } {
  const { RESPIN_SEED = '2017', RESPIN_RUNS } = process.env;
  return { seed: Number(RESPIN_SEED), numRuns: RESPIN_RUNS ? Number(RESPIN_RUNS) * scale : runs, endOnFailure: true };
}

/** A limit for hangs that a long run stays under. */
export const longRunMs = process.env.RESPIN_RUNS ? 3_600_000 : 240_000;
