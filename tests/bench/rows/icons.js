// Unions of pairs of icons, from path data to path data: one batch against a loop over Paper.js.

import assert from "node:assert/strict";

import paper from "paper/dist/paper-core.js";

import { withServer } from "../client.js";
import { bestSeconds } from "../measure.js";
import { readUnpacked } from "../models.js";
import { duration } from "../report.js";
import { list, randomSource } from "../work.js";

const PAIRS = 200;
const CLOSING_GAP = 1e-9; // ends that are nearer become one

// Paper.js turns arcs into cubics, and goes wrong on some shared edges.
const AREA_AGREEMENT = 0.01;
const LEAST_AGREEING = 0.8;

/** A rounded frame with a window, and a smooth blob across it, in a square of 24. */
function ownIcon(random) {
  const pick = (low, high) => Math.round(100 * random(low, high)) / 100;
  const [x, y, width, height] = [pick(1, 6), pick(3, 8), pick(8, 12), pick(8, 12)];
  const turn = (dx, dy) => `a2 2 0 0 1 ${dx} ${dy}`;
  const sides = [`h${width}`, turn(2, 2), `v${height}`, turn(-2, 2), `h${-width}`, turn(-2, -2)];
  const frame = `M${x + 2} ${y}${sides.join("")}v${-height}${turn(2, -2)}Z`;
  const window = `m0 2v${height}h${width}v${-height}Z`;
  const [u, v, r] = [pick(8, 16), pick(8, 16), pick(3, 6)];
  const waves = `c0 ${-r} ${2 * r} ${-pick(3, 8)} ${2 * r} 0s${-2 * r} ${pick(3, 8)} ${-2 * r} 0`;
  return `${frame}${window}M${u - r} ${v}${waves}Z`;
}

/** The file is a JSON list of objects with `d`. Paths that close no subpath are strokes. */
function chooseIcons(file) {
  const random = randomSource(4);
  if (!file) return list(PAIRS, () => ownIcon(random));
  const paths = JSON.parse(readUnpacked(file)).map(({ d }) => d);
  return paths.filter((d) => /z/i.test(d));
}

/** Left to close an open subpath itself, `unite` would straighten its last curve. */
function readWithPaper(pathData) {
  const icon = new paper.CompoundPath({ pathData, insert: false });
  for (const subpath of icon.children) subpath.closePath(CLOSING_GAP);
  return icon;
}

function uniteWithPaper(pair) {
  const [a, b] = pair.map(readWithPaper);
  return a.unite(b, { insert: false });
}

function unionRequest(pair) {
  const fill = (d) => ({ type: "fill", loops: [{ type: "svg", d }], rule: "nonzero" });
  const region = { type: "union", children: pair.map(fill) };
  return { path: "/v1/regions/outline", body: { region } };
}

export async function iconUnions(report) {
  const icons = chooseIcons(process.env.ICONS);
  assert(icons.length > 1, "there are too few icons");
  const partner = (i) => i + 1 + Math.floor(i / icons.length);
  const pairs = list(PAIRS, (i) => [i, partner(i)].map((k) => icons[k % icons.length]));
  const batch = { requests: pairs.map(unionRequest) };
  const { seconds, reply } = await withServer((server) => server.time("/v1/batch", batch));
  const answers = JSON.parse(reply).responses.map(({ body }) => body);
  for (const { detail } of answers) assert(!detail, detail);

  paper.setup([1, 1]);
  const areas = pairs.map((pair) => Math.abs(uniteWithPaper(pair).area)); // which also warms it up
  const agreeing = answers.filter(({ area }, i) => Math.abs(areas[i] / area - 1) < AREA_AGREEMENT);
  assert(agreeing.length >= LEAST_AGREEING * PAIRS, `only ${agreeing.length} areas agree`);
  const peer = await bestSeconds(() => pairs.map((pair) => uniteWithPaper(pair).pathData));
  report.compare({
    work: `Unions of icons, ${PAIRS} pairs in a batch`,
    ours: `${duration(seconds / PAIRS)} a pair`,
    peer: "Paper.js 0.12",
    theirs: duration(peer / PAIRS),
    ratio: peer / seconds,
  });
  report.measure("Unions whose areas agree with Paper.js's", `${agreeing.length} of ${PAIRS}`);
}
