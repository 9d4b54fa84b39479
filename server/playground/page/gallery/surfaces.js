// One example for each type of surface.

import { formatNumber } from "../numbers.js";
import { guides, lines, shaded } from "../view/layers.js";
import { unflatten } from "../view/vector.js";
import { drawMesh, traceFinely } from "./drawing.js";
import { controlNet, curveHandles, pointHandles, tangentHandles } from "./inputs.js";

/** @import { Example, Json, Panel, Point, Tone } from "../types.js" */

const ROUTE = "surfaces/tessellate";
const FULL_CURVATURE = 0.05; // the Gaussian curvature that gets three quarters of the full colour

/**
 * A net over a square grid about the origin.
 * @param {number} step
 * @param {number[][]} heights
 */
export function heightNet(step, heights) {
  const place = (/** @type {number} */ i, /** @type {number} */ count) =>
    (i - (count - 1) / 2) * step;
  return heights.map((row, i) =>
    row.map((z, j) => [place(i, heights.length), place(j, row.length), z]),
  );
}

/**
 * The mesh, with the curves that define it laid over it and ready to drag.
 * @param {(surface: Json) => Json[]} curvesOf
 * @param {Tone} tone
 * @returns {Panel}
 */
function skeletonPanel(curvesOf, tone) {
  return {
    inputs: ({ surface }) => curveHandles(curvesOf(surface)),
    async draw({ request, reply, call }) {
      const runs = await traceFinely(call, curvesOf(request.surface));
      return { layers: [shaded(reply.mesh, { tone }), lines(runs, { tone: 1, width: 3.5 })] };
    },
  };
}

/**
 * Flat curves, ready to drag, that a shape in space is made from.
 * @param {string} title
 * @param {(request: Json) => Json[]} curvesOf
 * @returns {Panel}
 */
export function profilePanel(title, curvesOf) {
  return {
    title,
    inputs: (request) => curveHandles(curvesOf(request)),
    draw: async ({ request, call }) => ({
      layers: [lines(await traceFinely(call, curvesOf(request)), { tone: 1 })],
    }),
  };
}

/** @type {Example} */
const bezier = {
  id: "bezier-patch",
  title: "Bézier patch",
  lesson:
    "Sixteen points make a bicubic patch. Turn on the wireframe and move the tolerance: " +
    "triangles go where the surface bends, and no point of the mesh strays farther than the " +
    "error bound.",
  route: ROUTE,
  request: {
    surface: {
      type: "bezier",
      points: heightNet(2, [[0, 1.5, 1.5, 0], [1, 4, 3, 0.5], [0.5, 1, -1, 1], [0, -0.5, 0.5, 2]]),
    },
    tolerance: 0.01,
  },
  main: {
    inputs: ({ surface }) => controlNet(surface.points),
    async draw({ request: { surface }, reply, call }) {
      const { area } = await call("surfaces/measure", { surface });
      return { layers: [shaded(reply.mesh)], facts: { Area: formatNumber(area, 8) } };
    },
  },
};

/** @type {Example} */
const nurbs = {
  id: "nurbs-surface",
  title: "NURBS and curvature",
  lesson:
    "Colour shows Gaussian curvature, evaluated at the mesh's own `uvs`: red where the surface " +
    "is a dome or a bowl, and blue where it is a saddle.",
  route: ROUTE,
  request: {
    surface: {
      type: "nurbs",
      degree_u: 3,
      degree_v: 3,
      points: heightNet(2, [
        [0, 0.5, 0, 0.5, 1], [0.5, 4, 0, 1, 0.5], [0, 0, -1, 4.5, 0], [0, 2, 0, 0, 0.5],
        [0, 0, 0.5, 0, 0],
      ]),
    },
    tolerance: 0.005,
  },
  main: {
    inputs: ({ surface }) => controlNet(surface.points),
    async draw({ request: { surface }, reply: { mesh }, call }) {
      /** @type {{gaussian: number[]}} */
      const { gaussian } = await call("surfaces/evaluate", {
        surface,
        uv: unflatten(mesh.uvs, 2),
        curvature: true,
        precision: 4,
      });
      return {
        layers: [shaded(mesh, { values: gaussian.map((k) => Math.tanh(k / FULL_CURVATURE)) })],
      };
    },
  },
};

