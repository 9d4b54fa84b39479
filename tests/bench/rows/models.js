// Whole models at 1e-4 of their diagonal: the service over HTTP, and each peer as a library.

import { readdirSync, readFileSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { gunzipSync } from "node:zlib";

import { withServer } from "../client.js";
import { ask, built, checkAgreement, geometricMean, LEAST_RUNS } from "../measure.js";
import { measureGlb } from "../mesh.js";
import { meshWithManifold, solidDiagonal } from "../peers/manifold.js";
import { duration, figure, whole } from "../report.js";
import { SOLIDS } from "../solids.js";

const SHARE = 1e-4;

// Chords that sag by SHARE of a whole model still cut this much off a small round feature's area.
const AREA_AGREEMENT = 5e-3;

const OCCT_DATA = "/usr/share/opencascade/data";
const CAD_FILES = [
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

async function timeMesh(server, path, request) {
  const { seconds, reply } = await server.time(path, { ...request, format: "glb" });
  return { seconds, ...measureGlb(reply) };
}

/** Runs `measure` on each [name, model], and returns its {ours, theirs} with the name. */
const measureEach = (models, measure) =>
  withServer(async (server) => {
    const results = [];
    for (const [name, model] of models) {
      const result = await measure(server, model).catch((error) => {
        throw new Error(`${name}: ${error.message}`);
      });
      results.push({ name, ...result });
    }
    return results;
  });

const namesWhere = (results, test) => results.filter(test).map(({ name }) => name);

function compareMeans(report, row, results) {
  const [ours, theirs] = ["ours", "theirs"].map((side) =>
    geometricMean(results.map((result) => result[side].seconds)),
  );
  const times = { ours: `${duration(ours)} a model`, theirs: duration(theirs) };
  report.compare({ ...row, ...times, ratio: theirs / ours });
  const slower = namesWhere(results, ({ ours, theirs }) => ours.seconds > theirs.seconds);
  report.loss(`${row.work}, in time`, slower);
}

const timeCells = ({ ours, theirs }) => [
  duration(ours.seconds),
  duration(theirs.seconds),
  `${figure(theirs.seconds / ours.seconds)}×`,
];

function reportMeshes(report, title, row, results) {
  compareMeans(report, row, results);
  const larger = namesWhere(results, ({ ours, theirs }) => ours.triangles > theirs.triangles);
  report.loss(`${row.work}, in triangles`, larger);
  const counts = ({ ours, theirs }) => [whole(ours.triangles), whole(theirs.triangles)];
  report.detail(
    title,
    ["model", "splined", row.peer, "speed", "triangles", `${row.peer}'s`],
    results.map((result) => [result.name, ...timeCells(result), ...counts(result)]),
  );
}

async function measureCad(server, file) {
  const nurbs = built("model.brep");
  const { faces, diagonal } = ask("cad", ["convert", resolve(OCCT_DATA, file), nurbs]);
  const tolerance = SHARE * diagonal;
  const theirs = ask("cad", ["mesh", nurbs, tolerance, LEAST_RUNS]);
  const ours = await timeMesh(server, "/v1/trims/tessellate", { faces, tolerance });
  checkAgreement("the areas", ours.area - theirs.area, AREA_AGREEMENT * theirs.area);
  return { ours, theirs };
}

export async function cadMeshes(report) {
  const files = process.env.CAD_MODELS?.split(" ") ?? CAD_FILES;
  const models = files.map((file) => [parse(file).name, file]);
  const results = await measureEach(models, measureCad);
  const row = { work: "HTTP: CAD models as GLB", peer: "BRepMesh", target: 4 };
  reportMeshes(report, "CAD models", row, results);
  const shares = results.map(({ ours, theirs }) => ours.triangles / theirs.triangles);
  report.limit("CAD triangles over BRepMesh's, geometric mean", geometricMean(shares), 1, figure);
}

/** Each file in the folder is JSON, gzipped or not, with a `solid`. */
function readSolids(folder) {
  return readdirSync(folder).map((file) => {
    const bytes = readFileSync(join(folder, file));
    const { solid } = JSON.parse(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
    return [file.split(".")[0], solid];
  });
}

async function measureCsg(server, solid) {
  const tolerance = SHARE * solidDiagonal(solid);
  const theirs = await meshWithManifold(solid, tolerance);
  const slack = tolerance * theirs.area; // how far a mesh's volume may be from the solid's
  const ours = await timeMesh(server, "/v1/csg/mesh", { solid, tolerance });
  checkAgreement("the meshes' volumes", ours.volume - theirs.volume, 2 * slack);

  const { seconds, reply } = await server.time("/v1/csg/volume", { solid, relative_error: SHARE });
  const { volume, error } = JSON.parse(reply);
  checkAgreement("the volumes", volume - theirs.volume, slack + error);
  return { ours, theirs, ourVolume: { seconds } };
}

export async function csgMeshesAndVolumes(report) {
  const folder = process.env.CSG_MODELS;
  const meshes = await measureEach(
    folder ? readSolids(folder) : Object.entries(SOLIDS),
    measureCsg,
  );
  const peer = "Manifold";
  reportMeshes(report, "CSG meshes", { work: "HTTP: CSG models as GLB", peer, target: 3 }, meshes);

  const volumes = meshes.map((result) => ({ ...result, ours: result.ourVolume }));
  compareMeans(
    report,
    { work: "HTTP: their volumes", peer: "Manifold's mesh", target: 3 },
    volumes,
  );
  report.detail(
    "CSG volumes",
    ["model", "splined", "Manifold's mesh", "speed"],
    volumes.map((result) => [result.name, ...timeCells(result)]),
  );
}
