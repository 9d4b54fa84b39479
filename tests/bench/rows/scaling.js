// Time and memory at one size and at ten times that, each on a fresh server.

import { withServer } from "../client.js";
import { hatching, loft, network, spiral } from "../curves.js";
import { duration, figure, megabytes, whole } from "../report.js";
import { cheese, plate } from "../solids.js";
import { curveRequest, gridRequest, list, randomSource, trimmedPlate } from "../work.js";

const MESH = { tolerance: 0.01, format: "glb" };

/** Unit circles on a sunflower's spiral, each of which crosses its few neighbours. */
function circles(count) {
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  const children = Array.from({ length: count }, (_, i) => ({
    type: "arc",
    center: [Math.cos, Math.sin].map((wave) => Math.sqrt(i) * wave(i * goldenAngle)),
    radius: 1,
  }));
  return { region: { type: "union", children } };
}

const squareRing = (size) => ({ type: "svg", d: `M${size} ${size}H-${size}V-${size}H${size}Z` });

/** As many points as the face has holes. */
function pointsOnPlate(count) {
  const random = randomSource(5);
  return { face: trimmedPlate(count), uv: list(count, () => [random(0, 1), random(0, 1)]) };
}

function wavyNet(count) {
  const side = Math.round(Math.sqrt(count));
  const points = list(side, (i) => list(side, (j) => [i, j, Math.sin(i) * Math.cos(j)]));
  return { surface: { type: "nurbs", degree_u: 3, degree_v: 3, points } };
}

const KINDS = [
  ["Points of a spiral", "curves/intersect", 2000, (size) => ({ a: spiral(size) })],
  ["Lines of hatching", "curves/intersect", 1000, (size) => ({ a: hatching(size) })],
  ["Crossings in a network", "surfaces/evaluate", 144, (size) => ({ surface: network(size) })],
  ["Sections of a loft", "surfaces/evaluate", 100, (size) => ({ surface: loft(size) })],
  ["Circles in a union", "regions/outline", 1000, circles],
  [
    "Nested square rings",
    "regions/outline",
    1000,
    (size) => ({ region: list(size, (i) => squareRing(i + 1)) }),
  ],
  ["Controls of a net", "surfaces/measure", 400, wavyNet],
  ["Holes, and points among them", "trims/classify", 400, pointsOnPlate],
  ["Points on a curve", "curves/evaluate", 1e5, curveRequest],
  ["Points of a grid", "surfaces/evaluate", 1e5, (size) => gridRequest([size / 1000, 1000])],
  [
    "Holes in a face",
    "trims/tessellate",
    100,
    (size) => ({ faces: [trimmedPlate(size)], ...MESH }),
  ],
  ["Holes in a CSG plate", "csg/mesh", 400, (size) => ({ solid: plate(size), ...MESH })],
  [
    "Spheres cut from a cube",
    "csg/volume",
    100,
    (size) => ({ solid: cheese(size), relative_error: 1e-4 }),
  ],
];

const measure = (route, request) =>
  withServer(async (server) => {
    await server.post(`/v1/${route}`, request);
    const bytes = server.peakBytes();
    return { bytes, seconds: (await server.time(`/v1/${route}`, request)).seconds };
  });

export async function scaling(report) {
  const rows = [];
  for (const [what, route, size, request] of KINDS) {
    const small = await measure(route, request(size));
    const large = await measure(route, request(10 * size));
    rows.push([
      what,
      `\`${route}\``,
      `${whole(size)} → ${whole(10 * size)}`,
      `${duration(small.seconds)} → ${duration(large.seconds)}`,
      `${figure(large.seconds / small.seconds)}×`,
      `${megabytes(small.bytes)} → ${megabytes(large.bytes)}`,
    ]);
  }
  const heads = ["work", "route", "size", "time", "growth", "peak resident"];
  report.table("Ten times the size", heads, rows);
}
