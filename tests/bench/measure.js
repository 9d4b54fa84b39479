// Clocks, and the programs that `make bench` builds.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** How long each measurement is repeated for. */
export const REPEAT_SECONDS = Number(process.env.REPEAT_SECONDS ?? 1);

/** A program that takes longer over one model is stopped. */
const TIMEOUT_SECONDS = Number(process.env.TIMEOUT_SECONDS ?? 120);

assert(REPEAT_SECONDS > 0 && TIMEOUT_SECONDS > 0, "the seconds must be positive numbers");

export const now = () => performance.now() / 1000;

/** The shortest of as many runs as start within REPEAT_SECONDS. */
export async function bestSeconds(run) {
  let best = Infinity;
  const end = now() + REPEAT_SECONDS;
  do {
    const start = now();
    await run();
    best = Math.min(best, now() - start);
  } while (now() < end);
  return best;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const built = (name) => join(process.env.BENCH ?? "build/tests/bench", name);

/** Runs a program, and returns the JSON that it prints. */
export function askProgram(path, words, input) {
  const options = { input, maxBuffer: Infinity, timeout: Math.ceil(1000 * TIMEOUT_SECONDS) };
  const { error, status, signal, stdout, stderr } = spawnSync(path, words.map(String), options);
  assert(error?.code !== "ETIMEDOUT", `it took over ${TIMEOUT_SECONDS} s`);
  if (error) throw error;
  assert(status === 0, String(stderr).trim() || `${path} ended with ${signal ?? status}`);
  return JSON.parse(stdout);
}

export const ask = (name, words, input) => askProgram(built(name), words, input);

/** A row whose two sides disagree compares nothing, and so fails. */
export function checkAgreement(what, difference, allowed) {
  const [found, limit] = [difference, allowed].map((value) => Number(value.toPrecision(3)));
  assert(Math.abs(difference) <= allowed, `${what} differ by ${found}, beyond ${limit}`);
}
