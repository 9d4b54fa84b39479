// Exact faces of solids: the service over HTTP, and Open CASCADE's booleans as a library.

import { ask, checkAgreement, REPEAT_SECONDS } from "../measure.js";
import { compareModels, measureEach } from "../models.js";
import { solidDiagonal } from "../peers/manifold_plan.js";
import { figure } from "../report.js";
import { SOLIDS } from "../solids.js";

const MESH_SHARE = 1e-4;
const VOLUME_AGREEMENT = 1e-4;

async function measureFaces(server, solid) {
  const { seconds, reply } = await server.time("/v1/csg/faces", { solid });
  const { faces } = JSON.parse(reply); // before the next reply takes its buffer
  const tolerance = MESH_SHARE * solidDiagonal(solid);
  const mesh = await server.time("/v1/csg/mesh", { solid, tolerance });
  const measured = await server.time("/v1/trims/measure", { faces });
  const { volume } = JSON.parse(measured.reply);
  const theirs = ask("booleans", [REPEAT_SECONDS], JSON.stringify(solid));
  checkAgreement("the volumes", volume - theirs.volume, VOLUME_AGREEMENT * volume);
  return { ours: { seconds }, theirs, overMesh: seconds / mesh.seconds };
}

export async function exactFaces(report) {
  const results = await measureEach(report, Object.entries(SOLIDS), measureFaces);
  compareModels(report, { work: "CSG to exact faces", peer: "Open CASCADE 7.6" }, results);
  const [worst] = results.toSorted((a, b) => b.overMesh - a.overMesh);
  report.measure(
    "Time of `csg/faces` over `csg/mesh` at 1e-4, at most",
    `${figure(worst.overMesh)}, on ${worst.name}`,
  );
}
