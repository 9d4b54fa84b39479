// What lies behind a picture: graph paper, or a floor and the three axes.

import { svg } from "../dom.js";
import { formatNumber } from "../numbers.js";
import { pathData } from "./overlay.js";
import { add, scale } from "./vector.js";

/** @import { Camera } from "./camera.js" */
/** @typedef {ReturnType<typeof import("./vector.js").boundsOf>} Bounds */

const CELL_PIXELS = 56;
const FLOOR_CELLS = 14;
const AXIS_PIXELS = 22;
const INSET_PIXELS = 6;

/**
 * Multiples of 1, 2 or 5 times a power of ten.
 * @param {number} middle
 * @param {number} width
 * @param {number} most
 */
function ticks(middle, width, most) {
  const power = 10 ** Math.floor(Math.log10(width / most));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= width / most) ?? 10);
  const first = Math.ceil((middle - width / 2) / step);
  const candidates = Array.from({ length: most + 1 }, (_, i) => (first + i) * step);
  return candidates.filter((tick) => tick <= middle + width / 2);
}

/** @param {Camera} camera */
export function graphPaper(camera) {
  const { size, pose, magnification } = camera;
  const project = camera.projector();
  const most = Math.ceil(Math.max(...size) / CELL_PIXELS);
  return [0, 1].flatMap((axis) =>
    ticks(pose.center[axis], (most * CELL_PIXELS) / magnification[axis], most).flatMap((tick) => {
      const at = project([tick, tick])[axis];
      const d = axis ? `M0 ${at}H${size[0]}` : `M${at} 0V${size[1]}`;
      const [x, y] = axis ? [0, at] : [at, size[1]];
      const rule = svg("path", { d, class: tick === 0 ? "rule zero" : "rule" });
      if (axis ? at > size[1] - CELL_PIXELS / 2 : at < CELL_PIXELS / 2) return [rule];
      const place = { x: x + INSET_PIXELS, y: y - INSET_PIXELS, class: "tick" };
      return [rule, svg("text", place, formatNumber(tick, 12))];
    }),
  );
}

/**
 * @param {Camera} camera
 * @param {Bounds} bounds Of what stands on it.
 */
export function floor(camera, { center, min, diagonal }) {
  const width = 2 * diagonal || 1;
  const [xs, ys] = [0, 1].map((axis) => ticks(center[axis], width, 2 * FLOOR_CELLS));
  const ends = (/** @type {number[]} */ list) => [list[0], list[list.length - 1]];
  const runs = [
    ...xs.map((x) => ends(ys).map((y) => [x, y, min[2]])),
    ...ys.map((y) => ends(xs).map((x) => [x, y, min[2]])),
  ];
  const project = camera.projector();
  return svg("path", { d: pathData(runs.map((run) => run.map(project))), class: "rule zero" });
}

/** @param {Camera} camera */
export function compass(camera) {
  const [right, up] = camera.axes;
  const origin = [2 * AXIS_PIXELS, camera.size[1] - 2 * AXIS_PIXELS];
  return ["x", "y", "z"].flatMap((name, axis) => {
    const arm = scale([right[axis], -up[axis]], AXIS_PIXELS);
    const [x, y] = add(origin, arm, 1.4);
    return [
      svg("path", { d: pathData([[origin, add(origin, arm)]]), class: "axis" }),
      svg("text", { x, y, class: "tick axis-name" }, name),
    ];
  });
}
