// Curves given by control points, or by a formula.

import { formatNumber } from "../numbers.js";
import { dots, guides, label, lines } from "../view/layers.js";
import {
  basisPanel,
  callEach,
  COMB_SCALE,
  curvatureComb,
  curveOf,
  plotBasis,
  runsOf,
} from "./drawing.js";
import { controlPolygon, curveHandles, knotHandles, weightRings } from "./inputs.js";

/** @import { Example, Job, Json, Point } from "../types.js" */

/**
 * The curve's own NURBS form, which spells out whatever the request leaves to defaults.
 * @param {Job} job
 */
async function asNurbs({ request, call }) {
  return (await call("curves/convert", { curve: request.curve, to: "nurbs" })).curve;
}

/** @type {Example} */
const nurbs = {
  id: "nurbs",
  title: "NURBS",
  lesson:
    "Drag a point. Drag the diamond on its disc to change its weight, which is how hard it " +
    "pulls. Slide the knots under the graph: where three meet, the curve gets a corner.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "nurbs",
      degree: 3,
      points: [[0, 0.5], [0.8, 4], [3.4, 4.6], [4, 0], [7, 0.2], [7.2, 4.2], [10, 3]],
      weights: [1, 1, 2.5, 1, 1, 1.5, 1],
      knots: [0, 0, 0, 0, 0.25, 0.5, 0.75, 1, 1, 1, 1],
    },
    tolerance: 0.002,
  },
  main: {
    inputs: ({ curve }) => [...weightRings(curve), ...controlPolygon(curve)],
    async draw(job) {
      const { curve } = job.request;
      /** @type {{length: number, joints: {t: number}[]}} */
      const { length, joints } = await job.call("curves/measure", { curve });
      const { points } = await job.call("curves/evaluate", { curve, t: joints.map(({ t }) => t) });
      return { layers: [curveOf(job), dots(points)], facts: { Length: formatNumber(length, 6) } };
    },
  },
  aside: {
    ...basisPanel("Basis functions and knots", async (job) => {
      const { degree, knots } = await asNurbs(job);
      return { type: "bspline", degree, knots };
    }),
    inputs: ({ curve }) => knotHandles(curve),
  },
};

/** @type {Example} */
const bezier = {
  id: "bezier",
  title: "Bézier and de Casteljau",
  lesson:
    "Go a share t along each side of the polygon and join the marks; then do the same to the new " +
    "polygon. The last point left is on the curve, and the last line is its tangent. " +
    "`curves/evaluate` gives every round as its `construction`.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "bezier",
      points: [[0, 0], [0.6, 4], [5, 5.2], [9.6, 3.8], [8, 0]],
    },
    tolerance: 0.002,
  },
  settings: { t: 0.42 },
  controls: [{ label: "Parameter t", pointer: "/settings/t", range: [0, 1, 0.01] }],
  main: {
    inputs: ({ curve }) => controlPolygon(curve),
    async draw(job) {
      const asked = { curve: job.request.curve, t: job.settings.t, construction: true };
      /** @type {Point[][]} */
      const rounds = (await job.call("curves/evaluate", asked)).construction[0].slice(1);
      const last = rounds.pop() ?? [];
      const scaffold = rounds.flatMap((points, i) => [
        lines([points], { tone: i + 1, width: 1.5 }),
        dots(points, i + 1, 3.5),
      ]);
      return {
        layers: [curveOf(job), ...scaffold, dots(last, "ink", 6)],
        facts: { "Point at t": last[0].map((x) => formatNumber(x)).join(", ") },
      };
    },
  },
  aside: {
    title: "Bernstein polynomials: each point's share at t",
    projection: "graph",
    async draw({ request, settings: { t }, call }) {
      const basis = { type: "bernstein", degree: request.curve.points.length - 1 };
      const [all, here] = await callEach(call, "basis/evaluate", [basis, { ...basis, t }]);
      /** @type {number[]} */
      const shares = here.values[0];
      const marks = shares.map((share, k) => dots([[t, share]], k));
      return {
        layers: [
          guides([
            [
              [t, 0],
              [t, 1],
            ],
          ]),
          ...plotBasis(all),
          ...marks,
        ],
      };
    },
  },
};

/** @type {Example} */
const bspline = {
  id: "bspline",
  title: "Closed B-spline",
  lesson:
    "A control point moves only the spans near it. The comb's teeth are as long as the " +
    "curvature: at degree 2 their outline jumps at each knot, at 3 it has corners, and from 4 it " +
    "is smooth.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "bspline",
      degree: 3,
      closed: true,
      points: [[0, 1], [0.6, 5], [4.4, 4], [8.6, 5.6], [10, 1.6], [7, -0.6], [3.6, -0.4]],
    },
    tolerance: 0.002,
  },
  settings: { comb: 1.5 },
  controls: [{ label: "Degree", pointer: "/request/curve/degree", range: [1, 6, 1] }, COMB_SCALE],
  main: {
    inputs: ({ curve }) => curveHandles([curve]),
    async draw(job) {
      const { area } = await job.call("curves/measure", { curve: job.request.curve });
      return {
        layers: [...(await curvatureComb(job)), { ...curveOf(job), filled: true }],
        facts: { "Signed area": formatNumber(area, 6) },
      };
    },
  },
};

