// JSON Schemas as lists of fields.

import { html, prose } from "../dom.js";

/** @import { Json } from "../types.js" */

/** @param {string} reference Such as #/components/schemas/Curve. */
function typeLink(reference) {
  const name = reference.slice(reference.lastIndexOf("/") + 1);
  return html("a", { href: `#reference/${name}` }, name);
}

/** @param {(Node | string)[][]} alternatives */
function either(alternatives) {
  return alternatives.flatMap((parts, i) => (i > 0 ? [" | ", ...parts] : parts));
}

/**
 * The type, written much as TypeScript would.
 * @param {Json} schema
 * @returns {(Node | string)[]}
 */
export function describeType(schema) {
  /** @type {Json[] | undefined} */
  const values = "const" in schema ? [schema.const] : schema.enum;
  const alternatives = schema.oneOf ?? schema.anyOf;
  if (schema.$ref) return [typeLink(schema.$ref)];
  if (values) return either(values.map((value) => [JSON.stringify(value)]));
  if (alternatives) return either(alternatives.map(describeType));
  if (!schema.items) return [[schema.type ?? (schema.allOf ? "object" : "any")].flat().join(" | ")];
  const item = describeType(schema.items);
  const length = schema.maxItems === schema.minItems ? (schema.maxItems ?? "") : "";
  return [...(item.includes(" | ") ? ["(", ...item, ")"] : item), `[${length}]`];
}

/**
 * @param {string} name
 * @param {Json} schema
 * @param {boolean} required
 */
function renderField(name, schema, required) {
  const fallback = "default" in schema ? ` = ${JSON.stringify(schema.default)}` : "";
  return html(
    "div",
    {},
    html("dt", {}, html("code", {}, name), required ? "" : html("small", {}, "optional")),
    html(
      "dd",
      {},
      html("p", { class: "type" }, ...describeType(schema), fallback),
      ...prose(schema.description ?? ""),
    ),
    ...renderFields(schema.items ?? schema),
  );
}

/**
 * Nothing, for a schema with no fields of its own.
 * @param {Json} schema
 * @returns {HTMLElement[]}
 */
export function renderFields({ properties = {}, required = [], allOf = [] }) {
  const rows = Object.keys(properties).map((name) =>
    renderField(name, properties[name], required.includes(name)),
  );
  for (const shared of allOf)
    rows.push(
      html(
        "div",
        {},
        html("dt", {}, "and those of"),
        html("dd", { class: "type" }, ...describeType(shared)),
      ),
    );
  return rows.length > 0 ? [html("dl", { class: "fields" }, ...rows)] : [];
}
