// Manifold's side of the CSG rows. It takes counts of segments rather than a tolerance, so each
// round primitive gets the fewest that keep the tolerance. Finding them is not timed.

import assert from "node:assert/strict";

import loadManifold from "manifold-3d";

import { bestSeconds } from "../measure.js";
import { triangleMeasures } from "../mesh.js";

const library = await loadManifold();
library.setup();
const { Manifold } = library;

const circleSegments = (share) => Math.ceil(Math.PI / Math.acos(1 - Math.min(share, 0.5)));

const sphereSags = new Map();

/** How far inside the unit sphere its deepest facet lies. */
function sphereSag(segments) {
  if (!sphereSags.has(segments)) {
    const sphere = Manifold.sphere(1, segments);
    const { vertProperties, triVerts } = sphere.getMesh();
    const facets = [...triangleMeasures(vertProperties, triVerts)];
    const sag = ({ area, volume }) => 1 - (3 * volume) / area;
    sphereSags.set(
      segments,
      facets.map(sag).reduce((a, b) => Math.max(a, b)),
    );
    sphere.delete();
  }
  return sphereSags.get(segments);
}

function sphereSegments(share) {
  let segments = 4 * Math.ceil(circleSegments(share) / 4);
  while (sphereSag(segments) > share) segments += 4;
  return segments;
}

function create(solid, tolerance, keep) {
  const { type, radius, height } = solid;
  if (solid.children) {
    return Manifold[type](solid.children.map((child) => build(child, tolerance, keep)));
  }
  if (type === "box") return Manifold.cube(solid.size, true);
  if (type === "sphere") return Manifold.sphere(radius, sphereSegments(tolerance / radius));
  assert(type === "cylinder" || type === "cone", `the benchmark has no ${type} for Manifold`);
  const top = type === "cone" ? (solid.radius_top ?? 0) : radius;
  const segments = solid.segments ?? circleSegments(tolerance / Math.max(radius, top));
  return Manifold.cylinder(height, radius, top, segments, true);
}

/** A transform must be one matrix of 3 rows, and rigid, so that it keeps the tolerance. */
function build(solid, tolerance, keep) {
  let result = keep(create(solid, tolerance, keep));
  if (solid.center) result = keep(result.translate(solid.center));
  if (!solid.transform) return result;
  const rows = [...solid.transform.matrix, [0, 0, 0, 1]];
  return keep(result.transform([0, 1, 2, 3].flatMap((j) => rows.map((row) => row[j]))));
}

function withManifold(solid, tolerance, use) {
  const made = [];
  const result = use(build(solid, tolerance, (part) => (made.push(part), part)));
  for (const part of made) part.delete();
  return result;
}

export function solidDiagonal(solid) {
  const diagonalAt = (tolerance) => {
    const { min, max } = withManifold(solid, tolerance, (result) => result.boundingBox());
    return Math.hypot(...max.map((high, axis) => high - min[axis]));
  };
  return diagonalAt(diagonalAt(Infinity) / 1000);
}

export async function meshWithManifold(solid, tolerance) {
  const measures = withManifold(solid, tolerance, (result) => ({
    triangles: result.numTri(),
    area: result.surfaceArea(),
    volume: result.volume(),
  }));
  const mesh = () => withManifold(solid, tolerance, (result) => result.getMesh());
  return { ...measures, seconds: await bestSeconds(mesh) };
}
