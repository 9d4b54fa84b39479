// Vector arithmetic. Results have the dimension of the first argument; missing coordinates are 0.

/** @import { Point } from "../types.js" */

/**
 * a + factor b
 * @param {Point} a
 * @param {Point} b
 * @param {number} factor
 */
export function add(a, b, factor = 1) {
  return a.map((value, axis) => value + factor * (b[axis] ?? 0));
}

/**
 * @param {Point} a
 * @param {number} factor
 */
export function scale(a, factor) {
  return a.map((value) => value * factor);
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function dot(a, b) {
  return a.reduce((sum, value, axis) => sum + value * (b[axis] ?? 0), 0);
}

/** @param {Point} point */
export function in3d([x, y = 0, z = 0]) {
  return [x, y, z];
}

/**
 * @param {number[]} flat
 * @param {number} dimension
 * @returns {Point[]}
 */
export function unflatten(flat, dimension) {
  const length = flat.length / dimension;
  return Array.from({ length }, (_, i) => flat.slice(i * dimension, (i + 1) * dimension));
}

/**
 * The 3D box around some points; with none, the origin.
 * @param {Point[]} points
 */
export function boundsOf(points) {
  const min = in3d(points[0] ?? [0]);
  const max = [...min];
  for (const point of points)
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], point[axis] ?? 0);
      max[axis] = Math.max(max[axis], point[axis] ?? 0);
    }
  const size = add(max, min, -1);
  return { min, size, center: add(min, size, 0.5), diagonal: Math.hypot(...size) };
}
