// Light and dark: the system's choice, until the user makes one.

import { byId } from "../dom.js";

const STORAGE_KEY = "splined-theme";

/** @param {() => void} onChange */
export function startTheme(onChange) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const apply = () => {
    dataset.theme = sessionStorage.getItem(STORAGE_KEY) ?? (system.matches ? "dark" : "light");
    byId("theme").ariaPressed = `${dataset.theme === "dark"}`;
    onChange();
  };
  system.addEventListener("change", apply);
  byId("theme").addEventListener("click", () => {
    sessionStorage.setItem(STORAGE_KEY, dataset.theme === "dark" ? "light" : "dark");
    apply();
  });
  apply();
}
