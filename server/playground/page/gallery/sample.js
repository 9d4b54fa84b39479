// The model that stands in until the user brings a file. The service itself writes it.

import { postForFile } from "../service/client.js";
import { ALONG_Y } from "./solids.js";

/** @import { Transfer } from "../types.js" */

/**
 * @param {number} radius
 * @param {number} bottom
 * @param {number} top
 */
function upright(radius, bottom, top, x = 0, y = 0) {
  return { type: "cylinder", radius, height: top - bottom, center: [x, y, (bottom + top) / 2] };
}

/**
 * @param {number} radius
 * @param {number} from
 * @param {number} to
 */
function crosswise(radius, from, to) {
  return { ...upright(radius, from, to), transform: [ALONG_Y, { translate: [0, 0, 28] }] };
}

const union = (/** @type {object[]} */ ...children) => ({ type: "union", children });
const difference = (/** @type {object[]} */ ...children) => ({ type: "difference", children });

const PLATE = "M-30-40H30A10 10 0 0 1 40-30V30A10 10 0 0 1 30 40H-30A10 10 0 0 1-40 30V-30" +
  "A10 10 0 0 1-30-40Z";

const HOUSING = difference(
  union(
    { type: "extrude", height: 8, profile: { type: "svg", d: PLATE } },
    { type: "cone", radius: 26, radius_top: 21, height: 5, center: [0, 0, 10.5] },
    upright(21, 4, 46),
    crosswise(12, -32, 32),
  ),
  upright(14, -1, 47),
  crosswise(7, -33, 33),
  ...[-30, 30].flatMap((x) => [-30, 30].map((y) => upright(4.5, -1, 9, x, y))),
);

const BUSH = difference(union(upright(13.9, 54, 66), upright(19, 66, 70)), upright(9, 53, 71));

const PLUG = union(crosswise(6.9, 42, 56), { ...crosswise(11, 56, 63), segments: 6 });

export const SAMPLE_NAME = "sample.step";

/** @param {Transfer} transfer */
export function makeSample(transfer) {
  const request = { name: "Housing", solid: union(HOUSING, BUSH, PLUG), format: "step" };
  return postForFile("csg/faces", request, "sample", transfer);
}
