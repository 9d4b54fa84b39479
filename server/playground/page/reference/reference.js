// The OpenAPI document as a page to read.

import { byId, html, prose } from "../dom.js";
import { highlight } from "../json/highlight.js";
import { printJson } from "../json/print.js";
import { endpoints, requestOf } from "../service/openapi.js";
import { describeType, renderFields } from "./schema.js";

/** @import { Endpoint } from "../service/openapi.js" */
/** @import { Json } from "../types.js" */

/** @param {string} text */
function paragraphs(text) {
  return text.split("\n\n").map((paragraph) => html("p", {}, ...prose(paragraph)));
}

/**
 * @param {Json} example
 * @param {(Node | string)[]} extras For the heading.
 */
function renderExample(example, ...extras) {
  if (example === undefined) return [];
  const text = html("pre", { tabindex: 0 }, highlight(printJson(example)));
  return [html("div", {}, html("h4", {}, "Example", ...extras), text)];
}

/**
 * @param {string} heading
 * @param {Json} schema
 */
function renderBody(heading, schema = {}) {
  const fields = renderFields(schema);
  return fields.length > 0 ? [html("h4", {}, heading), ...fields] : [];
}

/** @param {Endpoint} endpoint */
function renderEndpoint({ path, method, operation }) {
  const request = requestOf(operation);
  const reply = operation.responses[200].content["application/json"];
  const text = html(
    "div",
    {},
    html("h3", {}, html("span", { class: "method" }, method.toUpperCase()), path),
    ...paragraphs(operation.description),
    ...renderBody("Request", request?.schema),
    ...renderBody("Reply", reply?.schema),
  );
  const tryIt = html("a", { href: `#${path.slice(1)}` }, "Try it →");
  return html(
    "article",
    { id: `reference${path}` },
    text,
    ...renderExample(request?.example, tryIt),
  );
}

/** @param {[string, Json]} entry */
function renderType([name, schema]) {
  const isPlainObject = schema.type === "object" && !schema.oneOf;
  const text = html(
    "div",
    {},
    html("h3", {}, name),
    ...paragraphs(schema.description),
    isPlainObject ? "" : html("p", { class: "type" }, ...describeType(schema)),
    ...renderBody("Fields", schema),
  );
  return html("article", { id: `reference/${name}` }, text, ...renderExample(schema.examples?.[0]));
}

/** @param {[string, Json]} entry */
function renderError([name, { description }]) {
  const text = html("div", {}, html("h3", {}, name), ...paragraphs(description));
  return html("article", { id: `reference/${name}` }, text);
}

/**
 * @param {string} title
 * @param {string} description
 * @param {HTMLElement[]} articles
 */
function addSection(title, description, articles) {
  const links = articles.map(({ id }) =>
    html("a", { href: `#${id}` }, id.replace(/^reference\/(v1\/)?/, "") || "/"),
  );
  byId("contents").append(html("section", {}, html("h2", {}, title), ...links));
  byId("articles").append(
    html("header", {}, html("h2", {}, title), ...paragraphs(description)),
    ...articles,
  );
}

/** @param {Json} openApi */
export function renderReference(openApi) {
  const { info, tags, components } = openApi;
  const source = html("p", {}, html("a", { href: "openapi.json" }, "openapi.json"));
  byId("articles").append(
    html(
      "header",
      { id: "reference" },
      html("h1", {}, "API reference"),
      ...paragraphs(info.description),
      source,
    ),
  );
  for (const { name, description } of tags) {
    const tagged = endpoints(openApi).filter(({ operation }) => operation.tags.includes(name));
    addSection(name, description, tagged.map(renderEndpoint));
  }
  addSection(
    "Errors",
    "Each is a `Problem`, sent as `application/problem+json`.",
    Object.entries(components.responses).map(renderError),
  );
  addSection(
    "Types",
    "What requests and replies are made of.",
    Object.entries(components.schemas).map(renderType),
  );
}
