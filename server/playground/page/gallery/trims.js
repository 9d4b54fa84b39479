// Faces: surfaces with parts cut away.

import { formatCount, formatNumber } from "../numbers.js";
import { guides, lines, shaded } from "../view/layers.js";
import { unflatten } from "../view/vector.js";
import { callEach, runsOf, traceFinely } from "./drawing.js";
import { curveHandles, pointHandle } from "./inputs.js";
import { heightNet } from "./surfaces.js";

/** @import { Example, Json, Mesh } from "../types.js" */

const UNIT_SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]];
const PIECE_TOLERANCE = 0.005;

const HILL = {
  type: "bezier",
  points: heightNet(2.5, [[0, 1, 1, 0], [1, 4, 3, 0.5], [0.5, 2, 3, 1], [0, -0.5, 1, 0.5]]),
};

/** @param {Json} face */
function trimCurves({ loops, holes }) {
  return [loops ?? [], holes ?? []].flat(2);
}

/**
 * The same triangles, laid out in the surface's parameters.
 * @param {Mesh} mesh
 */
function flatten({ uvs = [], indices, groups }) {
  return { positions: unflatten(uvs, 2).flatMap((uv) => [...uv, 0]), indices, groups };
}

/** @type {Example} */
const trimmed = {
  id: "trimmed-face",
  title: "Trimmed face",
  lesson:
    "A trim is a loop in the surface's parameters. Drag the outline and the holes in the square, " +
    "and the face follows; holes may overlap each other or the outline.",
  route: "trims/tessellate",
  request: {
    faces: [
      {
        loops: [
          {
            type: "bspline",
            closed: true,
            points: [
              [0.02, 0.02], [0.5, 0.1], [0.98, 0.02], [0.98, 0.98], [0.5, 0.9], [0.02, 0.98],
            ],
          },
        ],
        holes: [
          { type: "arc", center: [0.33, 0.52], radius: 0.13 },
          {
            type: "polyline",
            closed: true,
            points: [[0.58, 0.3], [0.8, 0.42], [0.62, 0.7]],
          },
        ],
        surface: HILL,
      },
    ],
    tolerance: 0.01,
  },
  main: {
    async draw({ request: { faces }, reply, call }) {
      const { area } = await call("trims/measure", { faces });
      return { layers: [shaded(reply.mesh)], facts: { "Exact area": formatNumber(area, 8) } };
    },
  },
  aside: {
    title: "Parameter space",
    projection: "plane",
    inputs: ({ faces }) => [guides([UNIT_SQUARE]), ...curveHandles(trimCurves(faces[0]))],
    async draw({ request, reply, call }) {
      const outlines = await traceFinely(call, trimCurves(request.faces[0]));
      const triangles = shaded(flatten(reply.mesh), { opacity: 0.55, wired: true });
      return { layers: [triangles, lines(outlines, { tone: 1, width: 2 })] };
    },
  },
};

/**
 * A flat disc, trimmed from a square.
 * @param {number} z
 * @param {number} radius
 */
export function disc(z, radius) {
  return {
    surface: {
      type: "bezier",
      points: heightNet(2 * radius, [
        [z, z],
        [z, z],
      ]),
    },
    loops: [{ type: "arc", center: [0.5, 0.5], radius: 0.5 }],
  };
}

export const BARREL = [
  { ...disc(0, 2), reversed: true },
  disc(5, 2),
  {
    surface: {
      type: "revolve",
      curve: {
        type: "bezier",
        points: [[2, 0, 5], [3.4, 0, 2.5], [2, 0, 0]],
      },
    },
  },
];

/** @type {Example} */
const stitched = {
  id: "stitching",
  title: "Watertight stitching",
  lesson:
    "Three faces that know nothing of each other. Boundaries that lie together are meshed once, " +
    "so there is no crack at any tolerance. Shrink the lid and the gap is reported.",
  route: "trims/tessellate",
  request: { faces: BARREL, tolerance: 0.02 },
  controls: [
    {
      label: "Radius of the lid",
      pointer: "/request/faces/1/loops/0/radius",
      range: [0.3, 0.5, 0.01],
    },
  ],
  main: {
    async draw({ request: { faces }, reply, call }) {
      const { volume } = await call("trims/measure", { faces });
      return {
        layers: [shaded(reply.mesh, { wired: true })],
        facts: {
          Watertight: reply.watertight ? "yes" : "no",
          "Open edges": formatCount(reply.open_edges),
          "Exact volume": formatNumber(volume, 8),
        },
      };
    },
  },
};

/**
 * Moves each piece up or down, away from the middle one.
 * @param {Mesh[]} meshes
 * @param {number} distance
 */
function pullApart(meshes, distance) {
  const height = (/** @type {Mesh} */ { positions }) =>
    positions.reduce((sum, x, i) => (i % 3 === 2 ? sum + x : sum), 0) / positions.length;
  return meshes
    .toSorted((a, b) => height(a) - height(b))
    .map((mesh, rank) => {
      const rise = (2 * rank - (meshes.length - 1)) * distance;
      return { ...mesh, positions: mesh.positions.map((x, i) => (i % 3 === 2 ? x + rise : x)) };
    });
}

/** @type {Example} */
const cut = {
  id: "cut",
  title: "Intersect and cut",
  lesson:
    "Each surface is cut along the curve where they meet, and comes back as trimmed faces that " +
    "share that edge. Drag the pipe by its foot, or pull the pieces apart.",
  route: "trims/cut",
  request: {
    a: {
      surface: {
        type: "extrude",
        direction: [0.8, 0.4, 4.6],
        curve: { type: "arc", center: [-0.2, -0.4, -0.6], radius: 1.5 },
      },
    },
    b: { surface: HILL },
    tolerance: 0.001,
  },
  settings: { apart: 1.2 },
  controls: [{ label: "Pull apart", pointer: "/settings/apart", range: [0, 2, 0.05] }],
  main: {
    inputs: ({ a }) => [pointHandle(a.surface.curve.center, "Foot of the pipe")],
    async draw({ request: { a, b, tolerance }, reply, settings, call }) {
      const bodies = [...reply.a, ...reply.b].map((face) => ({
        faces: [face],
        tolerance: PIECE_TOLERANCE,
      }));
      const meshes = (await callEach(call, "trims/tessellate", bodies)).map(({ mesh }) => mesh);
      const pipe = pullApart(meshes.splice(0, reply.a.length), settings.apart);
      const { branches } = await call("surfaces/intersect", {
        a: a.surface,
        b: b.surface,
        tolerance,
      });
      return {
        layers: [
          ...meshes.map((mesh, i) => shaded(mesh, { tone: 2 * i })),
          ...pipe.map((mesh, i) => shaded(mesh, { tone: 2 * i + 1 })),
          lines(runsOf(branches), { tone: "ink", width: 2.5 }),
        ],
        facts: { Pieces: `${reply.a.length} + ${reply.b.length}`, Gap: formatNumber(reply.gap) },
      };
    },
  },
};

export const TRIMS = [trimmed, stitched, cut];
