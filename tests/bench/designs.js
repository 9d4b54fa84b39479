// Designs as OpenSCAD's users write them: with hulls, offsets and Minkowski sums.

import { list } from "./work.js";

const operation =
  (type) =>
    (...children) => ({ type, children });
const [union, difference, hull, minkowski] = ["union", "difference", "hull", "minkowski"].map(
  operation,
);

const box = (size, center) => ({ type: "box", size, center });
const sphere = (radius, center) => ({ type: "sphere", radius, center });
const cylinder = (radius, height, center) => ({ type: "cylinder", radius, height, center });
const extrude = (profile, height, scale) => ({ type: "extrude", profile, height, scale });

const disc = (radius, center) => ({ type: "arc", radius, center });
const polygon = (points) => ({ type: "polyline", points, closed: true });
const offset = (region, distance) => ({ type: "offset", region, distance });

const corners = (x, y) => list(4, (i) => [i & 1 ? x : -x, i & 2 ? y : -y]);
const around = (count, radius) =>
  list(count, (i) => [Math.cos, Math.sin].map((of) => radius(i) * of((2 * Math.PI * i) / count)));

const slab = (radius, z) => hull(...corners(30, 20).map((at) => cylinder(radius, 20, [...at, z])));

const star = polygon(around(14, (i) => (i % 2 ? 12 : 25)));

// prettier-ignore
const groove = polygon([[4, 0], [20, 0], [20, 2], [14, 6], [20, 10], [20, 12], [4, 12]]);

export const DESIGNS = {
  cutter: extrude(difference(offset(star, 2), offset(star, 1)), 15),
  lever: difference(
    extrude(hull(disc(10, [0, 0]), disc(5, [60, 0])), 6),
    cylinder(5, 20, [0, 0, 0]),
    cylinder(2, 20, [60, 0, 0]),
  ),
  pebble: hull(...corners(15, 10).map((at) => sphere(4, [...at, 0]))),
  "rounded tee": minkowski(union(box([40, 8, 6]), box([8, 30, 6], [0, 15, 0])), sphere(1.5)),
  sheave: { type: "revolve", profile: offset(offset(groove, -0.5), 0.5) },
  "tapered knob": extrude(offset(offset(star, -2), 2), 12, 0.7),
  tub: difference(slab(6, 0), slab(4, 2)),
};
