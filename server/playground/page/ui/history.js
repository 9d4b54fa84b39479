// Undo and redo. Changes join one step until it is ended, so that a whole drag undoes at once.

/** @import { Edit } from "../types.js" */

const PAUSE_MILLISECONDS = 1000; // after which typing starts a new step
const MOST_STEPS = 200; // each holds a whole request

export class History {
  /** @type {string[]} Each an Edit as JSON, which later changes cannot reach. */
  #steps;
  #index = 0;
  #lastChange = -Infinity;

  /** @param {Edit} first */
  constructor(first) {
    this.#steps = [JSON.stringify(first)];
  }

  /** @returns {Edit} */
  get current() {
    return JSON.parse(this.#steps[this.#index]);
  }

  /** @param {number} direction -1 to undo, and 1 to redo. */
  canMove(direction) {
    return this.#index + direction in this.#steps;
  }

  /** @param {number} direction */
  move(direction) {
    if (this.canMove(direction)) this.#index += direction;
    this.endStep();
  }

  endStep() {
    this.#lastChange = -Infinity;
  }

  /**
   * @param {Edit} edit
   * @param {boolean} isDragging A drag is one step however long it pauses.
   */
  record(edit, isDragging = false) {
    const step = JSON.stringify(edit);
    if (step === this.#steps[this.#index]) return;
    const pause = performance.now() - this.#lastChange;
    const joins = isDragging ? pause < Infinity : pause < PAUSE_MILLISECONDS;
    this.#steps = [...this.#steps.slice(0, this.#index + Number(!joins)), step].slice(-MOST_STEPS);
    this.#index = this.#steps.length - 1;
    this.#lastChange = performance.now();
  }
}
