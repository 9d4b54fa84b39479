// Runs the rows whose names contain a word of $ONLY, and prints the results that
// docs/performance.md holds. It fails if a model or a row does, as when two answers disagree.

import { writeFileSync } from "node:fs";

import { built } from "./measure.js";
import { Report } from "./report.js";
import { cadMeshes } from "./rows/cad.js";
import { csgMeshesAndVolumes, designMeshes } from "./rows/csg.js";
import { exactFaces } from "./rows/exact.js";
import { largeReply, latency, memory, smallRequests } from "./rows/http.js";
import { iconUnions } from "./rows/icons.js";
import { curvePoints, gridPoints, numbers } from "./rows/kernel.js";
import { drilledPart } from "./rows/parts.js";
import { scaling } from "./rows/scaling.js";
import { stepFiles } from "./rows/step.js";

const ROWS = {
  step: stepFiles,
  "cad-mesh": cadMeshes,
  "csg-mesh-volume": csgMeshesAndVolumes,
  "csg-faces": exactFaces,
  designs: designMeshes,
  icons: iconUnions,
  "kernel-curve": curvePoints,
  "kernel-grid": gridPoints,
  "kernel-numbers": numbers,
  "http-curve": largeReply,
  "http-small": smallRequests,
  "csg-part": drilledPart,
  latency,
  memory,
  scaling,
};

const words = process.env.ONLY?.split(" ") ?? [""];
const names = Object.keys(ROWS).filter((name) => words.some((word) => name.includes(word)));
if (names.length === 0) {
  process.stderr.write(`ONLY must be part of one of: ${Object.keys(ROWS).join(", ")}\n`);
  process.exit(1);
}

const report = new Report();
for (const name of names) {
  process.stderr.write(`BENCH ${name}\n`);
  try {
    await ROWS[name](report);
  } catch (error) {
    report.omit(name, error.message);
  }
  // After each row, so that a run that is interrupted keeps what it has.
  writeFileSync(built("results.md"), report.summary);
  writeFileSync(built("models.md"), report.details);
}
process.stdout.write(report.summary);
process.exitCode = report.hasFailed ? 1 : 0;
