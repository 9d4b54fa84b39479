// The page's address: #name, then ?snapshot if the user has changed anything.

/** @import { Snapshot } from "./types.js" */

/**
 * @param {string} name
 * @param {Snapshot} snapshot
 */
export function formatLink(name, snapshot) {
  const json = JSON.stringify(snapshot);
  if (json === "{}") return `#${name}`;
  const bytes = Array.from(new TextEncoder().encode(json), (byte) => String.fromCharCode(byte));
  return `#${name}?${btoa(bytes.join(""))}`;
}

/**
 * A link that was cut short still opens its example.
 * @param {string} hash
 * @returns {{name: string, snapshot: Snapshot}}
 */
export function parseLink(hash) {
  const [name, encoded = ""] = hash.slice(1).split("?");
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    return { name, snapshot: { ...JSON.parse(new TextDecoder().decode(bytes)) } };
  } catch {
    return { name, snapshot: {} };
  }
}
