// The CSG models: everyday parts, coplanar faces, tangent blends, and many curved cuts.

import { holeCenters, list, randomSource } from "./work.js";

const operation = (type) => (children, transform) => ({ type, children, transform });
const union = operation("union");
const intersection = operation("intersection");
const difference = operation("difference");

const box = (size, center) => ({ type: "box", size, center });
const sphere = (radius, center) => ({ type: "sphere", radius, center });
const cylinder = (radius, height, center) => ({ type: "cylinder", radius, height, center });
const cone = (radius, top, height, center) => ({
  ...cylinder(radius, height, center),
  type: "cone",
  radius_top: top,
});

/** A turn about axis 0, 1 or 2, and then a shift. */
function turn(axis, degrees, shift = [0, 0, 0]) {
  const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  const matrix = list(3, (row) => [...list(3, (column) => Number(row === column)), shift[row]]);
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  [matrix[a][a], matrix[a][b], matrix[b][a], matrix[b][b]] = [cosine, -sine, sine, cosine];
  return { matrix };
}

/** A solid along z, and its copies along x and y. */
const threeWays = (solid) =>
  list(3, (shift) => {
    const row = (i) => list(4, (j) => Number(j === (i + shift) % 3));
    return union([solid], { matrix: list(3, row) });
  });

const corners = ([x, y, z]) => list(8, (i) => [i & 1 ? x : -x, i & 2 ? y : -y, i & 4 ? z : -z]);

const booleans = () =>
  union(
    [union, intersection, difference].map((combine, i) =>
      combine([box([12, 12, 12]), sphere(8)], turn(2, 0, [20 * i, 0, 0])),
    ),
  );

const bead = () => difference([sphere(20), ...threeWays(cylinder(9, 50))]);

const junction = () =>
  difference([
    union([box([24, 24, 24]), ...threeWays(box([14, 14, 36]))]),
    ...threeWays(box([8, 8, 40])),
  ]);

const taper = () => intersection([junction(), cone(19, 6, 40)]);

const crystal = () =>
  intersection(
    list(4, (i) => union([union([box([90, 18, 18])], turn(1, 37 * i))], turn(2, 53 * i))),
  );

function pavilion() {
  const pillar = (i) => union([cylinder(8, 160, [70, 0, 85])], turn(2, 60 * i));
  const hollows = [cylinder(60, 40, [0, 0, 28]), box([40, 60, 40], [0, 75, 35])];
  const base = difference([cylinder(90, 40, [0, 0, 20]), ...hollows]);
  return union([base, ...list(6, pillar), cone(105, 0, 70, [0, 0, 200])]);
}

function roundedBox() {
  const [side, radius] = [22, 5];
  const reach = side / 2;
  const edges = corners([reach, reach, 0]).slice(0, 4);
  const slab = box([side, side, side + 2 * radius]);
  return union([
    ...threeWays(union([slab, ...edges.map((center) => cylinder(radius, side, center))])),
    ...corners([reach, reach, reach]).map((center) => sphere(radius, center)),
  ]);
}

function carpetBars(size, x, y, levels) {
  if (levels === 0) return [];
  const third = size / 3;
  const around = [0, 1, 2, 3, 5, 6, 7, 8].flatMap((i) =>
    carpetBars(third, x + third * ((i % 3) - 1), y + third * (Math.floor(i / 3) - 1), levels - 1),
  );
  return [box([third, third, 100], [x, y, 0]), ...around];
}

/** Half of a Menger sponge, cut at a slant. */
function sponge() {
  const whole = difference([box([90, 90, 90]), ...threeWays(union(carpetBars(90, 0, 0, 3)))]);
  const tilted = union([union([whole], turn(0, 45))], turn(1, 35));
  return difference([tilted, box([200, 200, 200], [0, 0, -100])]);
}

/** A cube less spheres, as crowded whatever their number. */
export function cheese(sphereCount) {
  const random = randomSource(3);
  const side = 10 * Math.cbrt(sphereCount / 100);
  const center = () => list(3, () => random(-side / 2, side / 2));
  const bubbles = list(sphereCount, () => sphere(random(0.6, 1.4), center()));
  return difference([box([side, side, side]), ...bubbles]);
}

/** The drills end flush with both faces. */
export function plate(holeCount) {
  const drills = holeCenters(holeCount).map(([x, y]) => cylinder(1.25, 2, [x, y, 0]));
  return difference([box([100, holeCount / 4, 2]), ...drills]);
}

export const SOLIDS = {
  bead: bead(),
  booleans: booleans(),
  cheese: cheese(100),
  crystal: crystal(),
  junction: junction(),
  pavilion: pavilion(),
  plate: plate(400),
  "rounded box": roundedBox(),
  sponge: sponge(),
  taper: taper(),
};
