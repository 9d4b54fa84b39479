// Copies the shapes of an SVG document, and nothing that could run or load. `use` is replaced by
// what it refers to, and whatever is left out is counted.

import { svg } from "../dom.js";

const MOST_ELEMENTS = 20000; // nested uses can stand for billions
const SHAPES = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];
const GROUPS = ["svg", "g", "a", "switch"];

// These draw nothing where they stand. A shape that refers to one is reported for that.
const SILENT = [
  "defs", "symbol", "style", "title", "desc", "metadata", "clipPath", "mask", "marker", "filter",
  "pattern", "linearGradient", "radialGradient",
];

export const SHAPE_SELECTOR = SHAPES.join();

/**
 * @param {Element} element
 * @param {string[]} omitted
 */
function attributesOf(element, omitted = []) {
  const kept = [...element.attributes].filter(
    ({ name }) => !/^(on|href$|xmlns$)|:/i.test(name) && !omitted.includes(name),
  );
  return Object.fromEntries(kept.map(({ name, value }) => [name, value]));
}

/**
 * @param {Element} root
 * @param {(what: string) => void} leaveOut
 */
export function copyShapes(root, leaveOut) {
  let budget = MOST_ELEMENTS;

  /** @type {(parent: Element, users: Element[]) => SVGElement[]} */
  const copyChildren = (parent, users) => [...parent.children].flatMap((one) => copy(one, users));

  /** @type {(use: Element, users: Element[]) => SVGElement[]} */
  function expand(use, users) {
    const link = use.getAttribute("href") ?? use.getAttribute("xlink:href") ?? "";
    const target = link.startsWith("#") && root.ownerDocument.getElementById(link.slice(1));
    if (!target || users.includes(use)) {
      leaveOut("<use> of something missing, or of itself");
      return [];
    }
    const inner = [...users, use];
    const { x = "0", y = "0", width = "100%", height = "100%" } = attributesOf(use);
    const content = target.localName === "symbol"
      ? [svg("svg", { ...attributesOf(target), width, height }, ...copyChildren(target, inner))]
      : copy(target, inner);
    const moved = svg("g", { transform: `translate(${parseFloat(x)} ${parseFloat(y)})` });
    moved.append(...content);
    return [svg("g", attributesOf(use, ["x", "y", "width", "height"]), moved)];
  }

  /** @type {(element: Element, users: Element[]) => SVGElement[]} */
  function copy(element, users) {
    const tag = /** @type {keyof SVGElementTagNameMap} */ (element.localName);
    if (element.namespaceURI !== root.namespaceURI || SILENT.includes(tag)) return [];
    if (budget-- === 0) leaveOut(`all after the first ${MOST_ELEMENTS} elements`);
    if (budget < 0) return [];
    if (tag === "use") return expand(element, users);
    if (!SHAPES.includes(tag) && !GROUPS.includes(tag)) {
      leaveOut(tag === "text" ? "<text>: convert it to paths first" : `<${tag}>`);
      return [];
    }
    return [svg(tag, attributesOf(element), ...copyChildren(element, users))];
  }

  const [copied] = copy(root, []);
  return /** @type {SVGSVGElement} */ (copied);
}
