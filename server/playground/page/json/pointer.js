// JSON Pointers (RFC 6901).

/** @import { Json } from "../types.js" */

/** @param {string} pointer */
export function pointerSteps(pointer) {
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/**
 * @param {Json} root
 * @param {string[]} steps
 */
function follow(root, steps) {
  return steps.reduce((value, step) => value?.[step], root);
}

/**
 * @param {Json} root
 * @param {string} pointer
 */
export function valueAt(root, pointer) {
  return follow(root, pointerSteps(pointer));
}

/**
 * Does nothing if the value has no parent to go in.
 * @param {Json} root
 * @param {string} pointer
 * @param {Json} value
 */
export function setValueAt(root, pointer, value) {
  const steps = pointerSteps(pointer);
  const parent = follow(root, steps.slice(0, -1));
  if (parent instanceof Object) parent[steps[steps.length - 1]] = value;
}