/** @param {Json} joint */
function describeJoint({ parametric, geometric }) {
  return geometric < 0 ? "gap" : `G${geometric} · C${parametric}`;
}

/** @type {Example} */
const composite = {
  id: "composite",
  title: "Continuity at joints",
  lesson:
    "G0 is a corner, G1 a shared tangent and G2 a shared curvature too; C asks as well that the " +
    "derivatives match in size. The comb steps at a G1 joint. Drag a point to spoil one.",
  route: "curves/tessellate",
  request: {
    curve: {
      type: "composite",
      curves: [
        {
          type: "polyline",
          points: [[-1, 3], [0, 0], [2, 0]],
        },
        {
          type: "bezier",
          points: [[2, 0], [3.5, 0], [4, 1], [4, 2]],
        },
        {
          type: "bezier",
          points: [[4, 2], [4, 3], [5, 4], [6.5, 4]],
        },
        {
          type: "bezier",
          points: [[6.5, 4], [8, 4], [10, 3], [10, 0]],
        },
      ],
    },
    tolerance: 0.002,
  },
  settings: { comb: 1.2 },
  controls: [COMB_SCALE],
  main: {
    inputs: ({ curve }) => curveHandles(curve.curves),
    async draw(job) {
      const { curve } = job.request;
      /** @type {{joints: Json[]}} */
      const { joints } = await job.call("curves/measure", { curve });
      const { points } = await job.call("curves/evaluate", { curve, t: joints.map(({ t }) => t) });
      const labels = joints.map((joint, i) => label(points[i], describeJoint(joint)));
      return { layers: [...(await curvatureComb(job)), curveOf(job), ...labels] };
    },
  },
};

/** @type {Example} */
const arc = {
  id: "arc",
  title: "Arcs are exact",
  lesson:
    "No polynomial traces a circle or an ellipse, but a ratio of two does. Here is the arc's " +
    "NURBS form: quadratic pieces of at most 90°, each with a middle weight that is the cosine " +
    "of half its angle.",
  route: "curves/tessellate",
  request: {
    curve: { type: "arc", center: [0, 0], radii: [4, 2.5], start_degrees: 0, end_degrees: 300 },
    tolerance: 0.002,
  },
  controls: [
    { label: "End angle", pointer: "/request/curve/end_degrees", range: [5, 360, 5] },
    { label: "Radius along x", pointer: "/request/curve/radii/0", range: [0.5, 4, 0.1] },
  ],
  main: {
    frame: [[-4.5, -3.3], [4.5, 3.3]],
    async draw(job) {
      /** @type {{points: Point[], weights: number[]}} */
      const { points, weights } = await asNurbs(job);
      const labels = weights.map((weight, i) => label(points[i], formatNumber(weight), 1));
      return { layers: [guides([points]), curveOf(job), dots(points, 1), ...labels] };
    },
  },
};

/** @type {Example} */
const path = {
  id: "svg",
  title: "SVG path, by arc length",
  lesson:
    "Any SVG path is a curve. Equal steps of the parameter bunch up where it moves slowly; " +
    "`arclength` spaces points evenly, as an animation or a cutting tool needs.",
  route: "curves/evaluate",
  request: {
    curve: {
      type: "svg",
      d: "M5 9 C3 7 0 5.5 0 2.8 A2.6 2.6 0 0 1 5 1.8 A2.6 2.6 0 0 1 10 2.8 C10 5.5 7 7 5 9 Z",
      transform: {
        matrix: [[1, 0, 0], [0, -1, 9]],
      },
    },
    count: 61,
    spacing: "arclength",
  },
  controls: [
    { label: "Spacing", pointer: "/request/spacing", options: ["parameter", "arclength"] },
    { label: "Count", pointer: "/request/count", range: [2, 200, 1] },
  ],
  main: {
    async draw({ request: { curve }, reply, call }) {
      const { polylines } = await call("curves/tessellate", { curve, tolerance: 0.002 });
      const { length } = await call("curves/measure", { curve });
      return {
        layers: [lines(runsOf(polylines), { tone: 3, width: 2, filled: true }), dots(reply.points)],
        facts: { Length: formatNumber(length, 10) },
      };
    },
  },
};

export const CONTROLLED_CURVES = [nurbs, bezier, bspline, composite, arc, path];
