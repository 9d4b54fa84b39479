// Solids that are swept, lofted or grown from others, and a solid's exact faces.

import { formatCount, formatNumber } from "../numbers.js";
import { guides, shaded } from "../view/layers.js";
import { traceFinely } from "./drawing.js";
import { curveHandles, pointHandle } from "./inputs.js";
import { ALONG_Y } from "./solids.js";
import { profilePanel } from "./surfaces.js";

/** @import { Drawing, Example, Job, Json, Tone } from "../types.js" */

const ROUTE = "csg/mesh";

/**
 * @param {Tone} tone
 * @returns {(job: Job) => Drawing}
 */
function drawIn(tone) {
  return ({ reply }) => ({
    layers: [shaded(reply.mesh, { tone })],
    facts: { "Mesh volume": formatNumber(reply.volume, 5) },
  });
}

/** @type {Example} */
const sweep = {
  id: "swept-solid",
  title: "Sweep",
  lesson:
    "A profile carried along a path, on frames that turn as little as they can. Drag either " +
    "one. Twist and scale grow evenly with the length of the path.",
  route: ROUTE,
  request: {
    solid: {
      type: "sweep",
      twist_degrees: 180,
      scale: 0.5,
      profile: { type: "polyline", closed: true, points: [[1, 0], [0, 1], [-1, 0], [0, -1]] },
      path: { type: "bezier", points: [[-4, -2, 0], [4, -3, 0], [4, 3, 2], [-1, 2, 6]] },
    },
    tolerance: 0.01,
  },
  controls: [
    { label: "Twist", pointer: "/request/solid/twist_degrees", range: [-360, 360, 15] },
    { label: "Scale at the end", pointer: "/request/solid/scale", range: [0, 1.5, 0.05] },
  ],
  main: { inputs: ({ solid }) => curveHandles([solid.path]), draw: drawIn(2) },
  aside: profilePanel("Profile", ({ solid }) => [solid.profile]),
};

/** @type {Example} */
const loft = {
  id: "lofted-solid",
  title: "Lofted solid",
  lesson:
    "A square that becomes a circle. Sections need not be alike, nor start at the same side: " +
    "they are aligned to twist least, and the ends are capped.",
  route: ROUTE,
  request: {
    solid: {
      type: "loft",
      degree: 2,
      sections: [
        {
          type: "polyline",
          closed: true,
          points: [[2, 2, 0], [-2, 2, 0], [-2, -2, 0], [2, -2, 0]],
        },
        { type: "arc", center: [0, 0, 3], radius: 1.1 },
        { type: "arc", center: [0.8, 0, 5.5], radius: 1.7 },
      ],
    },
    tolerance: 0.01,
  },
  controls: [
    { label: "Waist", pointer: "/request/solid/sections/1/radius", range: [0.5, 3, 0.1] },
    { label: "Degree", pointer: "/request/solid/degree", range: [1, 2, 1] },
  ],
  main: {
    inputs: ({ solid }) => curveHandles(solid.sections.slice(1)),
    async draw(job) {
      const { layers, facts } = drawIn(4)(job);
      const sections = await traceFinely(job.call, job.request.solid.sections);
      return { layers: [...layers, guides(sections, "ink")], facts };
    },
  },
};

/** @type {Example} */
const hull = {
  id: "hull",
  title: "Hull",
  lesson: "The least convex solid that holds its children. Drag them by their centres.",
  route: ROUTE,
  request: {
    solid: {
      type: "hull",
      children: [
        { type: "cylinder", radius: 2, height: 1, center: [-2.5, 0, 0.5] },
        { type: "box", size: 1.5, center: [3, -1, 0.75] },
        { type: "sphere", radius: 1, center: [0.5, 1, 3.5] },
      ],
    },
    tolerance: 0.005,
  },
  main: {
    inputs: ({ solid }) =>
      solid.children.map((/** @type {Json} */ { type, center }) =>
        pointHandle(center, `Centre of the ${type}`),
      ),
    draw: drawIn(1),
  },
};

/** @type {Example} */
const minkowski = {
  id: "minkowski",
  title: "Minkowski sum",
  lesson:
    "One solid placed at every point of another. A ball rounds each outer edge of this bracket " +
    "and leaves the inner one sharp. All children but one must be convex.",
  route: ROUTE,
  request: {
    solid: {
      type: "minkowski",
      children: [
        { type: "extrude", height: 1.5, profile: { type: "svg", d: "M0 0H6V1H1V5H0Z" } },
        { type: "sphere", radius: 0.5 },
      ],
    },
    tolerance: 0.01,
  },
  controls: [
    { label: "Radius", pointer: "/request/solid/children/1/radius", range: [0.1, 1, 0.05] },
  ],
  main: { draw: drawIn(3) },
};

/** @type {Example} */
const faces = {
  id: "faces",
  title: "Exact faces and STEP",
  lesson:
    "Not triangles but trimmed faces, each in its own colour here. Download STEP, and a CAD " +
    "system finds true planes, cones and cylinders, with each hole's diameter.",
  route: "csg/faces",
  request: {
    solid: {
      type: "difference",
      children: [
        { type: "box", size: [40, 30, 20] },
        { type: "cylinder", radius: 6, height: 30 },
        { type: "cone", radius: 3, radius_top: 12, height: 9, center: [0, 0, 7.5] },
        { type: "cylinder", radius: 4, height: 40, transform: ALONG_Y },
      ],
    },
  },
  controls: [{ label: "Bore", pointer: "/request/solid/children/1/radius", range: [2, 9, 0.5] }],
  main: {
    async draw({ reply: { faces, max_gap }, call }) {
      const [{ mesh }, { volume }] = await Promise.all([
        call("trims/tessellate", { faces }),
        call("trims/measure", { faces }),
      ]);
      return {
        layers: [shaded(mesh)],
        facts: {
          Faces: formatCount(faces.length),
          "Widest gap": formatNumber(max_gap),
          "Exact volume": formatNumber(volume, 7),
        },
      };
    },
  },
};

export const MODELLING = [sweep, loft, hull, minkowski, faces];
