// Reads the service's OpenAPI document.

/** @import { Json } from "../types.js" */

/** @typedef {{path: string, method: string, operation: Json}} Endpoint */

/** @returns {Promise<Json>} */
export async function fetchOpenApi() {
  return (await fetch("openapi.json")).json();
}

/**
 * @param {Json} openApi
 * @returns {Endpoint[]}
 */
export function endpoints(openApi) {
  return Object.entries(openApi.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ path, method, operation })),
  );
}

/**
 * The `schema` and `examples` of an operation's request, if it has one.
 * @param {Json} operation
 */
export function requestOf(operation) {
  return operation.requestBody?.content["application/json"];
}

/**
 * @param {Json} openApi
 * @param {string} route
 * @returns {string[]}
 */
export function formatsOf(openApi, route) {
  const { schema } = requestOf(openApi.paths[`/v1/${route}`].post);
  return schema.properties.format?.enum ?? ["json"];
}

/**
 * Whether a request has all the fields that a route needs, and no others.
 * @param {Json} openApi
 * @param {string} route
 * @param {Json} request
 */
export function fitsRoute(openApi, route, request) {
  if (!(request instanceof Object)) return false;
  const { properties, required = [] } = requestOf(openApi.paths[`/v1/${route}`].post).schema;
  const { Options, Notes } = openApi.components.schemas;
  const known = { ...properties, ...Options.properties, ...Notes.properties };
  return (
    required.every((/** @type {string} */ name) => name in request) &&
    Object.keys(request).every((name) => name in known)
  );
}
