// The user's own SVG as a region, to offset, stroke and extrude.

import { html, listing } from "../dom.js";
import { rounded } from "../numbers.js";
import { shaded } from "../view/layers.js";
import { drawRegion, JOIN } from "./regions.js";

/** @import { Artwork, Paint } from "../svg/artwork.js" */
/** @import { Example, Json, State } from "../types.js" */

/** @type {Artwork} */
const SAMPLE = {
  paints: [
    {
      rule: "evenodd",
      d:
        "M20 38C8 32 3 22 3 7C10 7 16 5 20 2C24 5 30 7 37 7C37 22 32 32 20 38Z" +
        "M11 20L18 27L30 15L27 12L18 21L14 17Z",
    },
  ],
  size: 36,
  unused: [],
};

/** @param {Paint} paint */
function regionOf({ d, matrix, rule, pen }) {
  const curve = { type: "svg", d };
  const region = pen ? { type: "stroke", ...pen, curve } : { type: "fill", rule, loops: [curve] };
  return { ...region, ...(matrix && { transform: { matrix } }) };
}

/**
 * White is the paper, so it erases what lies behind it, unless there is no other colour.
 * @param {Paint[]} paints
 * @returns {Json[]} Regions to unite.
 */
function asDrawn(paints) {
  const hasInk = paints.some(({ white }) => !white);
  /** @type {Json[]} */
  let children = [];
  for (const paint of paints) {
    const [first] = children;
    if (!paint.white || !hasInk) children.push(regionOf(paint));
    else if (children.length === 1 && first.type === "difference")
      first.children.push(regionOf(paint));
    else if (first)
      children = [{ type: "difference", children: [{ type: "union", children }, regionOf(paint)] }];
  }
  return children;
}

/**
 * @param {Paint[]} paints
 * @param {number} width In the units of the result, however each shape is scaled.
 */
function asStrokes(paints, width) {
  const shapes = new Map(paints.map((paint) => [`${paint.matrix} ${paint.d}`, paint]));
  return Array.from(shapes.values(), ({ d, matrix }) => {
    const curve = { type: "svg", d, ...(matrix && { transform: { matrix } }) };
    return { type: "stroke", width, cap: "round", join: "round", curve };
  });
}

/**
 * An SVG has y downward, so it is turned over to stand the right way up.
 * @param {Json} settings
 */
function uprightRegion({ artwork: { paints }, paint, width }) {
  const children = paint === "stroke" ? asStrokes(paints, width) : asDrawn(paints);
  return { type: "union", transform: { scale: [1, -1] }, children };
}

/** @param {State} state */
function repaint({ request, settings }) {
  if (request?.region instanceof Object) request.region.region = uprightRegion(settings);
}

/**
 * About a hundredth of the drawing, so that the sliders suit it at any scale.
 * @param {Pick<State, "settings">} state
 */
function unit({ settings }) {
  return rounded((Number(settings.artwork?.size) || 1) / 100, 1);
}

/**
 * @param {Artwork} artwork
 * @param {string} name
 */
export function artworkState(artwork, name) {
  const step = unit({ settings: { artwork } });
  const [width, height] = [4, 10].map((count) => rounded(count * step, 3));
  const settings = { artwork, name, paint: "as drawn", width, height };
  const region = { type: "offset", distance: 0, join: "round", region: uprightRegion(settings) };
  return { request: { region, y_down: false }, settings };
}

/** @param {State} state */
function extrusionOf({ request: { region, tolerance }, settings: { height } }) {
  return { solid: { type: "extrude", profile: region, height }, tolerance };
}

/** @param {Json} settings */
function describe({ name, artwork: { paints, unused, inMillimetres } }) {
  const hasWhite = new Set(paints.map((/** @type {Paint} */ { white }) => white)).size > 1;
  const remarks = [
    `Fills and strokes used: ${paints.length}.`,
    hasWhite ? "White erases, and other colours count alike." : "Colours count alike.",
    inMillimetres ? "Lengths are in millimetres." : "Lengths are in the drawing's own units.",
  ];
  return [
    html("h2", {}, name || "Drawing"),
    html("p", {}, remarks.join(" ")),
    ...listing("Not used", unused),
  ];
}

/** @type {Example} */
export const ARTWORK = {
  id: "artwork",
  title: "An SVG as a region",
  lesson:
    "Drop an SVG anywhere on the page, or paste path data. Offset it for a laser and save DXF, " +
    "or give it height and save STL. Its curves stay curves.",
  route: "regions/outline",
  ...artworkState(SAMPLE, ""),
  takes: "drawing",
  controls: [
    { label: "Offset", pointer: "/request/region/distance", range: [-5, 10, 0.25], unit },
    JOIN,
    {
      label: "Paint",
      pointer: "/settings/paint",
      options: ["as drawn", "stroke"],
      changed: repaint,
    },
    {
      label: "Stroke width",
      pointer: "/settings/width",
      range: [0.5, 15, 0.5],
      unit,
      changed(state) {
        state.settings.paint = "stroke";
        repaint(state);
      },
    },
    { label: "Height", pointer: "/settings/height", range: [1, 50, 1], unit },
  ],
  downloads: [{ format: "stl", route: "csg/mesh", request: extrusionOf }],
  main: {
    async draw(job) {
      const details = describe(job.settings);
      return { ...(await drawRegion(job)), details: () => details };
    },
  },
  aside: {
    title: "Extruded",
    async draw(job) {
      const { mesh } = await job.call("csg/mesh", extrusionOf(job));
      return { layers: [shaded(mesh, { tone: 1 })] };
    },
  },
};