/** @type {Example} */
const hermite = {
  id: "hermite-patch",
  title: "Hermite patch",
  lesson:
    "Each corner has a position, a tangent along u (orange), one along v (pink), and a twist. " +
    "The twist shapes the inside and leaves all four edges where they are.",
  route: ROUTE,
  request: {
    surface: {
      type: "hermite",
      points: heightNet(6, [[0, 0], [0, 0]]),
      du: [[[6, 0, 6], [6, 0, 5]], [[6, 0, -6], [6, 0, -5]]],
      dv: [[[0, 6, 4], [0, 6, -4]], [[0, 6, 4], [0, 6, -4]]],
      twists: [[[0, 0, 0], [0, 0, 0]], [[0, 0, 0], [0, 0, 0]]],
    },
    tolerance: 0.01,
  },
  controls: [
    {
      label: "Twist at the near corner",
      pointer: "/request/surface/twists/1/0/2",
      range: [-120, 120, 5],
    },
  ],
  main: {
    inputs: ({ surface: { points, du, dv } }) => [
      ...tangentHandles(points.flat(), du.flat(), 1),
      ...tangentHandles(points.flat(), dv.flat(), 3),
      ...pointHandles(points.flat()),
    ],
    draw: ({ reply }) => ({ layers: [shaded(reply.mesh, { tone: 2 })] }),
  },
};

/** @type {Example} */
const triangle = {
  id: "triangle",
  title: "Bézier triangle",
  lesson:
    "Ten points make a cubic patch with three sides, over the parameters with u + v ≤ 1. It " +
    "fills a three-cornered gap without pinching one side of a square to a point.",
  route: ROUTE,
  request: {
    surface: {
      type: "triangle",
      points: [
        [[-3, -3, 0], [-3.4, -1, 2], [-2.6, 1.6, 2], [-1, 4, 0]],
        [[-1, -3.4, 2], [0, 0, 5], [1.4, 3, 2]],
        [[1.6, -2.6, 2], [3, 1.4, 2]],
        [[4, -1, 0]],
      ],
    },
    tolerance: 0.01,
  },
  main: {
    inputs({ surface }) {
      /** @type {Point[][]} */
      const rows = surface.points;
      const diagonals = rows.map((_, k) => rows.slice(0, k + 1).map((row, i) => row[k - i]));
      return [guides(diagonals, "ink"), ...controlNet(rows)];
    },
    draw: ({ reply }) => ({ layers: [shaded(reply.mesh, { tone: 4 })] }),
  },
};

/** @type {Example} */
const coons = {
  id: "coons",
  title: "Coons patch",
  lesson:
    "Four curves of any type, and the surface between them: rule from bottom to top, add the " +
    "ruling from left to right, and subtract what the corners gave twice.",
  route: ROUTE,
  request: {
    surface: {
      type: "coons",
      blend: "linear",
      bottom: {
        type: "bezier",
        points: [[-3, -3, 0], [-1, -3, 3], [1, -3, -1.5], [3, -3, 0.5]],
      },
      top: {
        type: "bezier",
        points: [[-3, 3, 1], [0, 3, 4.5], [3, 3, 0.5]],
      },
      left: {
        type: "natural",
        points: [[-3, -3, 0], [-3.4, -1, 1.4], [-3, 1, 0.6], [-3, 3, 1]],
      },
      right: {
        type: "bezier",
        points: [[3, -3, 0.5], [4.5, 0, -1.5], [3, 3, 0.5]],
      },
    },
    tolerance: 0.01,
  },
  controls: [{ label: "Blend", pointer: "/request/surface/blend", options: ["linear", "hermite"] }],
  main: skeletonPanel(({ bottom, top, left, right }) => [bottom, top, left, right], 0),
};

const CROSSINGS = heightNet(2.5, [[0, 1.2, 0], [0.6, 2.6, 1], [0.2, 1, 0.4], [0, 1.8, 0.6]]);
const naturalThrough = (/** @type {Point[]} */ points) => ({ type: "natural", points });

