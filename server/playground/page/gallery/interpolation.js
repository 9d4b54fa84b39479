// Curves that pass through their points.

import { formatNumber } from "../numbers.js";
import { dots, guides, lines } from "../view/layers.js";
import {
  basisPanel,
  COMB_SCALE,
  curvatureComb,
  curveOf,
  drawCurve,
  traceFinely,
} from "./drawing.js";
import { pointHandles, tangentHandles } from "./inputs.js";

/** @import { Control, Example, Point, State } from "../types.js" */

/** @type {Control} */
const CLOSED = { label: "Closed", pointer: "/request/curve/closed" };

/** @type {Example} */
const hermite = {
  id: "hermite",
  title: "Hermite",
  lesson:
    "Each piece is the one cubic with the given positions and velocities at its ends. Drag a " +
    "diamond: a longer tangent holds the curve to its direction for longer.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "hermite",
      points: [[0, 0], [4, 3], [7, 0.5], [10, 3]],
      tangents: [[1, 8], [6, 0], [5, -2], [-2, 5]],
    },
    tolerance: 0.002,
  },
  main: {
    inputs: ({ curve }) => [
      ...tangentHandles(curve.points, curve.tangents, 1),
      ...pointHandles(curve.points),
    ],
    draw: drawCurve,
  },
  aside: basisPanel("The four Hermite functions of one piece", () => ({ type: "hermite" })),
};

/** @type {Example} */
const catmullRom = {
  id: "catmull-rom",
  title: "Catmull–Rom",
  lesson:
    "Tangents come from the neighbouring points. With `alpha` 0 (dashed) the curve loops where " +
    "points crowd; at 0.5, the centripetal form, no piece can loop or have a cusp.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "catmull_rom",
      alpha: 0.5,
      closed: false,
      points: [[0, 0], [3.2, 4], [3.6, 4], [6, 0], [6.5, 0.1], [10, 3.6]],
    },
    tolerance: 0.002,
  },
  controls: [{ label: "Alpha", pointer: "/request/curve/alpha", range: [0, 1, 0.05] }, CLOSED],
  main: {
    inputs: ({ curve }) => pointHandles(curve.points),
    async draw(job) {
      const uniform = await traceFinely(job.call, [{ ...job.request.curve, alpha: 0 }]);
      return { layers: [lines(uniform, { tone: 1, width: 2, dashed: true }), curveOf(job)] };
    },
  },
  aside: basisPanel("The four weights of a uniform piece", () => ({ type: "catmull_rom" })),
};

/** @type {Example} */
const cardinal = {
  id: "cardinal",
  title: "Cardinal",
  lesson:
    "`tension` shortens every tangent. At 0 this is the Catmull–Rom curve, at 1 it is the " +
    "polygon, and below 0 it goes slack.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "cardinal",
      tension: -0.5,
      closed: true,
      points: [
        [0, 4], [-1.2, 1.6], [-3.8, 1.2], [-1.9, -0.6], [-2.4, -3.2], [0, -2], [2.4, -3.2],
        [1.9, -0.6], [3.8, 1.2], [1.2, 1.6],
      ],
    },
    tolerance: 0.002,
  },
  controls: [{ label: "Tension", pointer: "/request/curve/tension", range: [-3, 1, 0.05] }, CLOSED],
  main: { inputs: ({ curve }) => pointHandles(curve.points), draw: drawCurve },
};

/** @type {Example} */
const natural = {
  id: "natural",
  title: "Natural spline",
  lesson:
    "The cubic that bends least on its way through the points, as a draughtsman's strip does. " +
    "Its curvature never jumps and is zero at free ends; the price is that each point moves the " +
    "whole curve.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "natural",
      closed: false,
      points: [[0, 0], [2.4, 2.4], [5, 0.6], [7.8, 2.8], [10, 0.4]],
    },
    tolerance: 0.002,
  },
  settings: { comb: 0.7 },
  controls: [COMB_SCALE, CLOSED],
  main: {
    inputs: ({ curve }) => pointHandles(curve.points),
    draw: async (job) => ({ layers: [...(await curvatureComb(job)), curveOf(job)] }),
  },
};

const runge = (/** @type {number} */ x) => 1 / (1 + 25 * x * x);

// The right half of Runge's function, exactly, and its mirror image.
const RUNGE_HALF = {
  type: "bezier",
  points: [[0, 1], [1 / 3, 1], [1 / 14, 3 / 28], [1, 1 / 26]],
  weights: [1, 1, 28 / 3, 26],
};
const RUNGE_GRAPH = [RUNGE_HALF, { ...RUNGE_HALF, transform: { mirror: [1, 0] } }];

/**
 * The polynomial through Runge's function at `count` nodes.
 * @param {number} count
 * @param {"even" | "chebyshev"} spacing
 */
function rungeInterpolant(count, spacing) {
  const shares = Array.from({ length: count }, (_, i) => i / (count - 1));
  const nodes = shares.map((s) => (spacing === "even" ? 2 * s - 1 : -Math.cos(Math.PI * s)));
  const points = nodes.map((x) => [x, runge(x)].map((value) => Number(value.toFixed(8))));
  return { type: "lagrange", points, ...(spacing === "chebyshev" && { parameters: spacing }) };
}

/** @param {State} state */
function placeNodes({ request, settings }) {
  if (request) request.curve = rungeInterpolant(settings.count, "even");
}

/** @param {Point[][]} runs */
function worstMiss(runs) {
  return formatNumber(
    runs.flat().reduce((worst, [x, y]) => Math.max(worst, Math.abs(y - runge(x))), 0),
  );
}

/** @type {Example} */
const lagrange = {
  id: "lagrange",
  title: "Lagrange and Runge",
  lesson:
    "One polynomial through points of 1 / (1 + 25x²). With even nodes (orange), more points make " +
    "the ends swing wider: Runge's phenomenon. Chebyshev nodes (blue) crowd toward the ends, and " +
    "converge.",
  route: "curves/tessellate",
  request: { curve: rungeInterpolant(11, "even"), tolerance: 0.0005 },
  settings: { count: 11 },
  controls: [
    { label: "Nodes", pointer: "/settings/count", range: [3, 25, 1], changed: placeNodes },
  ],
  main: {
    projection: "graph",
    frame: [[-1.05, -0.4], [1.05, 2]],
    async draw(job) {
      const even = { ...curveOf(job), tone: 1 };
      const rival = rungeInterpolant(job.request.curve.points.length, "chebyshev");
      const chebyshev = await traceFinely(job.call, [rival]);
      const target = guides(await traceFinely(job.call, RUNGE_GRAPH), "ink");
      return {
        layers: [
          even,
          lines(chebyshev),
          target,
          dots(job.request.curve.points, 1, 5),
          dots(rival.points, 0, 5),
        ],
        facts: { "Miss, even": worstMiss(even.runs), "Miss, Chebyshev": worstMiss(chebyshev) },
      };
    },
  },
};

export const INTERPOLATING_CURVES = [hermite, catmullRom, cardinal, natural, lagrange];
