// Makes the things that a viewport draws.

import { dot, unflatten } from "./vector.js";

/** @import { DotLayer, Label, Layer, LineLayer, MeshLayer } from "../types.js" */
/** @import { Marks, Mesh, ModelLayer, Point, Tone } from "../types.js" */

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
 * The vertices that reach farthest toward the faces, edges and corners of a cube.
 * @param {number[]} positions
 */
function extremesOf(positions) {
  if (positions.length === 0) return [];
  return Array.from({ length: 27 }, (_, k) => {
    const [x, y, z] = [1, 3, 9].map((place) => (Math.floor(k / place) % 3) - 1);
    let [best, farthest] = [0, -Infinity];
    for (let i = 0; i < positions.length; i += 3) {
      const reach = x * positions[i] + y * positions[i + 1] + z * positions[i + 2];
      if (reach > farthest) [best, farthest] = [i, reach];
    }
    return positions.slice(best, best + 3);
  });
}

/**
 * @param {Pick<ModelLayer, "parts" | "instances">} reply Of files/mesh.
 * @param {Marks} marks
 * @returns {ModelLayer}
 */
export function model(
  { parts, instances },
  marks = { hidden: new Set(), highlighted: new Set(), version: 0 },
) {
  const ofParts = parts.map(({ mesh }) => extremesOf(mesh.positions));
  const extremes = instances.flatMap(({ part, matrix }) =>
    ofParts[part].map((point) => matrix.map((row) => dot(point, row) + row[3])),
  );
  return { kind: "model", parts, instances, extremes, marks };
}

/**
 * @param {Layer} layer
 * @returns {Point[]}
 */
export function pointsOf(layer) {
  if (layer.kind === "lines") return layer.runs.flat();
  if (layer.kind === "model") return layer.extremes;
  if (layer.kind === "mesh") return unflatten(layer.mesh.positions, 3);
  return layer.kind === "dots" ? layer.points : [layer.point];
}
