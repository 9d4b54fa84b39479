// An assembly as nested lists, in which any branch can be highlighted or hidden. Instances with
// one path share a row, and a branch's rows are made when it is first opened.

import { html } from "../dom.js";
import { formatCount } from "../numbers.js";

/** @import { ModelLayer } from "../types.js" */
/** @typedef {{name: string, instances: number[], children: Map<string, Branch>}} Branch */

const OPEN_ROWS = 40; // a tree of no more rows than this starts fully open

/** @returns {Branch} */
function createBranch(name = "") {
  return { name, instances: [], children: new Map() };
}

/** @param {ModelLayer} model */
function growTree({ parts, instances }) {
  const root = createBranch();
  instances.forEach(({ part, path }, index) => {
    const names = [...path.slice(0, -1).filter(Boolean), path.at(-1) || parts[part].name];
    let branch = root;
    names.forEach((name, depth) => {
      const key = JSON.stringify([name, depth === names.length - 1 && part]);
      const child = branch.children.get(key) ?? createBranch(name || `Part ${part + 1}`);
      branch.children.set(key, child);
      child.instances.push(index);
      branch = child;
    });
  });
  return root;
}

/**
 * @param {Branch} branch
 * @returns {number}
 */
function countRows({ children }) {
  return [...children.values()].reduce((sum, child) => sum + 1 + countRows(child), 0);
}

export class PartTree {
  element;
  #model;
  #repaint;
  #startsOpen;
  /** @type {(() => void)[]} One for each row, which brings it up to date. */
  #updates = [];

  /**
   * @param {ModelLayer} model
   * @param {() => void} repaint
   */
  constructor(model, repaint) {
    const root = growTree(model);
    this.#model = model;
    this.#repaint = repaint;
    this.#startsOpen = countRows(root) <= OPEN_ROWS;
    this.element = html("div", { class: "tree" }, this.#list(root));
  }

  /** @param {Branch} branch */
  #list({ children }) {
    const list = html("ul");
    const open = this.#startsOpen || children.size === 1;
    for (const namesakes of Map.groupBy(children.values(), ({ name }) => name).values())
      namesakes.forEach((child, i) => {
        const name = namesakes.length > 1 ? `${child.name} (${i + 1})` : child.name;
        list.append(this.#item({ ...child, name }, open));
      });
    return list;
  }

  /**
   * @param {Branch} branch
   * @param {boolean} open
   */
  #item(branch, open) {
    const row = html("div", {}, ...this.#switches(branch));
    const item = html("li", {}, row);
    if (branch.children.size === 0) {
      row.append(html("small", {}, this.#remark(branch)));
      return item;
    }
    const fold = html("button", { class: "fold", "aria-label": `Parts of ${branch.name}` });
    /** @type {HTMLElement | undefined} */
    let list;
    const unfold = (/** @type {boolean} */ shown) => {
      fold.ariaExpanded = `${shown}`;
      if (shown) list ??= item.appendChild(this.#list(branch));
      if (list) list.hidden = !shown;
    };
    fold.addEventListener("click", () => unfold(fold.ariaExpanded !== "true"));
    row.prepend(fold);
    unfold(open);
    return item;
  }

  /** @param {Branch} leaf */
  #remark({ instances }) {
    const { watertight } = this.#model.parts[this.#model.instances[instances[0]].part];
    const count = instances.length > 1 && `×${formatCount(instances.length)}`;
    return [count, !watertight && "open"].filter(Boolean).join(", ");
  }

  /** @param {Branch} branch */
  #switches({ name, instances }) {
    const { marks } = this.#model;
    const shown = html("input", { type: "checkbox", "aria-label": `Show ${name}` });
    const label = html("button", { class: "name", title: name }, name);
    const update = () => {
      const hidden = instances.filter((index) => marks.hidden.has(index)).length;
      shown.checked = hidden === 0;
      shown.indeterminate = hidden > 0 && hidden < instances.length;
      label.ariaPressed = `${instances.every((index) => marks.highlighted.has(index))}`;
    };
    shown.addEventListener("change", () => {
      for (const index of instances) marks.hidden[shown.checked ? "delete" : "add"](index);
      this.#changed();
    });
    label.addEventListener("click", () => {
      const isAll = label.ariaPressed === "true" && marks.highlighted.size === instances.length;
      marks.highlighted = new Set(isAll ? [] : instances);
      this.#changed();
    });
    this.#updates.push(update);
    update();
    return [shown, label];
  }

  #changed() {
    this.#model.marks.version++;
    for (const update of this.#updates) update();
    this.#repaint();
  }
}
