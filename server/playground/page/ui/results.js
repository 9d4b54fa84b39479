// The figures under the picture, the details of a file, and the reply's text.

import { byId, html } from "../dom.js";
import { highlight } from "../json/highlight.js";
import { printAbridged } from "../json/print.js";
import { formatBytes, formatCount, formatDuration, formatNumber } from "../numbers.js";

/** @import { Answer, Json } from "../types.js" */

/** @param {Json} reply */
function replyFacts({ mesh, polylines, error_bound }) {
  /** @type {Record<string, string>} */
  const facts = {};
  if (mesh) facts.Triangles = formatCount(mesh.indices.length / 3);
  if (polylines)
    facts.Points = formatCount(polylines.flatMap((/** @type {Json} */ run) => run.t).length);
  if (error_bound !== undefined) facts["Error bound"] = formatNumber(error_bound);
  return facts;
}

/**
 * @param {Answer} answer
 * @param {Record<string, string>} exampleFacts
 */
export function showResults({ reply, bytes, milliseconds }, exampleFacts) {
  const time = formatDuration(milliseconds);
  const facts = Object.entries({ ...replyFacts(reply), ...exampleFacts, "Server time": time });
  byId("facts").replaceChildren(
    ...facts.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
  byId("reply").replaceChildren(highlight(printAbridged(reply)));
  byId("reply-size").textContent = formatBytes(bytes);
}

/** @param {Node[]} nodes */
export function showDetails(nodes) {
  byId("details").replaceChildren(...nodes);
}

export function clearResults() {
  for (const id of ["facts", "details", "reply", "reply-size"]) byId(id).replaceChildren();
}
