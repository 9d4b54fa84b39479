// How far a slow request has got, and the way to stop it or start it again.

import { byId } from "../dom.js";
import { formatBytes } from "../numbers.js";

/**
 * @param {string} phase
 * @param {number} bytes
 * @param {number} total 0 if it is not known.
 */
export function showProgress(phase, bytes, total) {
  const amounts = [bytes, total].filter(Boolean).map(formatBytes);
  byId("phase").textContent = `${phase} ${amounts.join(" of ")}`.trim();
  if (total) byId("share").setAttribute("value", `${bytes / total}`);
  else byId("share").removeAttribute("value");
}

/** @param {boolean} busy */
export function showBusy(busy) {
  byId("stage").ariaBusy = `${busy}`;
  if (!busy) return;
  byId("retry").hidden = true;
  showProgress("Computing", 0, 0);
}

/** @param {{cancel: () => void, retry: () => void}} actions */
export function startProgress({ cancel, retry }) {
  const stop = () => {
    if (byId("stage").ariaBusy !== "true") return;
    const hadFocus = document.activeElement === byId("cancel");
    cancel();
    byId("retry").hidden = false;
    if (hadFocus) byId("retry").focus();
  };
  byId("cancel").addEventListener("click", stop);
  addEventListener("keydown", ({ key }) => key === "Escape" && stop());
  byId("retry").addEventListener("click", () => {
    retry();
    byId("main-view").focus();
  });
}
