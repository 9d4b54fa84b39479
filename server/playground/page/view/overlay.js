// Draws lines, dots and labels as SVG.

import { svg } from "../dom.js";
import { cssColor } from "./palette.js";

/** @import { Layer, Point } from "../types.js" */
/** @import { Camera } from "./camera.js" */

const LABEL_RISE_PIXELS = 14;

/** @param {Point[][]} runs In pixels. */
export function pathData(runs) {
  const pair = (/** @type {Point} */ [x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return runs.map((run) => (run.length ? `M${run.map(pair).join("L")}` : "")).join("");
}

/**
 * @param {Layer} layer
 * @param {Camera} camera
 * @returns {SVGElement[]}
 */
export function drawLayer(layer, camera) {
  if (layer.kind === "mesh" || layer.kind === "model" || layer.kind === "handle") return [];
  const project = camera.projector();
  const style = `color: ${cssColor(layer.tone)}`;
  if (layer.kind === "lines") {
    const d = pathData(layer.runs.map((run) => run.map(project)));
    const names = ["line", layer.dashed && "dashed", layer.filled && "filled"].filter(Boolean);
    return [svg("path", { d, style, class: names.join(" "), "stroke-width": layer.width })];
  }
  if (layer.kind === "dots") {
    const d = pathData(layer.points.map(project).map((pixel) => [pixel, pixel]));
    return [svg("path", { d, style, class: "line", "stroke-width": 2 * layer.radius })];
  }
  const [x, y] = project(layer.point);
  if (layer.kind === "label")
    return [svg("text", { x, y: y - LABEL_RISE_PIXELS, style, class: "label" }, layer.text)];
  const r = layer.radius * camera.magnification[0];
  return [svg("circle", { cx: x, cy: y, r, style, class: "ring" })];
}
