// Calls the service that served the page.

/** @import { Json } from "../types.js" */

/** @type {string | undefined} */
let apiKey;

/** An RFC 9457 problem from the service, or a failure to reach it. */
export class Problem extends Error {
  /** @param {{detail: string, code: string, status?: number, pointer?: string}} fields */
  constructor({ detail, code, status, pointer }) {
    super(detail);
    this.code = code;
    this.status = status;
    this.pointer = pointer;
  }
}

/** @param {string} key Kept only until the page closes. */
export function setApiKey(key) {
  apiKey = key;
}

/** @param {string} route */
function routeUrl(route) {
  return new URL(`v1/${route}`, document.baseURI).href;
}

/** @param {Response} response */
async function problemOf(response) {
  const { status, statusText, headers } = response;
  return headers.get("content-type")?.includes("problem+json")
    ? new Problem(await response.json())
    : new Problem({ status, code: "http_error", detail: statusText });
}

/**
 * @param {string} route
 * @param {string} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>} A successful one.
 */
export async function post(route, body, signal) {
  const headers = apiKey ? { authorization: `Bearer ${apiKey}` } : undefined;
  const response = await fetch(routeUrl(route), { method: "POST", body, headers, signal }).catch(
    () => {
      throw new Problem({ code: "unreachable", detail: "The service did not answer." });
    },
  );
  if (!response.ok) throw await problemOf(response);
  return response;
}

/**
 * @param {string} route
 * @param {string} body
 * @param {AbortSignal} signal
 * @returns {Promise<{reply: Json, bytes: number, milliseconds: number}>}
 */
export async function postForJson(route, body, signal) {
  const response = await post(route, body, signal);
  const type = response.headers.get("content-type");
  if (!type?.includes("json")) {
    const detail = `The reply is ${type}, and only JSON can be drawn. Download other formats.`;
    throw new Problem({ code: "not_drawable", detail, pointer: "/format" });
  }
  const text = await response.text();
  const timing = /dur=([\d.]+)/.exec(response.headers.get("server-timing") ?? "");
  return { reply: JSON.parse(text), bytes: text.length, milliseconds: Number(timing?.[1] ?? 0) };
}

/**
 * @param {string} route
 * @param {string} body
 */
export function curlCommand(route, body) {
  const authorization = apiKey ? ' -H "Authorization: Bearer $API_KEY"' : "";
  return `curl ${routeUrl(route)}${authorization} -d '${body.replaceAll("'", "'\\''")}'`;
}
