// Any of SVG's shapes as path data.

import { rounded } from "../numbers.js";

export const FLOAT_DIGITS = 7; // browsers hold SVG's lengths as floats

/** @param {SVGAnimatedLength} length */
function valueOf(length) {
  return rounded(length.baseVal.value, FLOAT_DIGITS);
}

/**
 * @param {SVGAnimatedLength[]} lengths
 * @returns {number[]} One that is not given is the other.
 */
function radiiOf(...lengths) {
  const [rx, ry] = lengths.map(valueOf);
  return [rx || ry, ry || rx];
}

/**
 * @param {SVGCircleElement | SVGEllipseElement} shape
 * @param {number[]} radii
 */
function ellipse(shape, [rx, ry]) {
  const half = (/** @type {number} */ dx) => `a${rx} ${ry} 0 0 1 ${dx} 0`;
  const start = `M${valueOf(shape.cx)} ${valueOf(shape.cy)}m${rx} 0`;
  return rx > 0 ? `${start}${half(-2 * rx)}${half(2 * rx)}z` : "";
}

/** @param {SVGRectElement} shape */
function rectangle(shape) {
  const [x, y, width, height] = [shape.x, shape.y, shape.width, shape.height].map(valueOf);
  const [rx, ry] = radiiOf(shape.rx, shape.ry).map((r, i) => Math.min(r, [width, height][i] / 2));
  if (width <= 0 || height <= 0) return "";
  if (rx <= 0) return `M${x} ${y}h${width}v${height}h${-width}z`;
  const [across, down] = [width - 2 * rx, height - 2 * ry].map((side) => rounded(side, 12));
  const arc = `a${rx} ${ry} 0 0 1`;
  return (
    `M${x} ${y}m${rx} 0h${across}${arc} ${rx} ${ry}v${down}${arc} ${-rx} ${ry}` +
    `h${-across}${arc} ${-rx} ${-ry}v${-down}${arc} ${rx} ${-ry}z`
  );
}

/**
 * @param {Element} shape
 * @returns {string} Empty if the shape draws nothing.
 */
export function pathDataOf(shape) {
  if (shape instanceof SVGRectElement) return rectangle(shape);
  if (shape instanceof SVGCircleElement) return ellipse(shape, radiiOf(shape.r, shape.r));
  if (shape instanceof SVGEllipseElement) return ellipse(shape, radiiOf(shape.rx, shape.ry));
  if (shape instanceof SVGLineElement)
    return `M${[shape.x1, shape.y1, shape.x2, shape.y2].map(valueOf).join(" ")}`;
  const points = shape.getAttribute("points")?.trim();
  if (points) return `M${points}${shape instanceof SVGPolygonElement ? "Z" : ""}`;
  return shape.getAttribute("d")?.trim() ?? "";
}
