// Runs each recipe as the manual prints it, and checks what it makes against closed forms.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { balls } from "../support/balls.js";
import { codeBlocks, RECIPES } from "../support/manual.js";
import { PYTHON, startService, temporaryFolder } from "../support/service.js";

const BALL_VOLUME = (4 / 3) * Math.PI * 5 ** 3;
const BRACKET = { type: "box", size: [20, 20, 4], center: [10, 10, 0] };

const service = await startService();
const folder = temporaryFolder();
const unused = new Set(codeBlocks(RECIPES));

writeFileSync(join(folder, "part.step"), balls(2));
const bracket = await service.file("/v1/csg/mesh", { solid: BRACKET }, "stl");
writeFileSync(join(folder, "bracket.stl"), Buffer.from(bracket));

/** The text of the one recipe that has a word, aimed at this test's service. */
function recipe(word) {
  const block = [...unused].find(({ text }) => text.includes(word));
  unused.delete(block);
  return block.text.replaceAll("localhost:8080", new URL(service.url).host);
}

const run = (program, args, cwd = folder) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

const shell = (word) => run("sh", ["-ec", recipe(word)]);

/** Runs a recipe for a page between what the page would give it and an expression to report. */
function script(before, word, result) {
  const lines = [
    'import * as THREE from "three";',
    before,
    recipe(word),
    `console.log(JSON.stringify(${result}));`,
  ];
  return JSON.parse(run(process.execPath, ["--input-type=module", "-e", lines.join("\n")], "."));
}

function measure(name) {
  const data = readFileSync(join(folder, name), "base64");
  return service.json("/v1/files/measure", { data });
}

function near(found, wanted, share) {
  assert.ok(Math.abs(found - wanted) <= share * Math.abs(wanted), `${found} is not ${wanted}`);
}

test("a STEP assembly joins a three.js scene, in metres", () => {
  const page = `const scene = new THREE.Scene(), file = new Blob([${JSON.stringify(balls(2))}]);`;
  const size = "new THREE.Box3().setFromObject(scene).getSize(new THREE.Vector3())";
  near(script(page, "GLTFLoader", `${size}.x`), 0.022, 0.01);
});

test("a quote has the part's mass and size", () => {
  const { price, stock_cm } = JSON.parse(shell("price"));
  near(price, ((2 * BALL_VOLUME) / 1000) * 2.7 * 0.05, 1e-9);
  [2.2, 1, 1].forEach((side, axis) => near(stock_cm[axis], side, 1e-9));
});

test("a drilled STL lacks the hole's volume", async () => {
  shell("drilled.stl");
  near(1600 - (await measure("drilled.stl")).volume, 4 * Math.PI * 2.5 ** 2, 0.01);
});

test("a badge is one closed part, with its icon upright and raised", async () => {
  shell("badge.stl");
  const { volume, bounds, parts } = await measure("badge.stl");
  const [iconArea, hullArea, hullPerimeter] = [102, 142, 26 * Math.SQRT2 + Math.hypot(14, 6)];
  near(volume, iconArea + 2 * (hullArea + 3 * hullPerimeter + 9 * Math.PI), 0.002);
  near(bounds.min[1], -22, 0.001);
  assert.deepEqual(parts.map(({ closed }) => closed), [true]);
});

test("a kerf grows the outside and shrinks the hole", () => {
  shell("plate.dxf");
  const file = join(folder, "plate.dxf");
  const drawing = JSON.parse(run(PYTHON, ["tests/clients/read_dxf.py", file], "."));
  const [outside, hole] = drawing.entities.map(({ area }) => area).sort((a, b) => b - a);
  near(outside, 2400 + 0.1 * 200 + Math.PI * 0.01, 1e-6);
  near(hole, -Math.PI * 7.9 ** 2, 1e-4);
});

test("a design saved as STEP reads back with its exact volume", async () => {
  shell("spacer.step");
  const { volume, parts } = await measure("spacer.step");
  near(volume, 10 * (1.5 * Math.sqrt(3) * 64 - 9 * Math.PI), 1e-7);
  assert.equal(parts[0].name, "Spacer");
});

test("a camera moves in equal steps, looking where it goes, also from one lap to the next", () => {
  const frames = script("const camera = new THREE.PerspectiveCamera();", "showFrame", `
    Array.from({ length: 610 }, (_, i) => {
      const from = camera.position.clone(), ahead = camera.getWorldDirection(new THREE.Vector3());
      showFrame(i);
      return [from.distanceTo(camera.position), ahead.angleTo(camera.position.clone().sub(from))];
    }).slice(1)`);
  for (const [step, angle] of frames) {
    near(step, frames[0][0], 1e-3);
    assert.ok(angle < 0.1);
  }
});

test("Python sends a file and a request", () => {
  const [file, sphere] = run(PYTHON, ["-c", recipe("urllib")]).split("\n").map(Number);
  near(file, 2 * BALL_VOLUME, 1e-9);
  near(sphere, (32 / 3) * Math.PI, 1e-9);
});

test("no recipe is left unrun", () => assert.deepEqual([...unused], []));
