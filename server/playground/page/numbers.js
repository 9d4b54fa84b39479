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

/**
 * With as many digits as its error leaves meaningful.
 * @param {number} value
 * @param {number} error
 */
export function formatMeasure(value, error) {
  const digits = Math.ceil(Math.log10(Math.abs(value) / error)) + 1;
  const shown = Math.min(Math.max(digits || 0, 2), 15);
  return `${formatNumber(value, shown)} ± ${formatNumber(error, 2)}`;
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

/** @param {number} milliseconds */
export function formatDuration(milliseconds) {
  const [amount, unit] = milliseconds < 1e3 ? [milliseconds, "ms"] : [milliseconds / 1e3, "s"];
  return `${formatNumber(amount, 2)} ${unit}`;
}
