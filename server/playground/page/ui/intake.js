// Takes what the user brings: a file dropped, picked or pasted, and SVG or path data as text.

import { byId } from "../dom.js";

const SNIFFED_BYTES = 1024; // enough to pass an XML declaration and an editor's comment
const MARKUP = /^\s*<(\?xml|!--|!doctype svg|svg)/i;
const PATH_DATA = /^\s*m\s*[-+.\d]/i;

/** @param {File} file */
async function isSvg(file) {
  if (file.type === "image/svg+xml") return true;
  const start = await file.slice(0, SNIFFED_BYTES).text().catch(() => "");
  return MARKUP.test(start) && /<svg\b/.test(start);
}

/**
 * Whether a paste would land in the middle of something that is being typed.
 * @param {EventTarget | null} target
 */
function isTyping(target) {
  if (target === byId("key")) return true;
  if (!(target instanceof HTMLTextAreaElement)) return false;
  return target.selectionEnd - target.selectionStart < target.value.length;
}

/** @param {(file: File | undefined) => void} take */
function acceptDrops(take) {
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("drop-hint").hidden = false;
  });
  byId("drop-hint").addEventListener("dragleave", () => (byId("drop-hint").hidden = true));
  addEventListener("drop", (event) => {
    byId("drop-hint").hidden = true;
    if (!hasFiles(event)) return;
    event.preventDefault();
    take(event.dataTransfer?.files[0]);
  });
}

/** @param {{onModel: (file: File) => void, onDrawing: (text: string, name: string) => void}} to */
export function startIntake({ onModel, onDrawing }) {
  const take = async (/** @type {File | undefined} */ file) => {
    if (file && (await isSvg(file))) onDrawing(await file.text(), file.name);
    else if (file) onModel(file);
  };
  acceptDrops(take);

  const picker = /** @type {HTMLInputElement} */ (byId("picker"));
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    take(picker.files?.[0]);
    picker.value = ""; // so that the same file can be picked again, once it has been changed
  });

  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text") ?? "";
    const file = event.clipboardData?.files[0];
    if (isTyping(event.target)) return;
    if (MARKUP.test(text) || PATH_DATA.test(text)) onDrawing(text, "");
    else if (file) take(file);
    else return;
    event.preventDefault();
  });
  byId("path-form").addEventListener("submit", (event) => {
    event.preventDefault();
    onDrawing(/** @type {HTMLInputElement} */ (byId("path-data")).value, "");
  });
}
