// The list of examples: links on a wide screen, and a drop-down list on a narrow one.

import { byId, html } from "../dom.js";

/** @import { Example } from "../types.js" */

export class Menu {
  #select = html("select", { "aria-label": "Example" });

  /** @param {Record<string, Example[]>} gallery */
  constructor(gallery) {
    byId("menu").append(this.#select);
    for (const [label, examples] of Object.entries(gallery)) {
      const links = examples.map(({ id, title }) => html("a", { href: `#${id}` }, title));
      const options = examples.map(({ id, title }) => html("option", { value: id }, title));
      byId("menu").append(html("section", {}, html("h2", {}, label), ...links));
      this.#select.append(html("optgroup", { label }, ...options));
    }
    this.#select.addEventListener("change", () => (location.hash = this.#select.value));
  }

  /** @param {string} id */
  select(id) {
    this.#select.value = id;
    for (const link of byId("menu").querySelectorAll("a")) {
      link.ariaCurrent = link.hash === `#${id}` ? "page" : null;
      if (link.ariaCurrent) link.scrollIntoView({ block: "nearest" });
    }
  }
}
