// Clocks, and the programs that `make bench` builds.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";

export const LEAST_RUNS = 3;
const LEAST_SECONDS = 0.3;

export const now = () => performance.now() / 1000;

/** The best of at least three runs, and of many more if they are short. */
export async function bestSeconds(run) {
  let best = Infinity;
  for (let runs = 0, first = now(); runs < LEAST_RUNS || now() - first < LEAST_SECONDS; runs++) {
    const start = now();
    await run();
    best = Math.min(best, now() - start);
  }
  return best;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const built = (name) => join(process.env.BENCH ?? "build/tests/bench", name);

/** Runs one of them, and returns the JSON that it prints. */
export const ask = (program, words, input) =>
  JSON.parse(execFileSync(built(program), words.map(String), { input, maxBuffer: Infinity }));

/** A row whose two sides disagree compares nothing, and so fails. */
export function checkAgreement(what, difference, allowed) {
  assert(Math.abs(difference) <= allowed, `${what} differ by ${difference}, beyond ${allowed}`);
}
