// An orthographic camera with z up. A flat view is the same camera, looking straight down.

import { add, boundsOf, dot, in3d, scale } from "./vector.js";

/** @import { Point, Pose, Projection } from "../types.js" */

const MARGIN_PIXELS = [18, 32];
const RADIANS_PER_PIXEL = 0.008;
const OBLIQUE = { yaw: 0.6, pitch: 0.52 };
const FROM_ABOVE = { yaw: 0, pitch: Math.PI / 2 };

// Room for a model to turn in, or for its points to be dragged.
const SLACK = { space: 1.12, plane: 1.1, graph: 1 };

/**
 * @param {any} pose From a link, which anyone may have written.
 * @returns {pose is Pose}
 */
export function isPose(pose) {
  if (!Array.isArray(pose?.center) || !Array.isArray(pose.span)) return false;
  const numbers = [...pose.center, ...pose.span, pose.yaw, pose.pitch];
  return numbers.length === 7 && numbers.every(Number.isFinite) && Math.min(...pose.span) > 0;
}

export class Camera {
  /** @type {Projection} */
  projection = "plane";
  /** @type {Pose} */
  pose = { center: [0, 0, 0], span: [1, 1], ...FROM_ABOVE };
  /** In pixels. */
  size = [1, 1];

  /** The model's directions that point right, up and at the viewer. */
  get axes() {
    const { yaw, pitch } = this.pose;
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    return [
      [cos, sin, 0],
      [-sin * Math.sin(pitch), cos * Math.sin(pitch), Math.cos(pitch)],
      [sin * Math.cos(pitch), -cos * Math.cos(pitch), Math.sin(pitch)],
    ];
  }

  /** Pixels to a unit of the model, across and up. */
  get magnification() {
    const [across, up] = this.size.map(
      (pixels, axis) => Math.max(pixels - 2 * MARGIN_PIXELS[axis], 1) / this.pose.span[axis],
    );
    const least = Math.min(across, up);
    return this.projection === "graph" ? [across, up] : [least, least];
  }

  /** @returns {(point: Point) => Point} From the model to pixels, for the present pose. */
  projector() {
    const [right, up] = this.axes;
    const { magnification, size, pose } = this;
    return (point) => {
      const offset = add(in3d(point), pose.center, -1);
      return [
        size[0] / 2 + dot(offset, right) * magnification[0],
        size[1] / 2 - dot(offset, up) * magnification[1],
      ];
    };
  }

  /**
   * Moves a point parallel to the screen.
   * @param {Point} point
   * @param {Point} pixels
   */
  shift(point, [x, y]) {
    const [right, up] = this.axes;
    const [across, upward] = this.magnification;
    return add(add(point, right, x / across), up, -y / upward);
  }

  /** @param {Point[]} points */
  frame(points) {
    Object.assign(this.pose, this.projection === "space" ? OBLIQUE : FROM_ABOVE);
    const { axes } = this;
    const seen = boundsOf(points.map((point) => axes.map((axis) => dot(point, axis))));
    const least = seen.diagonal / 1000 || 1;
    this.pose.center = axes.reduce((sum, axis, i) => add(sum, axis, seen.center[i]), [0, 0, 0]);
    this.pose.span = [0, 1].map((i) => Math.max(seen.size[i] * SLACK[this.projection], least));
  }

  /** @param {Point} pixels */
  pan(pixels) {
    this.pose.center = this.shift(this.pose.center, scale(pixels, -1));
  }

  /** @param {Point} pixels */
  orbit([x, y]) {
    const pitch = this.pose.pitch + y * RADIANS_PER_PIXEL;
    this.pose.pitch = Math.min(Math.max(pitch, -Math.PI / 2), Math.PI / 2);
    this.pose.yaw -= x * RADIANS_PER_PIXEL;
  }

  /**
   * @param {number} factor
   * @param {Point} fixed The pixel that stays in place.
   */
  zoom(factor, fixed = scale(this.size, 0.5)) {
    const fromMiddle = add(fixed, this.size, -0.5);
    this.pan(scale(fromMiddle, -1));
    this.pose.span = scale(this.pose.span, 1 / factor);
    this.pan(fromMiddle);
  }
}
