// Ways to take the work away: the clipboard, and files.

import { byId, html } from "../dom.js";
import { postForFile } from "../service/client.js";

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
 * @param {Json} request With its `format`.
 * @param {string} name Of the file to save, without its extension.
 * @param {File} [file] To send with the request.
 */
export async function download(route, request, name, file) {
  toast(`Preparing ${name}.${request.format}`);
  const saved = await postForFile(route, request, name, { file });
  const href = URL.createObjectURL(saved);
  html("a", { href, download: saved.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), TOAST_MILLISECONDS);
}

/**
 * @param {string} format
 * @param {() => void} onClick
 */
export function downloadButton(format, onClick) {
  const name = format.toUpperCase();
  const button = html("button", { type: "button", "aria-label": `Download ${name}` }, name);
  button.addEventListener("click", onClick);
  return button;
}
