// What the rows over many models share: finding the models, measuring each, and taking means.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";

import { withServer } from "./client.js";
import { geometricMean } from "./measure.js";
import { measureGlb } from "./mesh.js";
import { duration, figure, whole } from "./report.js";

export const OCCT_DATA = "/usr/share/opencascade/data";

const MOST_MODELS = Number(process.env.MOST_MODELS ?? Infinity);

export const readUnpacked = (path) =>
  path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);

/** [name, path] */
export const named = (path) => [basename(path).replace(/\.\w+(\.gz)?$/, ""), path];

/** [name, path] for each file with one of the endings, gzipped or not. */
export const filesIn = (folder, endings) =>
  readdirSync(folder)
    .filter((file) => new RegExp(`\\.(${endings.join("|")})(\\.gz)?$`, "i").test(file))
    .sort()
    .map((file) => named(join(folder, file)));

/** At most MOST_MODELS, spread evenly over the list. */
function sample(models) {
  const count = Math.min(models.length, MOST_MODELS);
  return Array.from({ length: count }, (_, i) => models[Math.floor((i * models.length) / count)]);
}

/** Runs `measure` on each [name, model]. One that fails is reported, and left out of the list. */
export async function measureEach(report, models, measure) {
  const results = [];
  await withServer(async (server) => {
    for (const [name, model] of sample(models)) {
      try {
        results.push({ name, ...(await measure(server, model)) });
      } catch (error) {
        report.omit(name, error.message);
      }
    }
  });
  assert(results.length > 0, "no model was measured");
  return results;
}

export async function timeMesh(server, path, request, options = {}) {
  const query = new URLSearchParams({ ...options, format: "glb" });
  const { seconds, reply } = await server.time(`${path}?${query}`, request);
  return { seconds, ...measureGlb(reply) };
}

/** Notes the models on which we have more of a cost than the peer, and returns the mean share. */
function compareCost(report, { work, peer }, results, cost, word) {
  const shares = results.map(({ name, ours, theirs }) => [ours[cost] / theirs[cost], name]);
  const losses = shares.filter(([share]) => share > 1).sort(([a], [b]) => b - a);
  if (losses.length > 0) {
    const [[share, name]] = losses;
    const worst = `splined takes ${figure(share)} times as ${word} on ${name}`;
    report.loss(work, peer, `${losses.length} of ${results.length} models; at worst, ${worst}`);
  }
  return geometricMean(shares.map(([share]) => share));
}

/** Each result has `ours` and `theirs`, with `seconds` and perhaps `triangles`. */
export function compareModels(report, row, results) {
  const mean = (side) => duration(geometricMean(results.map((result) => result[side].seconds)));
  const meshed = results[0].ours.triangles !== undefined;
  report.compare({
    work: `${row.work}, ${results.length} models`,
    peer: row.peer,
    ours: mean("ours"),
    theirs: mean("theirs"),
    ratio: 1 / compareCost(report, row, results, "seconds", "long"),
    triangles: meshed && compareCost(report, row, results, "triangles", "many triangles"),
  });
  report.detail(
    `${row.work}, against ${row.peer}`,
    ["model", "splined", "peer", "speed", ...(meshed ? ["triangles", "the peer's"] : [])],
    results.map(({ name, ours, theirs }) => [
      name,
      duration(ours.seconds),
      duration(theirs.seconds),
      `${figure(theirs.seconds / ours.seconds)}×`,
      ...(meshed ? [whole(ours.triangles), whole(theirs.triangles)] : []),
    ]),
  );
}
