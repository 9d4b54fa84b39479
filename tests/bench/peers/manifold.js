// Runs a plan in either of Manifold's builds. A step of a plan is [name, [steps], ...arguments].

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

import loadManifold from "manifold-3d";

import { askProgram, bestSeconds, REPEAT_SECONDS } from "../measure.js";
import { meshVolume } from "../mesh.js";

const PYTHON = process.env.PYTHON ?? "build/peers/python/bin/python";
const SCRIPT = fileURLToPath(new URL("manifold_native.py", import.meta.url));

const library = await loadManifold();
library.setup();
const { CrossSection, Manifold, Mesh } = library;

const onEither = (name) => (parts) =>
  (parts[0] instanceof CrossSection ? CrossSection : Manifold)[name](parts);

function byColumns(rows) {
  const square = [...rows, rows[0].map((_, j) => Number(j === rows.length))];
  return square.flatMap((_, j) => square.map((row) => row[j]));
}

function fromArrays(positions, indices) {
  const arrays = {
    vertProperties: Float32Array.from(positions),
    triVerts: Uint32Array.from(indices),
  };
  return new Manifold(new Mesh({ numProp: 3, ...arrays }));
}

// manifold_native.py has the same steps.
const STEPS = {
  union: onEither("union"),
  intersection: onEither("intersection"),
  difference: onEither("difference"),
  hull: onEither("hull"),
  minkowski: ([a, b]) => a.minkowskiSum(b),
  translate: ([part], shift) => part.translate(shift),
  transform: ([part], rows) => part.transform(byColumns(rows)),
  box: (_, size) => Manifold.cube(size, true),
  sphere: (_, radius, segments) => Manifold.sphere(radius, segments),
  cone: (_, height, low, high, segments) => Manifold.cylinder(height, low, high, segments, true),
  mesh: (_, positions, indices) => fromArrays(positions, indices),
  extrude: ([profile], height, scale) => profile.extrude(height, 0, 0, scale),
  revolve: ([profile], segments, degrees) => profile.revolve(segments, degrees),
  circle: (_, radius, segments) => CrossSection.circle(radius, segments),
  polygons: (_, loops, rule) => new CrossSection(loops, rule),
  offset: ([region], distance, segments) => region.offset(distance, "Round", 2, segments),
};

/** What `use` makes of the plan's result. */
export function withResult(plan, use) {
  const made = [];
  function build([name, steps, ...values]) {
    const part = STEPS[name](steps.map(build), ...values);
    made.push(part);
    return part;
  }
  try {
    return use(build(plan));
  } finally {
    for (const part of made) part.delete();
  }
}

export async function meshWithWebAssembly(plan) {
  let mesh;
  const seconds = await bestSeconds(() => (mesh = withResult(plan, (result) => result.getMesh())));
  const volume = meshVolume(mesh.vertProperties, mesh.triVerts);
  return { seconds, triangles: mesh.numTri, volume };
}

export const hasNativeBuild = () => spawnSync(PYTHON, ["-c", "import manifold3d"]).status === 0;

export const meshNatively = (plan) =>
  askProgram(PYTHON, [SCRIPT, REPEAT_SECONDS], JSON.stringify(plan));
