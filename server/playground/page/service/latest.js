// Runs one task at a time, and always ends on the newest.

// A task that has been overtaken gets this long to finish. Cancelling it at once would leave
// nothing to draw for as long as a drag went on.
const GRACE_MILLISECONDS = 200;

/** @typedef {(signal: AbortSignal) => Promise<void>} Task */

export class Latest {
  /** @type {AbortController | undefined} */
  #running;
  /** @type {Task | undefined} */
  #waiting;
  #onBusy;

  /** @param {(busy: boolean) => void} onBusy */
  constructor(onBusy) {
    this.#onBusy = onBusy;
  }

  /** @param {Task} task */
  run(task) {
    const running = this.#running;
    if (running && !this.#waiting) setTimeout(() => running.abort(), GRACE_MILLISECONDS);
    this.#waiting = task;
    if (!running) this.#drain();
  }

  cancel() {
    this.#waiting = undefined;
    this.#running?.abort();
  }

  async #drain() {
    this.#onBusy(true);
    while (this.#waiting) {
      const task = this.#waiting;
      this.#waiting = undefined;
      this.#running = new AbortController();
      await task(this.#running.signal).catch(reportError);
    }
    this.#running = undefined;
    this.#onBusy(false);
  }
}
