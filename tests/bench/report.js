// Gathers the rows' results, and lays them out as Markdown.

import { availableParallelism, cpus, loadavg } from "node:os";

const FIGURES = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const UNITS = { s: 1, ms: 1e-3, µs: 1e-6, ns: 1e-9 };

export const figure = (value) => FIGURES.format(value);
export const whole = (value) => value.toLocaleString("en");
export const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;

export function duration(seconds) {
  const unit = Object.keys(UNITS).find((name) => seconds >= UNITS[name]) ?? "ns";
  return `${figure(seconds / UNITS[unit])} ${unit}`;
}

const line = (cells) => `| ${cells.join(" | ")} |`;
const table = (heads, rows) => [heads, heads.map(() => "---"), ...rows].map(line).join("\n");
const verdict = (met) => (met ? "yes" : "**no**");

export class Report {
  #load = loadavg()[0];
  #comparisons = [];
  #limits = [];
  #losses = [];
  #details = [];

  /** `ratio` is the service's speed over the peer's, and `target` the least that it should be. */
  compare({ work, ours, peer, theirs, ratio, target }) {
    const speeds = [`${figure(ratio)}×`, `${target}×`, verdict(ratio >= target)];
    this.#comparisons.push([work, ours, `${peer}: ${theirs}`, ...speeds]);
    if (ratio < 1) this.loss(work, [peer]);
  }

  /** A figure that should not exceed `most`. */
  limit(what, value, most, format) {
    this.#limits.push([what, format(value), format(most), verdict(value <= most)]);
  }

  loss(what, names) {
    if (names.length > 0) this.#losses.push(`- ${what}: ${names.join(", ")}`);
  }

  detail(title, heads, rows) {
    this.#details.push(`### ${title}`, table(heads, rows));
  }

  toString() {
    const machine = `${availableParallelism()} cores (${cpus()[0].model.trim()})`;
    const load = this.#load.toFixed(1);
    const setting = `Node.js ${process.versions.node} and a load average of ${load} at the start`;
    const heads = ["work", "splined", "peer", "speed", "target", "met"];
    const parts = [
      "## Results",
      `From \`make bench\` on ${machine}, with ${setting}.`,
      this.#comparisons.length > 0 && table(heads, this.#comparisons),
      this.#limits.length > 0 && table(["measure", "splined", "limit", "met"], this.#limits),
      this.#losses.length > 0 && `### Where a peer is ahead\n\n${this.#losses.join("\n")}`,
      ...this.#details,
    ];
    return `${parts.filter(Boolean).join("\n\n")}\n`;
  }
}
