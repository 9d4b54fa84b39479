// Buttons over a picture that drag parts of the request.

import { html } from "../dom.js";
import { ARROWS } from "./gestures.js";
import { cssColor } from "./palette.js";
import { scale } from "./vector.js";

/** @import { Handle, Point } from "../types.js" */
/** @import { Camera } from "./camera.js" */

const KEY_PIXELS = 4;
const SHIFT_KEY_PIXELS = 24;

export class Handles {
  element = html("div", { class: "handles" });
  /** @type {Handle[]} */
  #handles = [];
  /** @type {HTMLElement[]} Kept from one drawing to the next, so that focus and drags go on. */
  #buttons = [];
  #camera;
  #onEdit;

  /**
   * @param {Camera} camera
   * @param {() => void} onEdit
   */
  constructor(camera, onEdit) {
    this.#camera = camera;
    this.#onEdit = onEdit;
  }

  /** @param {Handle[]} handles */
  draw(handles) {
    const project = this.#camera.projector();
    this.#handles = handles;
    for (const button of this.#buttons.splice(handles.length)) button.remove();
    handles.forEach(({ point, shape, label, tone = "ink" }, i) => {
      const button = (this.#buttons[i] ??= this.element.appendChild(this.#createButton(i)));
      const [x, y] = project(point);
      button.className = `handle ${shape}`;
      button.title = button.ariaLabel = label;
      Object.assign(button.style, { left: `${x}px`, top: `${y}px`, color: cssColor(tone) });
    });
  }

  /**
   * Rounds to about a pixel, to keep the request readable.
   * @param {Handle} handle
   * @param {Point} from
   * @param {Point} pixels
   */
  #move(handle, from, pixels) {
    const digits = Math.ceil(Math.log10(Math.max(...this.#camera.magnification) / 2));
    const decimals = Math.min(Math.max(digits, 0), 15);
    handle.point = this.#camera.shift(from, pixels).map((x) => Number(x.toFixed(decimals)));
    handle.move(handle.point);
    this.#onEdit();
  }

  /** @param {number} index */
  #createButton(index) {
    const button = html("button", { type: "button" });
    button.addEventListener("pointerdown", (down) => {
      const handle = this.#handles[index];
      const from = [...handle.point];
      button.setPointerCapture(down.pointerId);
      button.onpointermove = ({ clientX, clientY }) =>
        this.#move(handle, from, [clientX - down.clientX, clientY - down.clientY]);
    });
    button.addEventListener("lostpointercapture", () => (button.onpointermove = null));
    button.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const handle = this.#handles[index];
      this.#move(
        handle,
        handle.point,
        scale(arrow, event.shiftKey ? SHIFT_KEY_PIXELS : KEY_PIXELS),
      );
    });
    return button;
  }
}
