// Runs the rows whose names contain $ONLY, and prints the results that docs/performance.md holds.
// It fails if a row does, as when two sides' answers disagree, but not for a missed target.

import { Report } from "./report.js";
import { largeReply, latency, memory, smallRequests } from "./rows/http.js";
import { curvePoints, gridPoints, numbers } from "./rows/kernel.js";
import { cadMeshes, csgMeshesAndVolumes } from "./rows/models.js";
import { drilledPart } from "./rows/parts.js";
import { scaling } from "./rows/scaling.js";

const ROWS = {
  "kernel-curve": curvePoints,
  "kernel-grid": gridPoints,
  "kernel-numbers": numbers,
  "http-curve": largeReply,
  "http-small": smallRequests,
  "cad-mesh": cadMeshes,
  "csg-mesh-volume": csgMeshesAndVolumes,
  "csg-part": drilledPart,
  latency,
  memory,
  scaling,
};

function fail(message) {
  process.stderr.write(`${message}\n`);
  process.exitCode = 1;
}

const report = new Report();
const names = Object.keys(ROWS).filter((name) => name.includes(process.env.ONLY ?? ""));
if (names.length === 0) fail(`ONLY must be part of one of: ${Object.keys(ROWS).join(", ")}`);
for (const name of names) {
  process.stderr.write(`BENCH ${name}\n`);
  try {
    await ROWS[name](report);
  } catch (error) {
    fail(`FAIL ${name}: ${error.message}`);
  }
}
if (names.length > 0) process.stdout.write(String(report));
