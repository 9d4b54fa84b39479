// Steers a camera by mouse, touch and keyboard.

import { add, scale } from "./vector.js";

/** @import { Point } from "../types.js" */
/** @import { Camera } from "./camera.js" */

const KEY_PIXELS = 20;
const KEY_ZOOM = 1.2;
const WHEEL_ZOOM = 1.0015; // for each pixel scrolled

/** @type {Record<string, Point | undefined>} */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/**
 * @param {HTMLElement} element
 * @param {MouseEvent} event
 */
function pixelOf(element, event) {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/**
 * @param {Camera} camera
 * @param {Point} pixels
 * @param {boolean} pans
 */
function drag(camera, pixels, pans) {
  if (pans || camera.projection !== "space") camera.pan(pixels);
  else camera.orbit(pixels);
}

/**
 * One finger goes from `from` to `to` while the other rests.
 * @param {Camera} camera
 * @param {Point} from
 * @param {Point} to
 * @param {Point} other
 */
function pinch(camera, from, to, other) {
  const [before, after] = [from, to].map((finger) => Math.hypot(...add(finger, other, -1)));
  camera.pan(scale(add(to, from, -1), 0.5));
  if (before > 0 && after > 0) camera.zoom(after / before, scale(add(to, other), 0.5));
}

/**
 * @param {HTMLElement} element
 * @param {Camera} camera
 * @param {() => void} moved
 */
function followPointers(element, camera, moved) {
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  element.addEventListener("pointerdown", (event) => {
    if (event.target !== element) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(element, event));
  });
  element.addEventListener("pointermove", (event) => {
    const from = pressed.get(event.pointerId);
    if (!from) return;
    const to = pixelOf(element, event);
    const other = [...pressed.values()].find((finger) => finger !== from);
    if (other) pinch(camera, from, to, other);
    else drag(camera, add(to, from, -1), event.shiftKey || event.buttons > 1);
    pressed.set(event.pointerId, to);
    moved();
  });
  element.addEventListener("lostpointercapture", (event) => pressed.delete(event.pointerId));
  element.addEventListener("contextmenu", (event) => event.preventDefault());
}

/**
 * @param {HTMLElement} element
 * @param {Camera} camera
 * @param {() => void} moved
 */
export function steer(element, camera, moved) {
  followPointers(element, camera, moved);
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoom(WHEEL_ZOOM ** -event.deltaY, pixelOf(element, event));
    moved();
  });
  element.addEventListener("keydown", (event) => {
    if (event.target !== element || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) drag(camera, scale(arrow, KEY_PIXELS), event.shiftKey);
    else if (event.key === "+" || event.key === "=") camera.zoom(KEY_ZOOM);
    else if (event.key === "-") camera.zoom(1 / KEY_ZOOM);
    else return;
    event.preventDefault();
    moved();
  });
}
