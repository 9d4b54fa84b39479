// JSON laid out for reading: whatever fits on a line stays on one.

import { rounded } from "../numbers.js";

/** @import { Json } from "../types.js" */

const WIDTH = 46;
const SHOWN_ITEMS = 6;
const SHOWN_DIGITS = 6;

/**
 * @param {Json} value
 * @returns {string}
 */
function printFlat(value) {
  if (Array.isArray(value)) return `[${value.map(printFlat).join(", ")}]`;
  if (!(value instanceof Object)) return JSON.stringify(value);
  const fields = Object.keys(value).map(
    (key) => `${JSON.stringify(key)}: ${printFlat(value[key])}`,
  );
  return `{${fields.join(", ")}}`;
}

/**
 * Puts as many short items on each line as fit.
 * @param {string[]} items
 * @param {number} room
 */
function packLines(items, room) {
  const lines = items.slice(0, 1);
  for (const item of items.slice(1)) {
    const joined = `${lines.at(-1)}, ${item}`;
    if (joined.length < room && !joined.includes("\n")) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return lines;
}

/**
 * @param {Json} value
 * @param {string} indent
 * @param {string} prefix
 * @returns {string}
 */
export function printJson(value, indent = "", prefix = "") {
  const flat = prefix + printFlat(value);
  if (indent.length + flat.length < WIDTH || !(value instanceof Object)) return flat;
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(([key, item]) =>
    printJson(item, inner, isList ? "" : `${JSON.stringify(key)}: `),
  );
  const lines = isList ? packLines(items, WIDTH - inner.length) : items;
  const [open, close] = isList ? "[]" : "{}";
  return `${prefix}${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

/**
 * @param {Json} value
 * @returns {Json}
 */
function abridge(value) {
  if (typeof value === "number" && !Number.isInteger(value)) return rounded(value, SHOWN_DIGITS);
  if (!(value instanceof Object)) return value;
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, abridge(item)]));
  const shown = value.slice(0, SHOWN_ITEMS).map(abridge);
  return value.length > SHOWN_ITEMS ? [...shown, `… ${value.length - SHOWN_ITEMS} more`] : shown;
}

/**
 * With long lists and numbers cut short.
 * @param {Json} value
 */
export function printAbridged(value) {
  return printJson(abridge(value)).replace(/"(… \d+ more)"/g, "$1");
}

/**
 * @param {string} text
 * @returns {Json} Undefined if the text is not JSON.
 */
export function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
