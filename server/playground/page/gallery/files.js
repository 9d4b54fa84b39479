// The user's own STEP, STL or OBJ file.

import { html, listing } from "../dom.js";
import { formatBytes, formatCount, formatNumber, rounded } from "../numbers.js";
import { Problem } from "../service/client.js";
import { PartTree } from "../ui/part-tree.js";
import { model } from "../view/layers.js";
import { add } from "../view/vector.js";
import { drawMesh } from "./drawing.js";
import { pointHandle } from "./inputs.js";

/** @import { Drawing, Example, Job, Json, Marks } from "../types.js" */

/** @type {WeakMap<File, {marks?: Marks, measures?: Json}>} What outlasts a change of tolerance. */
const kept = new WeakMap();

/** @param {File | undefined} file */
function keptFor(file) {
  const entry = (file && kept.get(file)) ?? {};
  if (file) kept.set(file, entry);
  return entry;
}

/**
 * @param {number | null} value
 * @param {string | null} units
 * @param {string} power
 */
function formatQuantity(value, units, power) {
  return formatNumber(value, 6) + (units && value !== null ? ` ${units}${power}` : "");
}

/** @param {Json} reply */
function meshFacts({ parts, instances, bounds, units, watertight }) {
  const corners = instances.map((/** @type {Json} */ { part }) => parts[part].mesh.indices.length);
  const size = bounds ? add(bounds.max, bounds.min, -1).map((x) => formatNumber(x, 4)) : ["none"];
  return {
    Triangles: formatCount(corners.reduce((sum = 0, count = 0) => sum + count, 0) / 3),
    Size: `${size.join(" × ")} ${units ?? ""}`.trim(),
    Watertight: watertight ? "yes" : "no",
    Volume: "…",
    Area: "…",
  };
}

/**
 * @param {Job} job
 * @returns {Promise<Record<string, string>>}
 */
async function measureFacts({ request: { data, upload, units, partial }, reply, file, call }) {
  const entry = keptFor(file);
  try {
    if (entry.measures?.units !== reply.units)
      entry.measures = await call("files/measure", { data, upload, units, partial });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { Volume: "unknown", Area: `unknown (${error.code})` };
  }
  return {
    Volume: formatQuantity(entry.measures.volume, reply.units, "³"),
    Area: formatQuantity(entry.measures.area, reply.units, "²"),
  };
}

/** @param {Json} skipped */
function describeSkipped({ entity, line, part, reason }) {
  return `${entity} on line ${line}${part && `, in ${part}`}: ${reason}`;
}

/**
 * The picture comes at once, and the exact measures when they are ready.
 * @param {Job} job Of files/mesh.
 * @returns {Drawing}
 */
export function drawModel(job) {
  const { reply, file } = job;
  const layer = model(reply, keptFor(file).marks);
  keptFor(file).marks = layer.marks;
  const counts = [
    `Parts: ${formatCount(reply.parts.length)}`,
    `instances: ${formatCount(reply.instances.length)}`,
  ];
  return {
    layers: [layer],
    facts: meshFacts(reply),
    laterFacts: () => measureFacts(job),
    details: (repaint) => [
      html("h2", {}, file?.name ?? "Model", html("small", {}, file ? formatBytes(file.size) : "")),
      ...listing("Faces skipped", (reply.skipped ?? []).map(describeSkipped)),
      html("p", {}, `${counts.join(", ")}. Choose a name to highlight it.`),
      new PartTree(layer, repaint).element,
    ],
  };
}

/** @type {Example} */
export const MODEL = {
  id: "file",
  title: "A STEP, STL or OBJ file",
  lesson:
    "Drop your own file anywhere on the page. It goes to this service, which keeps nothing. " +
    "Each part is meshed once; volume and area are those of the exact surfaces.",
  route: "files/mesh",
  request: { edges: true, partial: true },
  takes: "model",
  controls: [
    { label: "Tolerance", pointer: "/request/tolerance", range: [-2.5, 1, 0.1], logarithmic: true },
  ],
  main: { draw: drawModel },
};

/**
 * @param {number} radius
 * @param {number} height
 * @param {number[]} center
 */
function drilling(radius, height, center) {
  const drill = { type: "cylinder", radius, height, center };
  return { solid: { type: "difference", children: [{ type: "file", upload: "part" }, drill] } };
}

/** @type {Example} */
export const DRILLED = {
  id: "drill",
  title: "Drill a file",
  lesson:
    "A `file` is a solid like any other. Drag the drill through the model, or drop a closed " +
    "one of your own here, and save the result as STL.",
  route: "csg/mesh",
  request: drilling(9, 160, [20, -14, 35]),
  settings: { size: 100 },
  takes: "model",
  async fitTo(call) {
    const { bounds } = await call("files/measure", { partial: true });
    const sides = bounds ? add(bounds.max, bounds.min, -1) : [1, 1, 1];
    const center = add(bounds?.min ?? [0, 0, 0], sides, 0.5).map((x) => rounded(x, 6));
    const size = rounded(Math.min(sides[0], sides[1]), 1);
    return { request: drilling(size / 10, rounded(2 * sides[2], 2), center), settings: { size } };
  },
  controls: [
    {
      label: "Radius",
      pointer: "/request/solid/children/1/radius",
      range: [1, 30, 0.5],
      unit: ({ settings }) => settings.size / 100,
    },
  ],
  main: {
    inputs: ({ solid }) => [pointHandle(solid.children[1].center, "Centre of the drill")],
    draw: (job) => ({ ...drawMesh(job), facts: { Volume: formatNumber(job.reply.volume, 6) } }),
  },
};
