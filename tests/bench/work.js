// The requests that the rows share. They are seeded, so every run does the same work.

/** Lehmer's generator, with the constants of Park and Miller. */
export function randomSource(seed) {
  let state = seed;
  return (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}

export const list = (count, item) => Array.from({ length: count }, (_, index) => item(index));

/** Evenly spaced points on a rational cubic with 100 control points. */
export function curveRequest(count) {
  const random = randomSource(1);
  const points = list(100, () => list(3, () => random(-10, 10)));
  return { curve: { type: "nurbs", points, weights: list(100, () => random(0.5, 2)) }, count };
}

/** A grid with normals on a rational bicubic with 20 by 20 control points. */
export function gridRequest(grid) {
  const random = randomSource(2);
  const net = (item) => list(20, (i) => list(20, (j) => item(i, j)));
  const points = net((i, j) => [i, j, random(-1, 1)]);
  const weights = net(() => random(0.5, 2));
  const surface = { type: "nurbs", degree_u: 3, degree_v: 3, points, weights };
  return { surface, grid, normals: true };
}

export const SMALL_REQUEST = {
  curve: { type: "bezier", points: list(4, (i) => [i, i % 2, i * i]) },
  count: 16,
};

/** The middles of holes 5 apart, in rows of 20 about the origin. */
export const holeCenters = (count) =>
  list(count, (i) => [5 * (i % 20) - 47.5, 5 * (Math.floor(i / 20) + 0.5 - count / 40)]);

/** One gently curved face, with round holes. */
export function trimmedPlate(holeCount) {
  const [width, length] = [100, holeCount / 4];
  const points = list(3, (i) => list(2, (j) => [(width * i) / 2, length * j, i === 1 ? 10 : 0]));
  const holes = holeCenters(holeCount).map(([x, y]) => ({
    type: "arc",
    center: [0.5 + x / width, 0.5 + y / length],
    radii: [1.25 / width, 1.25 / length],
  }));
  return { surface: { type: "bezier", points }, holes };
}
