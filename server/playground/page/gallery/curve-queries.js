// Questions about curves: fitting, crossing, nearness and frames.

import { formatCount, formatNumber } from "../numbers.js";
import { dots, guides, lines } from "../view/layers.js";
import { add } from "../view/vector.js";
import { traceFinely } from "./drawing.js";
import { curveHandles, pointHandles } from "./inputs.js";

/** @import { Example, Json, Point } from "../types.js" */

const FRAME_ARM = 0.55;

/**
 * @param {number} count
 * @param {(share: number) => Point} pointAt From 0 up to, but not including, 1.
 */
function sample(count, pointAt) {
  return Array.from({ length: count }, (_, i) =>
    pointAt(i / count).map((x) => Number(x.toFixed(2))),
  );
}

/** @type {Example} */
const fit = {
  id: "fit",
  title: "Fitting",
  lesson:
    "The service finds a B-spline with few control points (orange) that passes within " +
    "`tolerance` of every sample. Tighten it too far and the curve starts to follow the noise.",
  route: "curves/fit",
  request: {
    tolerance: 0.1,
    points: sample(60, (s) => [
      10 * s + 1.5 * Math.sin(13 * s) + 0.04 * Math.sin(997 * s),
      (2.4 - s) * Math.cos(13 * s) + 0.04 * Math.sin(1499 * s),
    ]),
  },
  main: {
    async draw({ request, reply: { curve, max_error }, call }) {
      const runs = await traceFinely(call, [curve]);
      return {
        layers: [
          guides([curve.points], 1),
          lines(runs),
          dots(request.points, "ink", 2.5),
          dots(curve.points, 1),
        ],
        facts: {
          Samples: formatCount(request.points.length),
          "Control points": formatCount(curve.points.length),
          "Largest error": formatNumber(max_error),
        },
      };
    },
  },
};

/** @type {Example} */
const intersect = {
  id: "intersect",
  title: "Intersections",
  lesson:
    "A `polynomial` with a loop, and a Bézier curve to drag across it. Each meeting is reported " +
    "once, even where the two only touch.",
  route: "curves/intersect",
  request: {
    a: {
      type: "polynomial",
      coefficients: [[0, 3], [-3, 0], [0, -1.5], [1.4, 0]],
      domain: [-2, 2],
    },
    b: {
      type: "bezier",
      points: [[-4, -4], [-3.5, 3], [4.5, 4], [3, -4]],
    },
  },
  controls: [
    { label: "Width of the loop", pointer: "/request/a/coefficients/1/0", range: [-5, 0, 0.1] },
  ],
  main: {
    inputs: ({ b }) => curveHandles([b], 2),
    async draw({ request: { a, b }, reply, call }) {
      const traces = await Promise.all([a, b].map((curve) => traceFinely(call, [curve])));
      const points = reply.intersections.map((/** @type {Json} */ { point }) => point);
      return {
        layers: [lines(traces[0]), lines(traces[1], { tone: 2 }), dots(points, 1, 6)],
        facts: { Intersections: formatCount(points.length) },
      };
    },
  },
};

/** @type {Example} */
const closest = {
  id: "closest",
  title: "Closest points",
  lesson:
    "Drag the points. Each is joined to the nearest place on the whole curve, so its line jumps " +
    "across when another stretch comes closer.",
  route: "curves/closest",
  request: {
    curve: {
      type: "bspline",
      points: [[0, 0], [0, 5], [5, 5], [3, -1], [9, -1], [10, 4], [7, 4]],
    },
    points: [[2, 2], [5.6, 3.4], [7, 1.6], [2.4, -0.6], [10.6, 0]],
  },
  main: {
    inputs: ({ points }) => pointHandles(points),
    async draw({ request, reply, call }) {
      /** @type {Point[]} */
      const nearest = reply.points;
      const links = nearest.map((point, i) => [request.points[i], point]);
      return {
        layers: [
          lines(await traceFinely(call, [request.curve])),
          lines(links, { tone: 1, width: 1.5 }),
          dots(nearest, 1),
        ],
        facts: { "Least distance": formatNumber(Math.min(...reply.distances), 6) },
      };
    },
  },
};

/** @type {Example} */
const frames = {
  id: "frames",
  title: "Frames in space",
  lesson:
    "A frame carries a camera or a profile along a curve. Frenet's follows the bend, and spins " +
    "where the curve straightens; the `minimal` one turns as little as it can, and still meets " +
    "itself.",
  route: "curves/evaluate",
  request: {
    curve: {
      type: "natural",
      closed: true,
      points: sample(12, (s) => {
        const angle = 2 * Math.PI * s;
        const radius = 3.2 + 1.6 * Math.cos(3 * angle);
        return [
          radius * Math.cos(2 * angle),
          radius * Math.sin(2 * angle),
          1.2 * Math.sin(3 * angle),
        ];
      }),
    },
    count: 240,
    spacing: "arclength",
    frames: "minimal",
  },
  controls: [{ label: "Frames", pointer: "/request/frames", options: ["frenet", "minimal"] }],
  main: {
    inputs: ({ curve }) => pointHandles(curve.points),
    draw({ reply }) {
      /** @type {Point[]} */
      const points = reply.points;
      const fins = [reply.normals, reply.binormals].flatMap((directions, k) => {
        const tips = points.map((point, i) => add(point, directions[i], FRAME_ARM));
        const style = { tone: k + 1, width: 1.25 };
        return [
          lines(
            points.map((point, i) => [point, tips[i]]),
            style,
          ),
          lines([tips], style),
        ];
      });
      return { layers: [...fins, lines([points], { width: 4 })] };
    },
  },
};

export const CURVE_QUERIES = [fit, intersect, closest, frames];
