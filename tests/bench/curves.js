// Curves, and surfaces made of them, whose cost can grow much faster than their size.

const list = (count, item) => Array.from({ length: count }, (_, i) => item(i));

// Its outer arcs are hundreds of times longer than the space between its turns.
export const spiral = (count) => ({
  type: "nurbs",
  points: list(count, (i) => [Math.cos(0.3 * i), Math.sin(0.3 * i)].map((x) => x * (1 + 0.02 * i))),
});

// Long slanting lines, whose boxes all overlap.
export const hatching = (count) => ({
  type: "polyline",
  points: list(count, (i) => [i / count + (i % 2), i % 2]),
});

// A spline at the pace of its chords, which gives it knots of its own.
function through(points) {
  const parameters = [0];
  for (let i = 1; i < points.length; i++)
    parameters.push(
      parameters[i - 1] + Math.hypot(...points[i].map((x, k) => x - points[i - 1][k])),
    );
  return { type: "natural", points, parameters };
}

const wave = (x, y) => [x, y, Math.sin(x / 2 + y / 5) * Math.cos(y / 3)];

export function network(crossings) {
  const side = Math.round(Math.sqrt(crossings));
  return {
    type: "network",
    u_curves: list(side, (j) => through(list(side, (i) => wave(i, j)))),
    v_curves: list(side, (i) => through(list(side, (j) => wave(i, j)))),
  };
}

export const loft = (count) => ({
  type: "loft",
  curves: list(count, (j) => through(list(24, (i) => wave(i, j)))),
});
