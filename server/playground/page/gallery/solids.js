// Solids, and the set operations that combine them.

import { formatCount, formatMeasure, formatNumber } from "../numbers.js";
import { dots, lines, shaded } from "../view/layers.js";
import { add } from "../view/vector.js";
import { runsOf } from "./drawing.js";
import { pointHandle } from "./inputs.js";
import { profilePanel } from "./surfaces.js";
import { BARREL } from "./trims.js";

/** @import { Drawing, Example, Job, Json, Mesh } from "../types.js" */

const ROUTE = "csg/mesh";
const ALONG_X = { rotate: { axis: [0, 1, 0], degrees: 90 } };
export const ALONG_Y = { rotate: { axis: [1, 0, 0], degrees: 90 } };

/**
 * The mesh with its edges, and the exact solid's volume beside the mesh's.
 * @param {Job} job
 * @param {Mesh} mesh
 * @returns {Promise<Drawing>}
 */
async function drawSolid(
  { request: { solid, tolerance }, reply, settings, call },
  mesh = reply.mesh,
) {
  const [{ edges }, { volume, error }] = await Promise.all([
    call("csg/edges", { solid, tolerance }),
    call("csg/volume", { solid, method: settings.method }),
  ]);
  return {
    layers: [shaded(mesh), lines(runsOf(edges), { tone: "ink", width: 1.5 })],
    facts: {
      Edges: formatCount(edges.length),
      "Mesh volume": formatNumber(reply.volume, 5),
      "True volume": formatMeasure(volume, error),
    },
  };
}

/**
 * @param {Json} solid
 * @returns {number}
 */
function countLeaves({ children }) {
  return (
    children
      ?.map(countLeaves)
      .reduce((/** @type {number} */ sum, /** @type {number} */ n) => sum + n, 0) ?? 1
  );
}

/**
 * One colour for the first child's faces, and one for those that the others cut.
 * @param {Job} job
 */
function drawMachined(job) {
  /** @type {Mesh} */
  const mesh = job.reply.mesh;
  const stock = countLeaves(job.request.solid.children?.[0] ?? {});
  const groups = mesh.groups.map((group) => ({
    ...group,
    primitive: Number((group.primitive ?? 0) >= stock),
  }));
  return drawSolid(job, { ...mesh, groups });
}

/** @type {Example} */
const part = {
  id: "part",
  title: "A machined part",
  lesson:
    "Stock (blue) less what the tools remove (orange), as one closed mesh with its edges. The " +
    "true volume comes from the exact shapes, so it stays put as the tolerance coarsens the " +
    "mesh.",
  route: ROUTE,
  request: {
    solid: {
      type: "difference",
      children: [
        {
          type: "union",
          children: [
            {
              type: "extrude",
              height: 0.8,
              profile: [
                {
                  type: "svg",
                  d: "M-3-4H3A1 1 0 0 1 4-3V3A1 1 0 0 1 3 4H-3A1 1 0 0 1-4 3V-3A1 1 0 0 1-3-4Z",
                },
              ],
            },
            { type: "cone", radius: 2.7, radius_top: 2.1, height: 0.6, center: [0, 0, 1.1] },
            { type: "cylinder", radius: 2.1, height: 5, center: [0, 0, 2.5] },
            {
              type: "cylinder",
              radius: 1.25,
              height: 6.4,
              transform: [ALONG_Y, { translate: [0, 0, 3] }],
            },
          ],
        },
        { type: "cylinder", radius: 1.4, height: 12 },
        { type: "cone", radius: 0.8, radius_top: 2, height: 1.2, center: [0, 0, 4.6] },
        {
          type: "cylinder",
          radius: 0.8,
          height: 8,
          transform: [ALONG_Y, { translate: [0, 0, 3] }],
        },
        ...[-3, 3].flatMap((x) =>
          [-3, 3].map((y) => ({ type: "cylinder", radius: 0.45, height: 2, center: [x, y, 0] })),
        ),
      ],
    },
    tolerance: 0.005,
  },
  settings: { method: "estimate" },
  controls: [
    { label: "Bore", pointer: "/request/solid/children/1/radius", range: [0.5, 2, 0.05] },
    { label: "Volume", pointer: "/settings/method", options: ["estimate", "certified"] },
  ],
  main: { draw: drawMachined },
};

/** @type {Example} */
const booleans = {
  id: "booleans",
  title: "Set operations",
  lesson:
    "Drag the sphere through the box. Each triangle knows which primitive it came from, and the " +
    "result is a closed manifold wherever the two touch.",
  route: ROUTE,
  request: {
    solid: {
      type: "difference",
      children: [
        { type: "box", size: 4 },
        { type: "sphere", radius: 2.5, center: [0.2, -0.2, 0.2] },
      ],
    },
    tolerance: 0.005,
  },
  controls: [
    {
      label: "Operation",
      pointer: "/request/solid/type",
      options: ["union", "intersection", "difference"],
    },
    { label: "Radius", pointer: "/request/solid/children/1/radius", range: [0.5, 3.5, 0.05] },
  ],
  main: {
    inputs: ({ solid }) => [pointHandle(solid.children[1].center, "Centre of the sphere")],
    draw: drawSolid,
  },
};

