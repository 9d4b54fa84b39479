// The keys and buttons that undo and redo, and the gestures that divide edits into steps.

import { byId } from "../dom.js";

/** @import { Edit } from "../types.js" */
/** @import { History } from "./history.js" */

const DIRECTIONS = { undo: -1, redo: 1 };

/**
 * Fields other than the request keep the browser's own undo.
 * @param {KeyboardEvent} event
 */
function directionOf({ key, ctrlKey, metaKey, shiftKey, altKey, target }) {
  const inField = target instanceof HTMLInputElement && ["text", "password"].includes(target.type);
  if (!(ctrlKey || metaKey) || altKey || inField || byId("playground-page").hidden) return 0;
  if (key.toLowerCase() === "z") return shiftKey ? 1 : -1;
  return ctrlKey && key.toLowerCase() === "y" ? 1 : 0;
}

export class Undo {
  #historyOf;
  #restore;
  #isDragging = false;

  /**
   * @param {() => History} historyOf That of the example on show.
   * @param {(edit: Edit) => void} restore
   */
  constructor(historyOf, restore) {
    this.#historyOf = historyOf;
    this.#restore = restore;
    for (const [id, direction] of Object.entries(DIRECTIONS))
      byId(id).addEventListener("click", () => this.#move(direction));
    addEventListener("keydown", (event) => {
      const direction = directionOf(event);
      if (!direction) return;
      event.preventDefault();
      this.#move(direction);
    });
    for (const type of ["pointerdown", "focusin", "paste"])
      addEventListener(type, () => historyOf().endStep(), true);
    for (const type of ["pointerdown", "pointerup", "pointercancel"])
      addEventListener(type, () => (this.#isDragging = type === "pointerdown"), true);
  }

  /** @param {Edit} edit */
  record(edit) {
    const history = this.#historyOf();
    history.record(edit, this.#isDragging);
    for (const [id, direction] of Object.entries(DIRECTIONS))
      byId(id).ariaDisabled = `${!history.canMove(direction)}`;
  }

  /** @param {number} direction */
  #move(direction) {
    const history = this.#historyOf();
    if (!history.canMove(direction)) return;
    history.move(direction);
    this.#restore(history.current);
  }
}
