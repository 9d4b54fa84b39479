// Turns a solid into a plan of Manifold's calls. Manifold takes counts of segments rather than a
// tolerance, so each round shape gets the fewest that keep it. Finding them is not timed.

import assert from "node:assert/strict";

import { meshVolume, triangleMeasures } from "../mesh.js";
import { list } from "../work.js";
import { withResult } from "./manifold.js";

const RULES = { evenodd: "EvenOdd", nonzero: "NonZero" };
const POWER_STEPS = 30;

const circleSegments = (share) => Math.ceil(Math.PI / Math.acos(1 - Math.min(share, 0.05)));

const sphereSags = new Map();

/** How far inside the unit sphere its deepest facet lies. */
function sphereSag(segments) {
  if (!sphereSags.has(segments)) {
    const { vertProperties, triVerts } = withResult(["sphere", [], 1, segments], (sphere) =>
      sphere.getMesh(),
    );
    const facets = [...triangleMeasures(vertProperties, triVerts)];
    const deepest = (most, { area, volume }) => Math.max(most, 1 - (3 * volume) / area);
    sphereSags.set(segments, facets.reduce(deepest, 0));
  }
  return sphereSags.get(segments);
}

function sphereSegments(share) {
  let segments = 4 * Math.ceil(circleSegments(share) / 4);
  while (sphereSag(segments) > share) segments += 4;
  return segments;
}

/** The most that a matrix lengthens a vector, by power iteration. */
function stretch(rows) {
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const columns = rows.map((_, j) => rows.map((row) => row[j]));
  let vector = rows.map((_, i) => Math.sqrt(i + 2));
  for (let step = 0; step < POWER_STEPS; step++) {
    const image = rows.map((row) => dot(vector, row) / Math.hypot(...vector));
    vector = columns.map((column) => dot(column, image));
  }
  return Math.sqrt(Math.hypot(...vector));
}

const lacks = (what) => `the benchmark has no ${what} for Manifold`;

const planChildren = ({ children }, tolerance) =>
  children.map((child) => planSolid(child, tolerance));

const operation = (shape, tolerance) => [shape.type, planChildren(shape, tolerance)];

function cone({ type, radius, height, radius_top, segments }, tolerance) {
  const top = type === "cone" ? (radius_top ?? 0) : radius;
  const count = segments ?? circleSegments(tolerance / Math.max(radius, top));
  return ["cone", [], height, radius, top, count];
}

/** Manifold needs triangles that face outward. */
function mesh({ positions, faces, indices }) {
  const fan = (face) => list(face.length - 2, (i) => [face[0], face[i + 1], face[i + 2]]).flat();
  const corners = faces?.flatMap(fan) ?? indices;
  const volume = meshVolume(Float64Array.from(positions), corners);
  return ["mesh", [], positions, volume < 0 ? [...corners].reverse() : corners];
}

function extrude({ profile, height, scale = 1, twist_degrees }, tolerance) {
  assert(!twist_degrees, lacks("twist"));
  const top = Array.isArray(scale) ? scale : [scale, scale];
  return ["extrude", [planSolid(profile, tolerance / Math.max(1, ...top))], height, top];
}

function revolve({ profile, degrees = 360 }, tolerance) {
  const plan = planSolid(profile, tolerance);
  const reach = withResult(plan, (region) => region.bounds().max[0]);
  const segments = Math.ceil((circleSegments(tolerance / reach) * degrees) / 360);
  return ["revolve", [plan], segments, degrees];
}

function fill({ loops, rule = "evenodd" }) {
  for (const { type, transform } of loops) assert(type === "polyline" && !transform, lacks(type));
  return ["polygons", [], loops.map(({ points }) => points), RULES[rule]];
}

function offset({ region, distance, join = "round" }, tolerance) {
  assert(join === "round", lacks(`${join} join`));
  const segments = circleSegments(tolerance / Math.abs(distance));
  return ["offset", [planSolid(region, tolerance)], distance, segments];
}

const KINDS = {
  union: operation,
  intersection: operation,
  difference: operation,
  hull: operation,
  minkowski: (sum, tolerance) =>
    planChildren(sum, tolerance).reduce((a, b) => ["minkowski", [a, b]]),
  box: ({ size }) => ["box", [], size],
  sphere: ({ radius }, tolerance) => ["sphere", [], radius, sphereSegments(tolerance / radius)],
  cylinder: cone,
  cone,
  mesh,
  extrude,
  revolve,
  arc: ({ radius }, tolerance) => ["circle", [], radius, circleSegments(tolerance / radius)],
  polyline: ({ points }) => ["polygons", [], [points], RULES.evenodd],
  fill,
  offset,
};

/** For a region too. A transform must be one `matrix`, of 3 rows for a solid and 2 for a region. */
export function planSolid(shape, tolerance) {
  const { type, center, transform } = shape;
  assert(Object.hasOwn(KINDS, type), lacks(type));
  assert(!transform || transform.matrix, lacks("transform but a matrix"));
  let plan = KINDS[type](shape, transform ? tolerance / stretch(transform.matrix) : tolerance);
  if (center) plan = ["translate", [plan], center];
  return transform ? ["transform", [plan], transform.matrix] : plan;
}

export function solidDiagonal(solid) {
  const diagonalAt = (tolerance) => {
    const { min, max } = withResult(planSolid(solid, tolerance), (result) => result.boundingBox());
    return Math.hypot(...max.map((high, axis) => high - min[axis]));
  };
  return diagonalAt(diagonalAt(Infinity) / 1000);
}
