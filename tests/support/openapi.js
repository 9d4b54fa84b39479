// Checks requests and replies against api/openapi.json.

import Ajv from "ajv/dist/2020.js";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

export const openApi = JSON.parse(readFileSync("api/openapi.json", "utf8"));

// The whole document is loaded as one schema, so that its references resolve.
const ajv = new Ajv({ strict: false }).addSchema(openApi, "api");

const escape = (step) => step.replaceAll("/", "~1");

function check(pointer, value) {
  const validate = ajv.getSchema(`api${pointer}/schema`);
  if (!validate(value)) assert.fail(`${pointer}: ${JSON.stringify(validate.errors)}`);
}

export function requestOf(path) {
  return openApi.paths[path].post.requestBody.content["application/json"];
}

export function checkRequest(path, body) {
  check(`#/paths/${escape(path)}/post/requestBody/content/application~1json`, body);
}

export function checkAnswer(path, status, type, body) {
  const [[method, { responses }]] = Object.entries(openApi.paths[path]);
  assert.ok(responses[status], `${path} lists no status ${status}`);
  const { $ref, content } = responses[status];
  if (!type.endsWith("json")) assert.ok(content[type], `${path} lists no ${type}`);
  else
    check(
      `${$ref ?? `#/paths/${escape(path)}/${method}/responses/${status}`}/content/${escape(type)}`,
      body,
    );
}

/** Gives the reply, if it is JSON. */
export async function checkReply(path, response) {
  const [type] = response.headers.get("content-type").split(";");
  const body = type.endsWith("json") ? await response.json() : undefined;
  checkAnswer(path, response.status, type, body);
  return body;
}
