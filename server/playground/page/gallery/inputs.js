// Handles and guides for the parts of a request.

import { rounded } from "../numbers.js";
import { guides } from "../view/layers.js";
import { add, scale } from "../view/vector.js";

/** @import { Handle, Json, Layer, Point, Tone } from "../types.js" */

const UNIT_WEIGHT_RADIUS = 0.32;
const LEAST_WEIGHT = 0.05;
const TANGENT_SHARE = 1 / 3; // which puts a tangent's handle on its Bézier control point

/**
 * @param {Point} point
 * @param {string} label
 * @param {Tone} [tone]
 * @param {Point[]} copies Everything that moves with it.
 * @returns {Handle}
 */
export function pointHandle(point, label, tone, copies = [point]) {
  const move = (/** @type {Point} */ to) => copies.forEach((copy) => Object.assign(copy, to));
  return { kind: "handle", shape: "point", label, point, tone, move };
}

/** @param {Point[]} points */
export function pointHandles(points) {
  return points.map((point, i) => pointHandle(point, `Point ${i}`));
}

/**
 * Points at one place share a handle, so that curves that meet go on meeting.
 * @param {Point[]} points
 * @param {Tone} [tone]
 */
export function joinedHandles(points, tone) {
  const places = Map.groupBy(points, String).values();
  return Array.from(places, (copies, i) => pointHandle(copies[0], `Point ${i}`, tone, copies));
}

/**
 * Each point has the colour of its basis function.
 * @param {{points: Point[], closed?: boolean}} curve
 * @returns {Layer[]}
 */
export function controlPolygon({ points, closed }) {
  const handles = points.map((point, i) => pointHandle(point, `Control point ${i}`, i));
  return [guides([closed ? [...points, points[0]] : points]), ...handles];
}

/**
 * Handles for the points and centres of curves that may meet end to end.
 * @param {Json[]} curves
 * @param {Tone} [tone]
 * @returns {Layer[]}
 */
export function curveHandles(curves, tone) {
  const movable = curves.filter(({ transform }) => !transform);
  const controlled = movable.filter(({ type }) => ["bezier", "nurbs", "bspline"].includes(type));
  const points = movable.flatMap(({ points, center }) => points ?? (center ? [center] : []));
  return [
    guides(controlled.map(({ points, closed }) => (closed ? [...points, points[0]] : points))),
    ...joinedHandles(points, tone),
  ];
}

/**
 * @param {Point[][]} rows Which may shorten, as a triangle's do.
 * @returns {Layer[]}
 */
export function controlNet(rows) {
  const columns = rows[0].map((_, j) => rows.filter((row) => row[j]).map((row) => row[j]));
  const handles = rows.flatMap((row, i) =>
    row.map((point, j) => pointHandle(point, `Control point ${i}, ${j}`)),
  );
  return [guides([...rows, ...columns], "ink"), ...handles];
}

/**
 * A disc around each point, with an area in proportion to its weight.
 * @param {{points: Point[], weights?: number[]}} curve
 * @returns {Layer[]}
 */
export function weightRings({ points, weights = [] }) {
  return weights.flatMap((weight, i) => {
    const radius = UNIT_WEIGHT_RADIUS * Math.sqrt(weight);
    const move = (/** @type {Point} */ [x]) => {
      const ratio = Math.max(x - points[i][0], 0) / UNIT_WEIGHT_RADIUS;
      weights[i] = Math.max(rounded(ratio ** 2, 2), LEAST_WEIGHT);
    };
    const grip = add(points[i], [radius]);
    return [
      { kind: "ring", point: points[i], radius, tone: i },
      { kind: "handle", shape: "weight", label: `Weight ${i}`, point: grip, tone: i, move },
    ];
  });
}

/**
 * The inner knots, on the axis of a graph. Each stops at its neighbours.
 * @param {{knots: number[], degree: number}} curve
 * @returns {Handle[]}
 */
export function knotHandles({ knots, degree }) {
  return knots.slice(degree + 1, -degree - 1).map((knot, inner) => {
    const i = degree + 1 + inner;
    const move = (/** @type {Point} */ [t]) => {
      knots[i] = Math.min(Math.max(t, knots[i - 1]), knots[i + 1]);
    };
    return { kind: "handle", shape: "knot", label: `Knot ${i}`, point: [knot, 0], move };
  });
}

/**
 * @param {Point[]} points
 * @param {Point[]} tangents
 * @param {Tone} tone
 * @returns {Layer[]}
 */
export function tangentHandles(points, tangents, tone) {
  return tangents.flatMap((tangent, i) => {
    const tip = add(points[i], tangent, TANGENT_SHARE);
    const move = (/** @type {Point} */ to) => {
      const exact = scale(add(to, points[i], -1), 1 / TANGENT_SHARE);
      Object.assign(
        tangent,
        exact.map((x) => Number(x.toFixed(2))),
      );
    };
    return [
      guides([[points[i], tip]], tone),
      { kind: "handle", shape: "tangent", label: `Tangent ${i}`, point: tip, tone, move },
    ];
  });
}
