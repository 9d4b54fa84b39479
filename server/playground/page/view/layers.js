// Makes the things that a viewport draws.

import { unflatten } from "./vector.js";

/** @import { DotLayer, Label, Layer, LineLayer, MeshLayer } from "../types.js" */
/** @import { Json, Marks, Mesh, ModelLayer, Point, Tone } from "../types.js" */

/**
 * @param {Point[][]} runs
 * @param {Partial<LineLayer>} [style]
 * @returns {LineLayer}
 */
export function lines(runs, style) {
  return { kind: "lines", runs, tone: 0, width: 3, ...style };
}

/**
 * Thin lines that explain rather than show.
 * @param {Point[][]} runs
 * @param {Tone} tone
 */
export function guides(runs, tone = "muted") {
  return lines(runs, { tone, width: 1.25, dashed: true });
}

/**
 * @param {Point[]} points
 * @param {Tone} tone
 * @returns {DotLayer}
 */
export function dots(points, tone = "ink", radius = 4) {
  return { kind: "dots", points, tone, radius };
}

/**
 * @param {Point} point
 * @param {string} text
 * @param {Tone} tone
 * @returns {Label}
 */
export function label(point, text, tone = "ink") {
  return { kind: "label", point, text, tone };
}

/**
 * @param {Mesh} mesh
 * @param {Partial<MeshLayer>} [style]
 * @returns {MeshLayer}
 */
export function shaded(mesh, style) {
  return { kind: "mesh", mesh, ...style };
}

/**
 * @param {Json} reply Of files/mesh.
 * @param {Marks} marks
 * @returns {ModelLayer}
 */
export function model(
  { parts, instances, bounds },
  marks = { hidden: new Set(), highlighted: new Set(), version: 0 },
) {
  return { kind: "model", parts, instances, bounds, marks };
}

/** @param {{min: Point, max: Point}} box */
function cornersOf({ min, max }) {
  return Array.from({ length: 8 }, (_, i) => min.map((x, axis) => ((i >> axis) & 1 ? max[axis] : x)));
}

/**
 * @param {Layer} layer
 * @returns {Point[]}
 */
export function pointsOf(layer) {
  if (layer.kind === "lines") return layer.runs.flat();
  if (layer.kind === "model") return layer.bounds ? cornersOf(layer.bounds) : [];
  if (layer.kind === "mesh") return unflatten(layer.mesh.positions, 3);
  return layer.kind === "dots" ? layer.points : [layer.point];
}
