// The route picker: sends the request in the editor, or else a route's own example, to any route.

import { byId, html } from "../dom.js";
import { endpoints } from "../service/openapi.js";

/** @import { Json } from "../types.js" */

export class RoutePicker {
  #select = /** @type {HTMLSelectElement} */ (byId("route"));

  /**
   * @param {Json} openApi
   * @param {(route: string) => void} onPick
   */
  constructor(openApi, onPick) {
    const posts = endpoints(openApi).filter(({ method }) => method === "post");
    for (const [label, group] of Map.groupBy(posts, ({ operation }) => operation.tags[0])) {
      const options = group.map(({ path }) => html("option", {}, path));
      this.#select.append(html("optgroup", { label }, ...options));
    }
    this.#select.addEventListener("change", () => onPick(this.#select.value.slice("/v1/".length)));
  }

  /** @param {string} route */
  select(route) {
    this.#select.value = `/v1/${route}`;
    byId("route-reference").setAttribute("href", `#reference/v1/${route}`);
  }
}
