// The user's own models and drawings in the playground.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { balls } from "../support/balls.js";
import { temporaryFolder } from "../support/service.js";
import { colourfulShare, settled } from "./browser.js";
import {
  copied, downloaded, fact, handle, PHONE, picture, requestOn, scenario, service,
} from "./scenario.js";

const BALL_VOLUME = (4 / 3) * Math.PI * 5 ** 3;
const TETRAHEDRON = "v 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";

/** Does something that sends a request, and waits until its reply is drawn. */
async function answered(page, action) {
  await Promise.all([page.waitForResponse("**/v1/**"), action()]);
  await settled(page);
}

async function dropOnly(page, name, text) {
  const dataTransfer = await page.evaluateHandle(([name, text]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], name));
    return transfer;
  }, [name, text]);
  await page.dispatchEvent("body", "dragover", { dataTransfer });
  assert.ok(await page.isVisible("#drop-hint"));
  await page.dispatchEvent("#drop-hint", "drop", { dataTransfer });
}

const drop = (page, name, text) => answered(page, () => dropOnly(page, name, text));
const svgOf = (body, size = "") => `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${body}</svg>`;
const outlineOn = async (page) => service.json("/v1/regions/outline", await requestOn(page));

async function expectFact(page, name, wanted) {
  const shown = parseFloat(await fact(page, name));
  assert.ok(Math.abs(shown - wanted) <= 1e-5 * wanted, `${name} is ${shown}, not ${wanted}`);
}

scenario("a dropped assembly is shown, measured and converted", "#arc", async (page) => {
  await page.click("#reference-tab");
  await drop(page, "row.step", balls(3));
  assert.match(await fact(page, "Size"), /^3[34][.\d]* × [.\d]+ × [.\d]+ mm$/);
  assert.equal(await fact(page, "Watertight"), "yes");
  await expectFact(page, "Volume", 3 * BALL_VOLUME);
  await expectFact(page, "Area", 3 * 100 * Math.PI);
  assert.match(await fact(page, "Server time"), /^[.\d]+ m?s$/);

  await answered(page, () => page.getByRole("slider", { name: "Tolerance" }).fill("-2"));
  for (const format of ["glb", "stl", "obj"]) {
    const { name, bytes } = await downloaded(page, format);
    const data = btoa(balls(3));
    const wanted = await service.file("/v1/files/mesh", { data, tolerance: 0.01 }, format);
    assert.equal(name, `row.${format}`);
    assert.ok(bytes.equals(Buffer.from(wanted)), format);
  }

  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "row.step"), balls(3));
  const printed = execSync(await copied(page, "Copy as curl"), { cwd, stdio: "pipe" });
  assert.equal(JSON.parse(printed).instances.length, 3);
});

scenario("the keyboard picks a file, and highlights and hides a part", "#arc", async (page) => {
  const name = "<img src=x onerror=alert(1)>";
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.press("#open", "Enter"),
  ]);
  const buffer = Buffer.from(balls(2, name));
  const file = { name: `${name}.step`, mimeType: "model/step", buffer };
  await answered(page, () => chooser.setFiles(file));
  assert.equal(await page.locator("#details img").count(), 0);
  assert.match(await page.textContent(".tree li li"), /onerror.*×2/);
  assert.ok((await colourfulShare(page, "#main-view")) > 0.1);

  await page.getByRole("checkbox", { name: `Show ${name}` }).press("Space");
  await answered(page, () => page.getByRole("slider", { name: "Tolerance" }).press("Home"));
  assert.ok((await colourfulShare(page, "#main-view")) < 0.002, "it stays hidden");
  assert.ok(!(await page.getByRole("checkbox", { name: "Show row" }).isChecked()));
});

scenario("a highlighted part stands out from the rest of the sample", "", async (page) => {
  const before = await colourfulShare(page, "#main-view");
  await handle(page, "Housing (3)").press("Enter");
  await settled(page);
  const after = await colourfulShare(page, "#main-view");
  assert.ok(after > 0.002 && after < before / 2, `${before} became ${after}`);
  await page.keyboard.press("Enter");
  await settled(page);
  assert.equal(await colourfulShare(page, "#main-view"), before);
});

