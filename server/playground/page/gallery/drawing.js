// Pictures that several examples make from the service's replies.

import { Problem } from "../service/client.js";
import { lines, shaded } from "../view/layers.js";
import { add } from "../view/vector.js";

/** @import { Call, Control, Drawing, Job, Json, Layer, Panel, Point } from "../types.js" */

const COMB_TEETH = 180;
const LONGEST_TOOTH = 2.5;
const FINE_TOLERANCE = 0.001;

/**
 * A curve in one dimension is graphed against its parameter.
 * @param {{points: Point[], t?: number[]}[]} polylines
 */
export function runsOf(polylines) {
  return polylines.map(({ points, t }) =>
    points.map((point, i) => (t && point.length === 1 ? [t[i], point[0]] : point)),
  );
}

/**
 * Several calls to one route, in one round trip.
 * @param {Call} call
 * @param {string} route
 * @param {Json[]} bodies
 * @returns {Promise<Json[]>}
 */
export async function callEach(call, route, bodies) {
  const requests = bodies.map((body) => ({ path: `/v1/${route}`, body }));
  /** @type {{responses: Json[]}} */
  const { responses } = await call("batch", { requests });
  const refused = responses.find(({ status }) => status !== 200);
  if (refused) throw new Problem(refused.body);
  return responses.map(({ body }) => body);
}

/**
 * @param {Call} call
 * @param {Json[]} curves
 * @param {number} [tolerance]
 */
export async function traceCurves(call, curves, tolerance) {
  const replies = await callEach(
    call,
    "curves/tessellate",
    curves.map((curve) => ({ curve, tolerance })),
  );
  return replies.flatMap(({ polylines }) => runsOf(polylines));
}

/**
 * Curves that help a lesson along, at the scale of the gallery's models.
 * @param {Call} call
 * @param {Json[]} curves
 */
export function traceFinely(call, curves) {
  return traceCurves(call, curves, FINE_TOLERANCE);
}

/** @param {Job} job Of curves/tessellate. */
export function curveOf({ reply }) {
  return lines(runsOf(reply.polylines), { tone: 0 });
}

/**
 * @param {Job} job
 * @returns {Drawing}
 */
export function drawCurve(job) {
  return { layers: [curveOf(job)] };
}

/**
 * @param {Job} job
 * @returns {Drawing}
 */
export function drawMesh({ reply }) {
  return { layers: [shaded(reply.mesh)] };
}

/**
 * A tooth at each of many points, as long as the curvature there and pointing out of the bend.
 * @param {Job} job
 * @returns {Promise<Layer[]>}
 */
export async function curvatureComb({ request: { curve }, settings, call }) {
  /** @type {{points: Point[], normals: Point[], curvature: number[]}} */
  const { points, normals, curvature } = await call("curves/evaluate", {
    curve,
    count: COMB_TEETH,
    spacing: "arclength",
    frames: "frenet",
  });
  const lengths = curvature.map(
    (k) => Math.sign(k) * Math.min(Math.abs(k) * settings.comb, LONGEST_TOOTH),
  );
  const tips = points.map((point, i) => add(point, normals[i], -lengths[i]));
  return [
    lines(
      points.map((point, i) => [point, tips[i]]),
      { tone: 3, width: 0.6 },
    ),
    lines([tips], { tone: 3, width: 1.25 }),
  ];
}

/** @type {Control} */
export const COMB_SCALE = { label: "Comb scale", pointer: "/settings/comb", range: [0, 3, 0.05] };

/**
 * Each function is drawn only where it is not zero, so that its reach shows.
 * @param {{t: number[], values: number[][]}} reply Of basis/evaluate.
 */
export function plotBasis({ t, values }) {
  return values[0].map((_, k) => {
    const graph = t.map((at, i) => [at, values[i][k]]);
    const first = graph.findIndex(([, value]) => value !== 0);
    const last = graph.findLastIndex(([, value]) => value !== 0);
    return lines([graph.slice(Math.max(first - 1, 0), last + 2)], { tone: k, width: 2 });
  });
}

/**
 * A graph of the basis functions, each in the colour of its control point.
 * @param {string} title
 * @param {(job: Job) => Json} basisOf Gives a request for basis/evaluate, or a promise of one.
 * @returns {Panel}
 */
export function basisPanel(title, basisOf) {
  return {
    title,
    projection: "graph",
    async draw(job) {
      const reply = await job.call("basis/evaluate", { ...(await basisOf(job)), count: 241 });
      return { layers: plotBasis(reply) };
    },
  };
}
