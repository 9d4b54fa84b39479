// Runs an example's own code on a request that the user may have changed beyond recognition.

import { postForJson, Problem } from "../service/client.js";
import { pointsOf } from "../view/layers.js";
import { drawAnything } from "./any-route.js";

/** @import { Call, Drawing, Example, Json, Layer, Panel, State, Transfer } from "../types.js" */

/** @param {Json} point */
function isPoint(point) {
  return Array.isArray(point) && point.length >= 2 && point.every(Number.isFinite);
}

/**
 * A request that is half typed, or in a form that the example does not know, has no handles.
 * @param {Panel | undefined} panel
 * @param {Json} request
 * @returns {Layer[]}
 */
export function inputsOf(panel, request) {
  try {
    const layers = panel?.inputs?.(request) ?? [];
    return layers.flatMap(pointsOf).every(isPoint) ? layers : [];
  } catch {
    return [];
  }
}

/**
 * @param {Transfer} transfer
 * @returns {Call}
 */
export function callerOf(transfer) {
  return async (route, body) => (await postForJson(route, JSON.stringify(body), transfer)).reply;
}

/**
 * Falls back on a plain drawing, with a note of why, if the lesson no longer fits the request.
 * @param {Example} example
 * @param {State} state
 * @param {Json} reply
 * @param {Transfer} transfer
 * @returns {Promise<{drawings: Drawing[], note?: string}>} A drawing for each panel.
 */
export async function drawExample({ main, aside }, state, reply, transfer) {
  const job = { ...state, reply, call: callerOf(transfer), file: transfer.file };
  const blank = { layers: [] };
  try {
    return { drawings: await Promise.all([main.draw(job), aside?.draw(job) ?? blank]) };
  } catch (error) {
    const cause = error instanceof Problem ? error.message : "it does not fit this request.";
    const drawings = [await drawAnything(job), blank];
    return { drawings, note: `The lesson is not drawn in full: ${cause}` };
  }
}