scenario("skipped faces are listed, and a bad file says why", "", async (page) => {
  const broken = "#5=CLOSED_SHELL('',(#4,#30)); #30=ADVANCED_FACE('',(),#999,.T.);";
  await drop(page, "broken.step", balls(1).replace("#5=CLOSED_SHELL('',(#4));", broken));
  assert.match(await page.textContent('[aria-label="Faces skipped"]'), /^#30 on line 3.*#999/);
  assert.equal(await fact(page, "Watertight"), "no");
  await drop(page, "short.step", balls(1).slice(0, 200));
  assert.match(await page.textContent("#problem"), /cut short/);
  await dropOnly(page, "bad.svg", "<svg><path></svg>");
  await page.waitForSelector('#problem:has-text("SVG cannot be read")');
});

scenario("a slow file shows progress, and can be cancelled and run again", "", async (page) => {
  await page.route("**/v1/files/mesh", () => {}, { times: 1 });
  await dropOnly(page, "corner.obj", TETRAHEDRON);
  await page.getByRole("progressbar").waitFor();
  await Promise.all([page.waitForEvent("requestfailed"), page.press("#cancel", "Enter")]);
  assert.equal(await page.textContent("#note"), "Cancelled.");
  await answered(page, () => page.keyboard.press("Enter"));
  assert.equal(await fact(page, "Volume"), "36");
});

scenario("a million triangles turn with two draw calls and no upload", "", async (page) => {
  await drop(page, "many.step", balls(300));
  await answered(page, () => page.getByRole("slider", { name: "Tolerance" }).fill("-2.3"));
  assert.ok(Number((await fact(page, "Triangles")).replaceAll(",", "")) > 1e6);
  await page.evaluate(() => {
    window.calls = [];
    for (const name of ["bufferData", "drawElementsInstanced", "drawArraysInstanced"])
      WebGL2RenderingContext.prototype[name] = () => window.calls.push(name);
  });
  await page.press("#main-view", "ArrowLeft");
  await settled(page);
  const calls = await page.evaluate(() => window.calls);
  assert.deepEqual(calls, ["drawElementsInstanced", "drawArraysInstanced"]);
});

scenario("the drill moves to a file dropped on it", "#drill", async (page) => {
  const box = await service.file("/v1/csg/mesh", { solid: { type: "box", size: 400 } }, "obj");
  await drop(page, "box.obj", new TextDecoder().decode(box));
  const wanted = 400 ** 3 - 400 * Math.PI * 40 ** 2;
  assert.ok(Math.abs(Number(await fact(page, "Volume")) / wanted - 1) < 2e-3);
  assert.equal((await downloaded(page, "stl")).name, "box.stl");
});

scenario("an SVG keeps its styles, transforms and units, and stands upright", "", async (page) => {
  const drawing = `<style>.pen { fill: none; stroke: red; stroke-width: 2 }</style>
    <defs><rect id="tile" width="10" height="10"/></defs>
    <rect width="100" height="100" fill="white"/>
    <g transform="scale(2)"><use href="#tile" x="5"/></g>
    <circle cx="20" cy="10" r="4" fill="#fff"/>
    <line class="pen" x1="0" x2="50" y1="79" y2="79" stroke-dasharray="1"/>
    <text>no</text><image href="http://127.0.0.1:1/a.png"/><script>throw 1</script>
    <g id="loop"><use href="#loop"/></g><path d="M0 0H9V9Z" display="none"/>`;
  await drop(page, "logo.svg", svgOf(drawing, 'width="50mm" height="50mm" viewBox="0 0 100 100"'));
  await expectFact(page, "Area", (400 - 16 * Math.PI + 100) / 4);
  assert.deepEqual((await outlineOn(page)).bounds, { min: [0, -40], max: [25, 0] });
  const unused = await page.textContent('[aria-label="Not used"]');
  for (const word of ["<text>", "<image>", "<script>", "<use>", "dash", "hidden"])
    assert.ok(unused.includes(word), word);
  assert.equal((await downloaded(page, "dxf")).name, "logo.dxf");
});

scenario("pasted path data is offset, stroked and extruded", "#arc", async (page) => {
  await page.evaluate(() => navigator.clipboard.writeText("M0 0H100V50H0Z"));
  await answered(page, () => page.keyboard.press("Control+v"));
  await expectFact(page, "Area", 5000);
  await answered(page, () => page.getByRole("slider", { name: "Offset" }).fill("2"));
  await expectFact(page, "Area", 5000 + 2 * 300 + 4 * Math.PI);
  await answered(page, () => page.getByRole("slider", { name: "Stroke width" }).fill("2"));
  const area = 6 * 300 - (4 - Math.PI) * 9;
  await expectFact(page, "Area", area);

  const data = (await downloaded(page, "stl")).bytes.toString("base64");
  const { volume } = await service.json("/v1/files/measure", { data });
  assert.ok(Math.abs(volume / (10 * area) - 1) < 2e-3);
  assert.match(`${(await downloaded(page, "svg")).bytes}`, /<path/);
});

scenario(
  "on a dark phone, a model and a drawing fit and show",
  "",
  async (page) => {
    const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
    await drop(page, `${"long".repeat(30)}.step`, balls(2, "name".repeat(30)));
    assert.equal(await pageWidth(), PHONE.viewport.width);
    const before = await picture(page);
    await page.getByRole("checkbox", { name: "Show row" }).tap();
    await settled(page);
    assert.ok(!before.equals(await picture(page)));

    await page.selectOption("#menu select", "artwork");
    await page.fill("#path-data", "M0 0H4V3Z");
    await answered(page, () => handle(page, "Draw").tap());
    assert.equal(await fact(page, "Area"), "6");
    assert.equal(await pageWidth(), PHONE.viewport.width);
    assert.ok((await colourfulShare(page, "#aside-view")) > 0.02);
  },
  { ...PHONE, colorScheme: "dark" },
);
