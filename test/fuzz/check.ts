import { appendFileSync } from 'node:fs';
import fc from 'fast-check';

const { KVAGG_FUZZ_SEED, KVAGG_FUZZ_SCALE, KVAGG_FUZZ_COUNTS } = process.env;

export const SEED = Number(KVAGG_FUZZ_SEED ?? 20240304);

/** Checks a property with a fixed seed or, under `npm run fuzz`, with that round's seed and many more cases. */
export async function check<Inputs>(name: string, cases: number, property: fc.IAsyncProperty<Inputs>): Promise<void> {
  const numRuns = cases * Number(KVAGG_FUZZ_SCALE ?? 1);
  await fc.assert(property, { seed: SEED, numRuns });
  if (KVAGG_FUZZ_COUNTS) appendFileSync(KVAGG_FUZZ_COUNTS, `${name}\t${numRuns}\n`);
}
