// Calls the service that served the page.

/** @import { Answer, Json, Transfer } from "../types.js" */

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

/**
 * The name of the form's part in which a request expects a file, if it expects one.
 * @param {string} route
 * @param {string} body
 */
export function uploadName(route, body) {
  const readsFile = route.startsWith("files/") || /"type"\s*:\s*"file"/.test(body);
  if (!readsFile || /"data"\s*:/.test(body)) return undefined;
  return /"upload"\s*:\s*"([\w.-]+)"/.exec(body)?.[1] ?? "file";
}

/**
 * @param {string} route
 * @param {string} body
 * @param {File} [file]
 */
function encode(route, body, file) {
  const name = uploadName(route, body);
  if (!file || !name) return body;
  const form = new FormData();
  form.append("request", body);
  form.append(name, file);
  return form;
}

/** @param {XMLHttpRequest} exchange */
function textOf(exchange) {
  return new TextDecoder().decode(exchange.response);
}

/** @param {XMLHttpRequest} exchange */
function problemOf(exchange) {
  const { status, statusText } = exchange;
  if (!status) return new Problem({ code: "unreachable", detail: "The service did not answer." });
  return exchange.getResponseHeader("content-type")?.includes("problem+json")
    ? new Problem(JSON.parse(textOf(exchange)))
    : new Problem({ status, code: "http_error", detail: statusText });
}

/**
 * Unlike `fetch`, an XMLHttpRequest tells how far an upload has got.
 * @param {string} route
 * @param {string} body
 * @param {Transfer} transfer
 * @returns {Promise<XMLHttpRequest>} A successful one, whose response is an ArrayBuffer.
 */
export async function post(route, body, { signal, file, onProgress }) {
  signal?.throwIfAborted();
  const exchange = new XMLHttpRequest();
  exchange.open("POST", routeUrl(route));
  exchange.responseType = "arraybuffer";
  if (apiKey) exchange.setRequestHeader("authorization", `Bearer ${apiKey}`);
  exchange.upload.onprogress = ({ loaded, total }) => onProgress?.("Sending", loaded, total);
  exchange.upload.onload = () => onProgress?.("Computing", 0, 0);
  exchange.onprogress = ({ loaded, total }) => onProgress?.("Receiving", loaded, total);
  signal?.addEventListener("abort", () => exchange.abort());
  await new Promise((resolve) => {
    exchange.onloadend = resolve;
    exchange.send(encode(route, body, file));
  });
  if (exchange.status !== 200) throw problemOf(exchange);
  return exchange;
}

/**
 * @param {string} route
 * @param {string} body
 * @param {Transfer} transfer
 * @returns {Promise<Answer>}
 */
export async function postForJson(route, body, transfer) {
  const exchange = await post(route, body, transfer);
  const type = exchange.getResponseHeader("content-type");
  if (!type?.includes("json")) {
    const detail = `The reply is ${type}, and only JSON can be drawn. Download other formats.`;
    throw new Problem({ code: "not_drawable", detail, pointer: "/format" });
  }
  const timing = /dur=([\d.]+)/.exec(exchange.getResponseHeader("server-timing") ?? "");
  return {
    reply: JSON.parse(textOf(exchange)),
    bytes: exchange.response.byteLength,
    milliseconds: Number(timing?.[1] ?? 0),
  };
}

/**
 * @param {string} route
 * @param {Json} request With its `format`.
 * @param {string} name Without its extension.
 * @param {Transfer} transfer
 */
export async function postForFile(route, request, name, transfer) {
  const { response } = await post(route, JSON.stringify(request), transfer);
  return new File([response], `${name}.${request.format}`);
}

/** @param {string} text */
function shellQuoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {string} route
 * @param {string} body
 * @param {string} fileName For a request that expects a file.
 */
export function curlCommand(route, body, fileName) {
  const authorization = apiKey ? ' -H "Authorization: Bearer $API_KEY"' : "";
  const name = uploadName(route, body);
  const part = shellQuoted(`${name}=@"${fileName.replace(/["\\]/g, "\\$&")}"`);
  const data = name
    ? `-F ${part} --form-string ${shellQuoted(`request=${body}`)}`
    : `-d ${shellQuoted(body)}`;
  return `curl ${routeUrl(route)}${authorization} ${data}`;
}
