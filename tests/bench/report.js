// Gathers the rows' results, and lays them out as Markdown.

import { availableParallelism, cpus, loadavg } from "node:os";

import { REPEAT_SECONDS } from "./measure.js";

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
const section = (title, body) => `### ${title}\n\n${body}`;
const page = (parts) => `${parts.filter(Boolean).join("\n\n")}\n`;

export class Report {
  #load = loadavg()[0];
  #comparisons = [];
  #measures = [];
  #tables = [];
  #losses = [];
  #omissions = new Set();
  #failed = false;
  #details = [];

  /** `ratio` is the service's speed over the peer's, and `triangles` its count over the peer's. */
  compare({ work, ours, peer, theirs, ratio, triangles }) {
    const ratios = [`${figure(ratio)}×`, triangles ? `${figure(triangles)}×` : ""];
    this.#comparisons.push([work, ours, `${peer}: ${theirs}`, ...ratios]);
    if (ratio < 1) this.loss(work, peer, `it is ${figure(1 / ratio)} times as fast`);
  }

  /** A figure with no ratio. */
  measure(what, text) {
    this.#measures.push([what, text]);
  }

  table(title, heads, rows) {
    this.#tables.push(section(title, table(heads, rows)));
  }

  loss(work, peer, where) {
    this.#losses.push([work, peer, where]);
  }

  /** A model or a row that could not be measured. */
  omit(name, reason) {
    process.stderr.write(`FAIL ${name}: ${reason}\n`);
    this.#failed = true;
    this.note(`${name}: ${reason.split("\n").at(-1)}`);
  }

  /** Something that is left out with no failure. */
  note(text) {
    this.#omissions.add(`- ${text}`);
  }

  get hasFailed() {
    return this.#failed;
  }

  /** A table of single models, which the summary leaves out. */
  detail(title, heads, rows) {
    this.#details.push(section(title, table(heads, rows)));
  }

  get details() {
    return page(this.#details);
  }

  get summary() {
    const machine = `${availableParallelism()} cores (${cpus()[0].model.trim()})`;
    const load = this.#load.toFixed(1);
    const setting = `Node.js ${process.versions.node} and a load average of ${load} at the start`;
    const ifAny = (heads, rows) => rows.length > 0 && table(heads, rows);
    const losses = ifAny(["work", "peer", "where"], this.#losses);
    return page([
      "## Results",
      `From \`make bench REPEAT_SECONDS=${REPEAT_SECONDS}\` on ${machine},\nwith ${setting}.`,
      ifAny(["work", "splined", "peer", "speed", "triangles"], this.#comparisons),
      ifAny(["measure", "splined"], this.#measures),
      losses && section("Where a peer is ahead", losses),
      this.#omissions.size > 0 && section("Left out", [...this.#omissions].join("\n")),
      ...this.#tables,
    ]);
  }
}