/** @type {Example} */
const primitives = {
  id: "primitives",
  title: "Primitives",
  lesson:
    "A box, a sphere, a cylinder, a cone and a torus; `segments` makes a cylinder a prism. Drag " +
    "one into another, and their union gains an edge where they meet.",
  route: ROUTE,
  request: {
    solid: {
      type: "union",
      children: [
        { type: "box", size: 2.4, center: [-4, 2, 1.2] },
        { type: "sphere", radius: 1.5, center: [0, 2, 1.5] },
        { type: "cylinder", radius: 1.2, height: 3, center: [4, 2, 1.5] },
        { type: "cone", radius: 1.4, height: 3, center: [-4, -2, 1.5] },
        { type: "torus", major_radius: 1.3, minor_radius: 0.5, center: [0, -2, 0.5] },
        { type: "cylinder", radius: 1.4, height: 1.2, segments: 6, center: [4, -2, 0.6] },
      ],
    },
    tolerance: 0.005,
  },
  main: {
    inputs: ({ solid }) =>
      solid.children.map((/** @type {Json} */ { type, center }) =>
        pointHandle(center, `Centre of the ${type}`),
      ),
    draw: drawSolid,
  },
};

/** @type {Example} */
const profiles = {
  id: "profiles",
  title: "Solids from profiles",
  lesson:
    "A pulley: the profile is turned about z, and an extruded pattern is punched through it. " +
    "Drag the profile's corners; x is the radius.",
  route: ROUTE,
  request: {
    solid: {
      type: "difference",
      children: [
        {
          type: "revolve",
          degrees: 300,
          profile: [
            {
              type: "polyline",
              closed: true,
              points: [
                [0.6, 0], [4, 0], [3.4, 0.8], [4, 1.6], [3, 1.6], [2.8, 0.6], [1.3, 0.6],
                [1.2, 2.2], [0.6, 2.2],
              ],
            },
          ],
        },
        {
          type: "extrude",
          height: 3,
          profile: [
            [2, 0], [1, 1.73], [-1, 1.73], [-2, 0], [-1, -1.73], [1, -1.73],
          ].map((center) => ({ type: "arc", center, radius: 0.5 })),
        },
      ],
      transform: { rotate: { degrees: -20 } },
    },
    tolerance: 0.005,
  },
  controls: [
    { label: "Degrees", pointer: "/request/solid/children/0/degrees", range: [30, 360, 5] },
  ],
  main: { draw: drawSolid },
  aside: profilePanel("Profile", ({ solid }) => solid.children[0].profile.flat()),
};

/** @type {Example} */
const imported = {
  id: "imported",
  title: "Meshes and shells",
  lesson:
    "Your own geometry joins in too. Here a `shell` of trimmed faces meets an octahedron given " +
    "as a `mesh`; either must be closed, and an open one is refused with the place of the gap.",
  route: ROUTE,
  request: {
    solid: {
      type: "difference",
      children: [
        { type: "shell", faces: BARREL },
        {
          type: "mesh",
          positions: [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
          indices: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 1, 0, 5, 2, 1, 5, 3, 2, 5, 0, 3, 5],
          transform: [{ scale: 2.8 }, { translate: [1.4, -1.4, 4.2] }],
        },
      ],
    },
    tolerance: 0.005,
  },
  controls: [
    {
      label: "Operation",
      pointer: "/request/solid/type",
      options: ["union", "intersection", "difference"],
    },
  ],
  main: {
    inputs: ({ solid }) => [
      pointHandle(solid.children[1].transform[1].translate, "Centre of the octahedron"),
    ],
    draw: drawSolid,
  },
};

/** @type {Example} */
const rays = {
  id: "rays",
  title: "Ray casting",
  lesson:
    "Rays meet the exact solid, not its mesh. Each crossing has its point and outward normal, " +
    "and says whether the ray enters (green) or leaves (pink). Drag a ray by its origin.",
  route: "csg/raycast",
  request: {
    solid: {
      type: "union",
      children: [
        { type: "torus", major_radius: 2.6, minor_radius: 0.9 },
        { type: "cylinder", radius: 0.5, height: 5.2, transform: ALONG_X },
      ],
    },
    rays: [-1.5, 0.1, 1.5].map((x) => ({ origin: [x, -5.5, 0.2], direction: [0, 11, 0] })),
  },
  main: {
    inputs: (request) =>
      request.rays.map((/** @type {Json} */ { origin }) => pointHandle(origin, "Origin of a ray")),
    async draw({ request, reply, call }) {
      const { mesh } = await call("csg/mesh", { solid: request.solid });
      const paths = request.rays.map((/** @type {Json} */ { origin, direction }) => [
        origin,
        add(origin, direction),
      ]);
      /** @type {Json[]} */
      const hits = reply.hits.flat();
      return {
        layers: [
          shaded(mesh, { tone: 0, opacity: 0.3 }),
          lines(paths, { tone: 1, width: 2 }),
          lines(
            hits.map(({ point, normal }) => [point, add(point, normal, 0.7)]),
            { tone: "ink", width: 1.5 },
          ),
          ...hits.map(({ point, entering }) => dots([point], entering ? 7 : 3, 5)),
        ],
        facts: { Crossings: formatCount(hits.length) },
      };
    },
  },
};

export const SOLIDS = [part, booleans, primitives, profiles, imported, rays];
