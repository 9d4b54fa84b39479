// Areas of the plane.

import { formatCount, formatNumber } from "../numbers.js";
import { guides, lines } from "../view/layers.js";
import { add } from "../view/vector.js";
import { traceCurves, traceFinely } from "./drawing.js";
import { curveHandles } from "./inputs.js";

/** @import { Call, Control, Drawing, Example, Job, Json } from "../types.js" */

const ROUTE = "regions/outline";
const TRACE_SHARE = 2e-4; // of the diagonal: well under a pixel, until the view is zoomed in

/**
 * @param {Call} call
 * @param {Json} outline A reply of regions/outline.
 */
export async function traceOutline(call, { d, bounds }) {
  if (!bounds) return [];
  const tolerance = TRACE_SHARE * Math.hypot(...add(bounds.max, bounds.min, -1));
  return traceCurves(call, [{ type: "svg", d }], tolerance);
}

/**
 * @param {Job} job
 * @returns {Promise<Drawing>}
 */
export async function drawRegion({ reply, call }) {
  return {
    layers: [lines(await traceOutline(call, reply), { width: 2.5, filled: true })],
    facts: {
      Loops: formatCount(reply.loops.length),
      Area: formatNumber(reply.area, 6),
      Perimeter: formatNumber(reply.perimeter, 6),
    },
  };
}

/**
 * The region, with the curves that it is made from over it and ready to drag.
 * @param {(region: Json) => Json[]} curvesOf
 * @returns {Example["main"]}
 */
function regionPanel(curvesOf) {
  return {
    inputs: ({ region }) => curveHandles(curvesOf(region)),
    async draw(job) {
      const { layers, facts } = await drawRegion(job);
      const sources = await traceFinely(job.call, curvesOf(job.request.region));
      return { layers: [...layers, guides(sources, 1)], facts };
    },
  };
}

/** @type {Control} */
export const JOIN = {
  label: "Join",
  pointer: "/request/region/join",
  options: ["round", "miter", "bevel"],
};

/** @type {Example} */
const booleans = {
  id: "region-booleans",
  title: "Combining regions",
  lesson:
    "Drag the disc through the spline. The outline is made of exact parts of the two curves, so " +
    "the circle is still an `arc` in the reply.",
  route: ROUTE,
  request: {
    region: {
      type: "difference",
      children: [
        { type: "bspline", closed: true, points: [[0, 0], [7, -1], [8, 5], [3.5, 3.5], [0, 6]] },
        { type: "arc", center: [6, 2.6], radius: 1.8 },
      ],
    },
  },
  controls: [
    {
      label: "Operation",
      pointer: "/request/region/type",
      options: ["union", "intersection", "difference", "xor", "hull"],
    },
  ],
  main: regionPanel(({ children }) => children),
};

/** @type {Example} */
const offset = {
  id: "offset",
  title: "Offset",
  lesson:
    "All that lies within a distance of the shape, or with a negative one, all that deep inside " +
    "it. Go inward until the neck parts and there are two loops.",
  route: ROUTE,
  request: {
    region: {
      type: "offset",
      distance: 0.5,
      join: "round",
      region: {
        type: "polyline",
        closed: true,
        points: [[0, 0], [3.5, 0], [5, 1.6], [7, 0], [10, 2], [7.5, 5], [5, 2.8], [1, 5]],
      },
    },
  },
  controls: [
    { label: "Distance", pointer: "/request/region/distance", range: [-1.2, 1.2, 0.05] },
    JOIN,
  ],
  main: { ...regionPanel(({ region }) => [region]), frame: [[-1, -1], [11, 6]] },
};

/** @type {Example} */
const stroke = {
  id: "stroke",
  title: "Stroke",
  lesson:
    "What a pen of some width covers, with SVG's caps and joins. Where the curve crosses itself " +
    "there is still one clean outline; `arcs` gives it as the lines and arcs of a cutting machine.",
  route: ROUTE,
  request: {
    region: {
      type: "stroke",
      width: 0.8,
      cap: "round",
      join: "miter",
      curve: {
        type: "composite",
        curves: [
          { type: "polyline", points: [[-1, 0], [0, 4], [2, 0]] },
          { type: "bezier", points: [[2, 0], [12, 5], [2, 5.5], [9, 0]] },
        ],
      },
    },
    arcs: false,
  },
  controls: [
    { label: "Width", pointer: "/request/region/width", range: [0.1, 2, 0.05] },
    { label: "Cap", pointer: "/request/region/cap", options: ["butt", "round", "square"] },
    JOIN,
    { label: "Only lines and arcs", pointer: "/request/arcs" },
  ],
  main: regionPanel(({ curve }) => curve.curves),
};

export const REGIONS = [booleans, offset, stroke];
