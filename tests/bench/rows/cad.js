// Trimmed faces at 1e-4 of the diagonal. The service gets them as NURBS, and BRepMesh as they are.

import { resolve } from "node:path";

import { ask, checkAgreement, REPEAT_SECONDS } from "../measure.js";
import { compareModels, measureEach, named, OCCT_DATA, timeMesh } from "../models.js";

const SHARE = 1e-4;

// Chords that sag by SHARE of a whole model still cut this much off a small round feature's area.
const AREA_AGREEMENT = 5e-3;

const FILES = [
  "occ/Ball.brep",
  "iges/bearing.iges",
  "occ/CrankArm.brep",
  "occ/CylinderHead.rle",
  "occ/fuse.brep",
  "iges/hammer.iges",
  "occ/mal_vis.brep",
  "occ/MODERN_Table_1.brep",
  "occ/Motor-c.brep",
  "occ/Pump_Nut.brep",
  "step/screw.step",
  "occ/wing.brep",
];

async function measure(server, path) {
  const { faces, diagonal } = ask("cad", ["convert", path]);
  const tolerance = SHARE * diagonal;
  const theirs = ask("cad", ["mesh", path, tolerance, REPEAT_SECONDS]);
  const ours = await timeMesh(server, "/v1/trims/tessellate", { faces, tolerance });
  checkAgreement("the areas", ours.area - theirs.area, AREA_AGREEMENT * theirs.area);
  return { ours, theirs };
}

export async function cadMeshes(report) {
  const files = process.env.CAD_MODELS?.split(" ") ?? FILES;
  const models = files.map((file) => named(resolve(OCCT_DATA, file)));
  const results = await measureEach(report, models, measure);
  compareModels(report, { work: "Trimmed faces to GLB", peer: "BRepMesh 7.6" }, results);
}
