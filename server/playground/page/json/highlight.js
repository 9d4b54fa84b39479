// JSON text in colour.

import { html } from "../dom.js";
import { tokenize } from "./tokens.js";

/** @import { Extent } from "./tokens.js" */

/**
 * @param {string} text
 * @param {Extent} [marked] Whole tokens to put in a <mark>.
 */
export function highlight(text, marked) {
  const whole = document.createDocumentFragment();
  /** @type {ParentNode} */
  let parent = whole;
  let done = 0;
  for (const token of tokenize(text)) {
    parent.append(text.slice(done, token.start));
    if (token.start === marked?.start) parent = whole.appendChild(html("mark"));
    parent.append(
      token.kind === "sign" ? token.text : html("span", { class: token.kind }, token.text),
    );
    if (token.end === marked?.end) parent = whole;
    done = token.end;
  }
  whole.append(text.slice(done));
  return whole;
}