/** @type {Example} */
const network = {
  id: "network",
  title: "Curve network",
  lesson:
    "Two families of curves that cross, like a hull's frames and planks. The surface passes " +
    "through the whole of every curve, not only through the crossings.",
  route: ROUTE,
  request: {
    surface: {
      type: "network",
      u_curves: CROSSINGS[0].map((_, j) => naturalThrough(CROSSINGS.map((row) => row[j]))),
      v_curves: CROSSINGS.map(naturalThrough),
    },
    tolerance: 0.01,
  },
  main: skeletonPanel(({ u_curves, v_curves }) => [...u_curves, ...v_curves], 2),
};

/** @type {Example} */
const loft = {
  id: "loft",
  title: "Loft",
  lesson:
    "A skin through a stack of sections. Drag a section by its centre. Degree 1 joins them with " +
    "straight lines.",
  route: ROUTE,
  request: {
    surface: {
      type: "loft",
      degree: 3,
      curves: [
        { type: "arc", center: [0, 0, 0], radii: [2.4, 2.4] },
        { type: "arc", center: [0.4, 0, 2], radii: [1, 1.4] },
        { type: "arc", center: [-0.4, 0, 4], radii: [1.6, 1] },
        { type: "arc", center: [0.4, 0, 6], radii: [2.6, 1.8] },
      ],
    },
    tolerance: 0.01,
  },
  controls: [{ label: "Degree", pointer: "/request/surface/degree", range: [1, 3, 1] }],
  main: skeletonPanel(({ curves }) => curves, 4),
};

/** @type {Example} */
const extrude = {
  id: "extrude",
  title: "Extrusion",
  lesson:
    "A curve slid along a vector. The wireframe shows that the mesher knows where a surface is " +
    "straight: each triangle runs the full height.",
  route: ROUTE,
  request: {
    surface: {
      type: "extrude",
      direction: [0, 0, 4],
      curve: {
        type: "bspline",
        points: [[-4, -1], [-3, 3], [-1, -3], [1, 3], [4, 1], [3, -3], [1, -2]],
      },
    },
    tolerance: 0.01,
  },
  controls: [{ label: "Lean", pointer: "/request/surface/direction/0", range: [-3, 3, 0.1] }],
  main: { draw: drawMesh },
  aside: profilePanel("Curve", ({ surface }) => [surface.curve]),
};

/** @type {Example} */
const revolve = {
  id: "revolve",
  title: "Revolution",
  lesson:
    "A profile turned about an axis, on exact circles. Drag the profile. It is drawn about the y " +
    "axis, and a `transform` stands the result upright.",
  route: ROUTE,
  request: {
    surface: {
      type: "revolve",
      axis: [0, 1, 0],
      degrees: 360,
      curve: {
        type: "bspline",
        points: [[0, 0], [1.4, 0], [1.6, 0.4], [3.2, 2.6], [1.4, 4.4], [0.2, 5.4], [1.6, 6.6]],
      },
      transform: { rotate: { axis: [1, 0, 0], degrees: 90 } },
    },
    tolerance: 0.01,
  },
  controls: [{ label: "Degrees", pointer: "/request/surface/degrees", range: [10, 360, 5] }],
  main: { draw: ({ reply }) => ({ layers: [shaded(reply.mesh, { tone: 2 })] }) },
  aside: profilePanel("Profile", ({ surface }) => [surface.curve]),
};

/** @type {Example} */
const sweep = {
  id: "sweep",
  title: "Swept surface",
  lesson:
    "A flat curve carried along a path. It turns about the path only as far as `twist_degrees` " +
    "asks, so this trough stays upright through the bends.",
  route: ROUTE,
  request: {
    surface: {
      type: "sweep",
      twist_degrees: 0,
      tolerance: 0.001,
      curve: { type: "bezier", points: [[-0.8, 0.6], [0, -0.8], [0.8, 0.6]] },
      path: { type: "bezier", points: [[-5, -2, 3], [5, -5, 2], [-3, 5, 1], [5, 3, 0]] },
    },
    tolerance: 0.01,
  },
  controls: [{ label: "Twist", pointer: "/request/surface/twist_degrees", range: [-360, 360, 15] }],
  main: skeletonPanel(({ path }) => [path], 6),
  aside: profilePanel("Curve", ({ surface }) => [surface.curve]),
};

export const SURFACES = [
  bezier, nurbs, hermite, triangle, coons, network, loft, extrude, revolve, sweep,
];
