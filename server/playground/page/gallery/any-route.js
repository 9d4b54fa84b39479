// Draws whatever geometry a request and its reply hold, so that any route can be tried.

import { endpoints, requestOf } from "../service/openapi.js";
import { dots, lines, shaded } from "../view/layers.js";
import { plotBasis, runsOf, traceCurves } from "./drawing.js";
import { drawModel } from "./files.js";
import { traceOutline } from "./regions.js";

/** @import { Call, Drawing, Example, Job, Json, Layer } from "../types.js" */

/** @param {Json[]} values Each is missing, one thing, or a list. */
function gather(...values) {
  return values.flat().filter((value) => value instanceof Object);
}

/**
 * @param {Call} call
 * @param {Json} holder A request or a reply.
 * @param {boolean} pairsAreCurves Whether `a` and `b` are.
 * @param {boolean} faint
 * @returns {Promise<Layer[]>}
 */
async function drawShapes(call, holder, pairsAreCurves, faint) {
  const pair = gather(holder.a, holder.b);
  const curves = gather(holder.curve, holder.curves, pairsAreCurves ? pair : []);
  const sheets = gather(
    holder.surface,
    holder.surfaces,
    holder.face,
    holder.faces,
    pairsAreCurves ? [] : pair,
  );
  const faces = sheets.map((sheet) => (sheet.surface ? sheet : { surface: sheet }));
  const meshed = await Promise.all([
    ...(faces.length > 0 ? [call("trims/tessellate", { faces })] : []),
    ...gather(holder.solid).map((solid) => call("csg/mesh", { solid })),
  ]);
  const traces = await Promise.all(curves.map((curve) => traceCurves(call, [curve])));
  return [
    ...meshed.map(({ mesh }) => shaded(mesh, { opacity: faint ? 0.55 : 1 })),
    ...traces.map((runs, tone) => lines(runs, { tone })),
  ];
}

/**
 * @param {Json} reply
 * @param {Json} request
 * @returns {Layer[]}
 */
function drawMarks(reply, request) {
  const runs = runsOf(gather(reply.edges, reply.branches));
  const found = gather(reply.intersections, reply.hits?.flat()).map(({ point }) => point);
  const asked = gather(request.points).flatMap((row) => (Array.isArray(row[0]) ? row : [row]));
  return [
    ...gather(reply.mesh).map((mesh) => shaded(mesh)),
    ...(runs.length > 0 ? [lines(runs, { tone: "ink", width: 2 })] : []),
    ...gather(reply.polylines).map((polyline) => lines(runsOf([polyline]))),
    dots(asked.filter(Array.isArray), "muted"),
    dots([...gather(reply.points), ...found], 1),
  ];
}

/** @param {Job} job Of any of the file routes. */
async function drawFile(job) {
  if ("watertight" in job.reply) return drawModel(job);
  const { data, upload, units, partial } = job.request;
  const reply = await job.call("files/mesh", { data, upload, units, partial, edges: true });
  return drawModel({ ...job, reply });
}

/**
 * The reply's shapes if it has any, and otherwise the request's.
 * @param {Job} job
 * @returns {Promise<Drawing>}
 */
export async function drawAnything(job) {
  const { request, reply, call } = job;
  if (reply.instances) return drawFile(job);
  const marks = drawMarks(reply, request);
  if (reply.mesh || reply.polylines) return { layers: marks };
  if (request.region) {
    const outline = reply.loops ? reply : await call("regions/outline", { region: request.region });
    return { layers: [lines(await traceOutline(call, outline), { filled: true }), ...marks] };
  }
  const made = await drawShapes(call, reply, false, false);
  const shapes =
    made.length > 0 ? made : await drawShapes(call, request, "intersections" in reply, true);
  const plots = reply.values ? plotBasis(reply) : [];
  return { layers: [...shapes, ...plots, ...marks] };
}

/**
 * An example for each route, from the OpenAPI document's own.
 * @param {Json} openApi
 * @returns {Example[]}
 */
export function routeExamples(openApi) {
  return endpoints(openApi)
    .filter(({ method }) => method === "post")
    .map(({ path, operation }) => ({
      id: path.slice("/".length),
      title: operation.summary,
      lesson: operation.description,
      route: path.slice("/v1/".length),
      request: requestOf(operation).example,
      main: { draw: drawAnything },
    }));
}
