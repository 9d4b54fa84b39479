// Solids at 1e-4 of their diagonal: the service over HTTP, and Manifold's two builds as libraries.

import { DESIGNS } from "../designs.js";
import { checkAgreement } from "../measure.js";
import { compareModels, filesIn, measureEach, readUnpacked, timeMesh } from "../models.js";
import { hasNativeBuild, meshNatively, meshWithWebAssembly } from "../peers/manifold.js";
import { planSolid, solidDiagonal } from "../peers/manifold_plan.js";
import { SOLIDS } from "../solids.js";

const SHARE = 1e-4;

const NATIVE = { peer: "Manifold 3.5, native", mesh: meshNatively };
const WEB_ASSEMBLY = { peer: "Manifold 3.5, WebAssembly", mesh: meshWithWebAssembly };
const BUILDS = hasNativeBuild() ? [NATIVE, WEB_ASSEMBLY] : [WEB_ASSEMBLY];

/** Each file in the folder is JSON with a `solid`. */
function chooseSolids(folder, ownSolids) {
  if (!folder) return Object.entries(ownSolids);
  const read = ([name, path]) => [name, JSON.parse(readUnpacked(path)).solid];
  return filesIn(folder, ["json"]).map(read);
}

async function measureMeshes(server, solid) {
  const tolerance = SHARE * solidDiagonal(solid);
  const plan = planSolid(solid, tolerance);
  const ours = await timeMesh(server, "/v1/csg/mesh", { solid, tolerance });
  const peers = [];
  for (const { mesh } of BUILDS) peers.push(await mesh(plan));
  const slack = tolerance * ours.area; // how far a mesh's volume may be from the solid's
  for (const { volume } of peers) {
    checkAgreement("the meshes' volumes", ours.volume - volume, 2 * slack);
  }
  return { ours, peers, slack };
}

async function measureMeshesAndVolume(server, solid) {
  const meshes = await measureMeshes(server, solid);
  const { seconds, reply } = await server.time("/v1/csg/volume", { solid, relative_error: SHARE });
  const { volume, error } = JSON.parse(reply);
  checkAgreement("the volumes", volume - meshes.peers[0].volume, meshes.slack + error);
  return { ...meshes, ourVolume: { seconds } };
}

function compareBuilds(report, work, results) {
  for (const [i, { peer }] of BUILDS.entries()) {
    const pairs = results.map((result) => ({ ...result, theirs: result.peers[i] }));
    compareModels(report, { work, peer }, pairs);
  }
  if (!BUILDS.includes(NATIVE)) report.note(`${NATIVE.peer}: not installed, so not measured`);
}

export async function csgMeshesAndVolumes(report) {
  const solids = chooseSolids(process.env.CSG_MODELS, SOLIDS);
  const results = await measureEach(report, solids, measureMeshesAndVolume);
  compareBuilds(report, "CSG to GLB", results);
  const volumes = results.map(({ name, ourVolume, peers }) => ({
    name,
    ours: ourVolume,
    theirs: peers[0],
  }));
  compareModels(report, { work: "CSG volumes", peer: BUILDS[0].peer }, volumes);
}

export async function designMeshes(report) {
  const solids = chooseSolids(process.env.DESIGN_MODELS, DESIGNS);
  const results = await measureEach(report, solids, measureMeshes);
  compareBuilds(report, "Designs to GLB", results);
}
