// The request's text: a transparent <textarea> over a coloured copy, with any problem beside its
// place.

import { byId, html } from "../dom.js";
import { highlight } from "../json/highlight.js";
import { locatePointer, locatePosition } from "../json/tokens.js";

/** @import { Problem } from "../service/client.js" */

/**
 * @param {string} text
 * @param {Problem} problem
 */
function locate(text, { pointer, message }) {
  if (pointer !== undefined) return locatePointer(text, pointer);
  const position = /line (\d+),? column (\d+)/i.exec(message);
  return position ? locatePosition(text, Number(position[1]), Number(position[2])) : undefined;
}

export class Editor {
  #input = /** @type {HTMLTextAreaElement} */ (byId("request"));

  /** @param {() => void} onInput */
  constructor(onInput) {
    this.#input.addEventListener("input", () => {
      this.#colour();
      onInput();
    });
  }

  get text() {
    return this.#input.value;
  }

  /** The caret goes to the end of what has changed, as it does when an editor undoes. */
  set text(text) {
    const old = this.text;
    let same = 0;
    while (same < text.length && text.at(-1 - same) === old.at(-1 - same)) same++;
    this.#input.value = text;
    if (document.activeElement === this.#input)
      this.#input.setSelectionRange(text.length - same, text.length - same);
    this.#colour();
  }

  /** @param {Problem} [problem] */
  #colour(problem) {
    const marked = problem && locate(this.text, problem);
    byId("coloured").replaceChildren(highlight(this.text, marked), "\n");
  }

  /** @param {Problem | undefined} problem */
  showProblem(problem) {
    const box = byId("problem");
    if (!problem && box.hidden) return;
    box.hidden = !problem;
    this.#input.ariaInvalid = `${Boolean(problem)}`;
    this.#colour(problem);
    if (!problem) return;
    const heading = html("strong", {}, [problem.status, problem.code].join(" ").trim());
    const place = problem.pointer ? [" at ", html("code", {}, problem.pointer)] : [];
    box.replaceChildren(heading, ...place, html("p", {}, problem.message));
    const mark = byId("coloured").querySelector("mark");
    if (mark && document.activeElement !== this.#input)
      byId("editor").scrollTop = mark.offsetTop - byId("editor").clientHeight / 3;
  }
}
