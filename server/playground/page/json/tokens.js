// Finds things in JSON text, which need not be valid.

import { pointerSteps } from "./pointer.js";
import { parseJson } from "./print.js";

/**
 * @typedef {{start: number, end: number}} Extent
 * @typedef {Extent & {kind: string, text: string}} Token
 */

const TOKEN =
  /(?<key>"(?:[^"\\\n]|\\.)*"(?=\s*:))|(?<string>"(?:[^"\\\n]|\\.)*"?)|(?<literal>[\w.+-]+)|\S/g;

/**
 * @param {string} text
 * @returns {Token[]} Of the kinds key, string, literal and sign.
 */
export function tokenize(text) {
  return Array.from(text.matchAll(TOKEN), ({ 0: match, index, groups }) => ({
    kind: ["key", "string", "literal"].find((kind) => groups?.[kind]) ?? "sign",
    text: match,
    start: index,
    end: index + match.length,
  }));
}

/**
 * The index of the last token of the value that starts at `first`.
 * @param {Token[]} tokens
 * @param {number} first
 */
function lastOfValue(tokens, first) {
  for (let i = first, depth = 0; i < tokens.length; i++) {
    if ("[{".includes(tokens[i].text)) depth++;
    if ("]}".includes(tokens[i].text)) depth--;
    if (depth <= 0) return i;
  }
  return tokens.length - 1;
}

/**
 * The first token of a container's child, and of its key if it has one.
 * @param {Token[]} tokens
 * @param {number} container
 * @param {string} step
 */
function findChild(tokens, container, step) {
  const last = lastOfValue(tokens, container);
  for (let label = container + 1, index = 0; label < last; index++) {
    const isField = tokens[label].kind === "key";
    const value = isField ? label + 2 : label;
    if (step === (isField ? parseJson(tokens[label].text) : `${index}`)) return { label, value };
    label = lastOfValue(tokens, value) + 2;
  }
  return undefined;
}

/**
 * Where a pointer's value is written. For a missing value, where its parent opens.
 * @param {string} text
 * @param {string} pointer
 * @returns {Extent | undefined}
 */
export function locatePointer(text, pointer) {
  const tokens = tokenize(text);
  let found = { label: 0, value: 0 };
  const upTo = (/** @type {number} */ last) =>
    tokens[last] && { start: tokens[found.label].start, end: tokens[last].end };
  for (const step of pointerSteps(pointer)) {
    const child = findChild(tokens, found.value, step);
    if (!child) return upTo(found.value);
    found = child;
  }
  return upTo(found.value === 0 ? 0 : lastOfValue(tokens, found.value));
}

/**
 * The token at, or else before, a line and column counted from 1.
 * @param {string} text
 * @param {number} line
 * @param {number} column
 * @returns {Extent | undefined}
 */
export function locatePosition(text, line, column) {
  const before = text.split("\n").slice(0, line - 1);
  const offset = before.reduce((sum, { length }) => sum + length + 1, column - 1);
  return tokenize(text).findLast(({ start }) => start <= offset);
}
