// Ways to take the work away: the clipboard, and files.

import { byId, html } from "../dom.js";
import { post } from "../service/client.js";

/** @import { Json } from "../types.js" */

const TOAST_MILLISECONDS = 1800;

let toastTimer = 0;

/** @param {string} message */
function toast(message) {
  byId("toast").textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (byId("toast").textContent = ""), TOAST_MILLISECONDS);
}

/**
 * Browsers keep `navigator.clipboard` from pages that come over plain HTTP from another host.
 * @param {string} text
 */
function copyBySelecting(text) {
  const focused = document.activeElement;
  const area = document.body.appendChild(html("textarea", { class: "unseen" }, text));
  area.select();
  document.execCommand("copy");
  area.remove();
  if (focused instanceof HTMLElement) focused.focus();
}

/**
 * @param {string} text
 * @param {string} what
 */
export async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    copyBySelecting(text);
  }
  toast(`Copied ${what}`);
}

/**
 * @param {string} route
 * @param {Json} request
 * @param {string} name Of the file, without its extension.
 * @param {string} format
 */
export async function download(route, request, name, format) {
  toast(`Preparing ${name}.${format}`);
  const response = await post(route, JSON.stringify({ ...request, format }));
  const href = URL.createObjectURL(await response.blob());
  html("a", { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), TOAST_MILLISECONDS);
}
