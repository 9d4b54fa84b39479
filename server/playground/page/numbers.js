// Numbers as people read them.

/**
 * @param {number} value
 * @param {number} digits Significant ones.
 */
export function rounded(value, digits) {
  return Number(value.toPrecision(digits));
}

/**
 * @param {number | null} value
 * @param {number} digits Significant ones.
 */
export function formatNumber(value, digits = 3) {
  if (value === null) return "none";
  const short = rounded(value, digits);
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential() : `${short}`;
}

/** @param {number} count */
export function formatCount(count) {
  return count.toLocaleString("en");
}

/** @param {number} bytes */
export function formatBytes(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${formatNumber(bytes / 1e3)} kB` : `${formatNumber(bytes / 1e6)} MB`;
}
