// The file that goes with any request that expects one: the user's, or else the sample.

import { makeSample, SAMPLE_NAME } from "../gallery/sample.js";
import { uploadName } from "../service/client.js";

/** @import { Transfer } from "../types.js" */

export class Upload {
  /** @type {File | undefined} */
  chosen;
  /** @type {File | undefined} Made when first needed. */
  #sample;

  get name() {
    return this.chosen?.name ?? SAMPLE_NAME;
  }

  /**
   * @param {string} route
   * @param {string} body
   * @param {Transfer} transfer
   */
  async fileFor(route, body, transfer) {
    if (!uploadName(route, body)) return undefined;
    return this.chosen ?? (this.#sample ??= await makeSample(transfer));
  }
}
