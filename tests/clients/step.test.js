// STEP files, as read and checked by Open CASCADE.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { startService, temporaryFolder } from "../support/service.js";

const READER = process.env.READ_STEP ?? "build/tests/clients/read_step";
const { PI, SQRT2 } = Math;

const service = await startService();
const path = join(temporaryFolder(), "solid.step");

const box = (size, center) => ({ type: "box", size, center });
const ball = (radius, center) => ({ type: "sphere", radius, center });
const rod = (radius, height, center) => ({ type: "cylinder", radius, height, center });
const torus = (major, minor) => ({ type: "torus", major_radius: major, minor_radius: minor });
const turned = (solid, axis) => ({ ...solid, transform: { rotate: { axis, degrees: 90 } } });
const combine = (type) => (...children) => ({ type, children });
const [union, intersection, difference] = ["union", "intersection", "difference"].map(combine);

const X = [1, 0, 0];
const Y = [0, 1, 0];
const CORNERS = [-1, 1].flatMap((a) => [-1, 1].map((b) => [a, b]));
const DRILLED = difference(box(4), rod(1, 4));
const CAPSULE = union(rod(1, 2), ball(1, [0, 0, 1]), ball(1, [0, 0, -1]));
const SINK = { type: "cone", radius: 1, radius_top: 1.5, height: 1, center: [0, 0, 1.5] };
const ROUNDED_BOX = union(
  box([4, 2, 2]),
  box([2, 4, 2]),
  box([2, 2, 4]),
  ...CORNERS.flatMap(([a, b]) => [
    ball(1, [a, b, 1]),
    ball(1, [a, b, -1]),
    rod(1, 2, [a, b, 0]),
    ...[X, Y].map((axis) => turned(rod(1, 2, [a, b, 0]), axis)),
  ]),
);

// Each has its volume, or none where that is measured by csg/volume, and its kinds of surface.
const SOLIDS = {
  "a drilled cube": [DRILLED, 64 - 4 * PI, "cylinder plane"],
  "a ball": [ball(1), (4 * PI) / 3, "sphere"],
  "a ring": [torus(3, 1), 6 * PI ** 2, "torus"],
  "a cone": [{ type: "cone", radius: 3, height: 4 }, 12 * PI, "cone plane"],
  "a lens": [intersection(ball(1), ball(1, X)), (5 * PI) / 12, "sphere"],
  "a capsule": [CAPSULE, (10 * PI) / 3, "cylinder sphere"],
  "three crossed rods": [
    intersection(rod(1, 4), turned(rod(1, 4), X), turned(rod(1, 4), Y)),
    16 - 8 * SQRT2,
    "cylinder",
  ],
  "a rounded box": [ROUNDED_BOX, 32 + 6 * PI + (4 * PI) / 3, "cylinder plane sphere"],
  "a die": [intersection(box(2), ball(SQRT2)), PI * (10 - (16 * SQRT2) / 3), "plane sphere"],
  "a cube with a void": [difference(box(4), ball(1)), 64 - (4 * PI) / 3, "plane sphere"],
  "a tee": [union(rod(1, 4), turned(rod(0.6, 4, [0.2, 0, 0]), X)), undefined, "cylinder plane"],
  "a cut ring": [difference(torus(3, 1), rod(0.5, 4, [3.2, 0, 0])), undefined, "cylinder torus"],
  "a countersink": [
    difference(DRILLED, SINK),
    64 - 4 * PI - (7 * PI) / 12,
    "cone cylinder plane",
  ],
};

async function read(route, request) {
  writeFileSync(path, new Uint8Array(await service.file(route, request, "step")));
  const shape = JSON.parse(execFileSync(READER, [path]));
  assert(shape.valid, "BRepCheck_Analyzer finds a fault");
  return shape;
}

function assertNear(got, wanted, limit) {
  assert(Math.abs(got - wanted) <= limit, `${got} is not within ${limit} of ${wanted}`);
}

for (const [name, [solid, exact, surfaces]] of Object.entries(SOLIDS)) {
  test(`${name} is a valid solid with its volume and analytic surfaces`, async () => {
    const shape = await read("/v1/csg/faces", { solid });
    const { volume, error } = exact
      ? { volume: exact, error: 0 }
      : await service.json("/v1/csg/volume", { solid, relative_error: 1e-4 });
    assertNear(shape.volume, volume, 2 * error + 1e-6 * volume);
    assert.equal(Object.keys(shape.surfaces).join(" "), surfaces);
    assert.equal(shape.solids, 1);
    assert(shape.tolerance < 1e-4, `the reader needed a tolerance of ${shape.tolerance}`);
    if (exact) assert.equal(shape.curves.spline, undefined);
  });
}

test("bodies are solids, and a void is a shell of the one round it", async () => {
  const solid = union(difference(box(8), box(6)), ball(1), ball(1, [9, 0, 0]));
  const { solids, shells, volume } = await read("/v1/csg/faces", { solid });
  assert.deepEqual([solids, shells], [3, 4]);
  assertNear(volume, 296 + (8 * PI) / 3, 1e-6);
});

test("an ellipsoid in inches is a spline of the right size", async () => {
  const solid = { ...ball(1), transform: { scale: [1, 2, 3] } };
  const { surfaces, volume } = await read("/v1/csg/faces", { solid, units: "in" });
  assert.deepEqual(Object.keys(surfaces), ["spline"]);
  assertNear(volume / 25.4 ** 3, 8 * PI, 1e-5);
});

test("sewn faces are a solid if they close, and otherwise a shell", async () => {
  const { faces } = await service.json("/v1/csg/faces", { solid: DRILLED });
  const closed = await read("/v1/trims/convert", { faces });
  const open = await read("/v1/trims/convert", { faces: faces.slice(1) });
  assertNear(closed.volume, 64 - 4 * PI, 1e-6);
  assert.deepEqual(closed.surfaces, { cylinder: 1, plane: 6 });
  assert.deepEqual([open.solids, open.shells], [0, 1]);
});
