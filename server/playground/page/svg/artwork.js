// Reads an SVG document as a list of fills and strokes. A clean copy is laid out unseen, so that
// the browser itself resolves its styles, units and transforms.

import { html, svg } from "../dom.js";
import { rounded } from "../numbers.js";
import { Problem } from "../service/client.js";
import { FLOAT_DIGITS, pathDataOf } from "./path-data.js";
import { copyShapes, SHAPE_SELECTOR } from "./sanitize.js";

/**
 * @typedef {object} Paint The fill or the stroke of one shape.
 * @property {string} d
 * @property {number[][]} [matrix]
 * @property {string} [rule] For a fill.
 * @property {{width: number, cap: string, join: string, miter_limit: number}} [pen] For a stroke.
 * @property {boolean} [white]
 */

/**
 * @typedef {object} Artwork
 * @property {Paint[]} paints From the back to the front, with y downward.
 * @property {number} size The longer side of its box.
 * @property {string[]} unused
 * @property {boolean} [inMillimetres]
 */

/** @type {Record<string, number | undefined>} */
const MILLIMETRES = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72, pc: 25.4 / 6 };
const WHITE = "rgb(255, 255, 255)";
const NOISE = 1e-9; // what undoing the page's own transform leaves of a zero

const EFFECTS = {
  "clip-path": "clipping path",
  "mask-image": "mask",
  filter: "filter",
};
const STROKE_EFFECTS = {
  "stroke-dasharray": "dash pattern: the stroke is solid",
  "vector-effect": "non-scaling stroke: it is scaled",
  "marker-start": "marker",
  "marker-mid": "marker",
  "marker-end": "marker",
};

/** @param {DOMMatrix} matrix */
function rowsOf({ a, b, c, d, e, f }) {
  const tidy = (/** @type {number} */ x) => (Math.abs(x) < NOISE ? 0 : rounded(x, FLOAT_DIGITS));
  const rows = [[a, c, e].map(tidy), [b, d, f].map(tidy)];
  return `${rows}` === "1,0,0,0,1,0" ? undefined : rows;
}

/**
 * @param {Element | null} element
 * @returns {boolean}
 */
function isDisplayed(element) {
  if (!element) return true;
  const { display, opacity } = getComputedStyle(element);
  return display !== "none" && opacity !== "0" && isDisplayed(element.parentElement);
}

/**
 * @param {Element} element
 * @param {Record<string, string>} effects
 * @param {(what: string) => void} leaveOut
 */
function reportEffects(element, effects, leaveOut) {
  const style = getComputedStyle(element);
  for (const [property, what] of Object.entries(effects))
    if (!["none", ""].includes(style.getPropertyValue(property))) leaveOut(what);
}

/** @param {CSSStyleDeclaration} style */
function penOf({ strokeWidth, strokeLinecap, strokeLinejoin, strokeMiterlimit }) {
  return {
    width: parseFloat(strokeWidth),
    cap: strokeLinecap,
    join: strokeLinejoin,
    miter_limit: Math.max(parseFloat(strokeMiterlimit), 1),
  };
}

/**
 * @param {SVGGraphicsElement} shape
 * @param {DOMMatrix} fromPage
 * @param {(what: string) => void} leaveOut
 * @returns {Paint[]}
 */
function paintsOf(shape, fromPage, leaveOut) {
  const style = getComputedStyle(shape);
  const matrix = fromPage.multiply(shape.getScreenCTM() ?? undefined);
  const outline = { d: pathDataOf(shape), matrix: rowsOf(matrix) };
  const isFlat = matrix.a * matrix.d === matrix.b * matrix.c;
  const shows = (/** @type {string} */ paint, /** @type {string} */ opacity) =>
    paint !== "none" && !/^rgba.*, 0\)$/.test(paint) && opacity !== "0";
  const paints = [];
  if (outline.d && !isFlat && style.visibility === "visible" && isDisplayed(shape)) {
    if (shows(style.fill, style.fillOpacity) && shape.localName !== "line")
      paints.push({ ...outline, rule: style.fillRule, white: style.fill === WHITE });
    if (shows(style.stroke, style.strokeOpacity) && penOf(style).width > 0)
      paints.push({ ...outline, pen: penOf(style), white: style.stroke === WHITE });
    if (`${style.fill}${style.stroke}`.includes("url("))
      leaveOut("gradient or pattern: it is solid");
    reportEffects(shape, STROKE_EFFECTS, leaveOut);
  }
  if (paints.length === 0) leaveOut("shape that is hidden, empty or unpainted");
  return paints;
}

/**
 * Millimetres to one of the drawing's units, if it states a real width.
 * @param {SVGSVGElement} root
 */
function scaleOf(root) {
  const [, width, unit] = /^([\d.]+)([a-z]+)$/.exec(root.getAttribute("width") ?? "") ?? [];
  const factor = MILLIMETRES[unit];
  const units = root.viewBox.baseVal?.width || root.width.baseVal.value;
  return factor && (Number(width) * factor) / units;
}

/**
 * @param {SVGSVGElement} root In the page.
 * @param {(what: string) => void} leaveOut
 */
function readLaidOut(root, leaveOut) {
  const scale = scaleOf(root);
  const fromPage = new DOMMatrix().scale(scale || 1).multiply(root.getScreenCTM()?.inverse());
  for (const element of [root, ...root.querySelectorAll("*")])
    reportEffects(element, EFFECTS, leaveOut);
  const shapes = /** @type {SVGGraphicsElement[]} */ ([...root.querySelectorAll(SHAPE_SELECTOR)]);
  const { width, height } = root.getBBox();
  return {
    paints: shapes.flatMap((shape) => paintsOf(shape, fromPage, leaveOut)),
    size: Math.max(width, height) * (scale || 1) || 1,
    inMillimetres: Boolean(scale),
  };
}

/** @param {string} text An SVG document, or path data. */
function parse(text) {
  if (!text.trimStart().startsWith("<")) return svg("svg", {}, svg("path", { d: text }));
  const parsed = new DOMParser().parseFromString(text.trim(), "image/svg+xml");
  const error = parsed.querySelector("parsererror");
  if (!error && parsed.documentElement.localName === "svg") return parsed.documentElement;
  const reason = (error?.querySelector("div") ?? error)?.textContent ?? "its root is not <svg>";
  throw new Problem({ code: "invalid_svg", detail: `This SVG cannot be read: ${reason}` });
}

/**
 * @param {string} text An SVG document, or path data.
 * @returns {Artwork}
 */
export function readArtwork(text) {
  const source = parse(text);
  /** @type {Map<string, number>} */
  const counts = new Map();
  const leaveOut = (/** @type {string} */ what) => counts.set(what, (counts.get(what) ?? 0) + 1);
  const root = copyShapes(source, leaveOut);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync([...source.querySelectorAll("style")].map((s) => s.textContent).join("\n"));
  const host = html("div", { style: "all: initial; position: fixed; inset: 0; opacity: 0" });
  Object.assign(host.attachShadow({ mode: "open" }), { adoptedStyleSheets: [sheet] }).append(root);
  document.body.append(host);
  try {
    const read = readLaidOut(root, leaveOut);
    return { ...read, unused: Array.from(counts, ([what, count]) => `${count} × ${what}`) };
  } finally {
    host.remove();
  }
}
