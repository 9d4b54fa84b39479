// The theme's colours, which the style sheet defines.

/** @import { Tone } from "../types.js" */

export const PALETTE_SIZE = 8;

/** @param {Tone} tone */
export function cssColor(tone) {
  return typeof tone === "number" ? `var(--tone-${tone % PALETTE_SIZE})` : `var(--${tone})`;
}

/**
 * Red, green and blue from 0 to 1, as the tone appears on an element of the page.
 * @param {Tone} tone
 * @param {HTMLElement} probe Its text colour is changed.
 * @param {"light" | "inherit"} scheme
 */
export function rgbColor(tone, probe, scheme = "inherit") {
  Object.assign(probe.style, { color: cssColor(tone), colorScheme: scheme });
  const channels = getComputedStyle(probe).color.match(/[\d.]+/g) ?? ["0", "0", "0"];
  return channels.slice(0, 3).map((channel) => Number(channel) / 255);
}
