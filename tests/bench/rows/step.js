// STEP files: to GLB over HTTP, and read on one thread. One run of the peer serves both.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { ask, built, checkAgreement, geometricMean, REPEAT_SECONDS } from "../measure.js";
import { compareModels, filesIn, measureEach, OCCT_DATA } from "../models.js";
import { readUnpacked, timeMesh } from "../models.js";
import { figure, megabytes } from "../report.js";

const PEER = "Open CASCADE 8.0";
const SHARE = 1e-3;
const DEGREES = 30;

// Chords of DEGREES cut about half this much off a small sphere's area.
const AREA_AGREEMENT = 0.05;

async function measure(server, path) {
  const bytes = readUnpacked(path);
  const unpacked = built("model.step");
  writeFileSync(unpacked, bytes);
  const { min, max } = JSON.parse(await server.post("/v1/files/mesh", bytes)).bounds;
  const tolerance = SHARE * Math.hypot(...max.map((high, axis) => high - min[axis]));
  const options = { tolerance, max_angle_degrees: DEGREES };
  const ours = await timeMesh(server, "/v1/files/mesh", bytes, options);
  const theirs = ask("step", [unpacked, tolerance, DEGREES, REPEAT_SECONDS]);
  checkAgreement("the areas", ours.area - theirs.area, AREA_AGREEMENT * theirs.area);
  const reading = ask("reader", [unpacked, REPEAT_SECONDS]);
  return { size: bytes.length, ours: { ...ours, ...reading }, theirs };
}

function compareRates(report, work, stage, results) {
  const [ours, theirs] = ["ours", "theirs"].map((side) =>
    geometricMean(results.map((result) => result.size / result[side][stage])),
  );
  const rates = { ours: `${megabytes(ours)}/s`, theirs: `${megabytes(theirs)}/s` };
  report.compare({ work, peer: PEER, ...rates, ratio: ours / theirs });
}

/** On the largest file, since a small one's memory is mostly the program's own. */
function compareMemory(report, results) {
  const { size, ours, theirs } = results.reduce((a, b) => (b.size > a.size ? b : a));
  const share = ({ bytes }) => `${figure(bytes / size)} times its size`;
  const what = `Peak for reading ${megabytes(size)} of STEP`;
  report.measure(what, `${share(ours)} (${PEER}: ${share(theirs)})`);
  if (ours.bytes > theirs.bytes) report.loss(what, PEER, "less memory");
}

export async function stepFiles(report) {
  const models = filesIn(process.env.STEP_MODELS ?? join(OCCT_DATA, "step"), ["step", "stp"]);
  const results = await measureEach(report, models, measure);
  compareModels(report, { work: "STEP to GLB", peer: PEER }, results);
  compareRates(report, "One thread: STEP scanned for entities", "scanning", results);
  compareRates(report, "One thread: STEP read as faces", "reading", results);
  compareMemory(report, results);
}
