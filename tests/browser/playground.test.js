// The playground, used as a person would use it.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openApi } from "../support/openapi.js";
import { startService, temporaryFolder } from "../support/service.js";
import { colourfulShare, openPage, settled, visit } from "./browser.js";
import {
  browser, copied, downloaded, drag, fact, handle, middleOf, PHONE, picture, requestOn, scenario,
  service, type,
} from "./scenario.js";

scenario("points, weights and knots follow the pointer", "#nurbs", async (page) => {
  const before = (await requestOn(page)).curve;
  const [x, y] = await middleOf(handle(page, "Control point 1"));
  await drag(page, [x, y], 40, 30);
  const [newX, newY] = await middleOf(handle(page, "Control point 1"));
  assert.ok(Math.hypot(newX - x - 40, newY - y - 30) < 1.5);
  await drag(page, await middleOf(handle(page, "Weight 3")), 15, 0);
  await drag(page, await middleOf(handle(page, "Knot 4")), 350, 0);

  const { curve } = await requestOn(page);
  assert.ok(curve.points[1][0] > before.points[1][0] && curve.points[1][1] < before.points[1][1]);
  assert.ok(curve.weights[3] > before.weights[3]);
  assert.equal(curve.knots[4], before.knots[5], "a knot stops at its neighbour");
  const { length } = await service.json("/v1/curves/measure", { curve });
  assert.equal(Number(await fact(page, "Length")), Number(length.toPrecision(6)));
});

scenario("the keyboard alone reaches and moves a point", "#natural", async (page) => {
  const [x, y] = (await requestOn(page)).curve.points[0];
  await page.focus("#skip");
  for (const key of ["Enter", "Tab", "Tab", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  const [moved] = (await requestOn(page)).curve.points;
  assert.ok(moved[0] === x && moved[1] > y);
});

scenario("the tolerance sets the count of triangles", "#bezier-patch", async (page) => {
  await page.getByRole("slider", { name: "Tolerance" }).fill("-1");
  await settled(page);
  const request = await requestOn(page);
  const { mesh } = await service.json("/v1/surfaces/tessellate", request);
  assert.equal(request.tolerance, 0.1);
  assert.equal(await fact(page, "Triangles"), `${mesh.indices.length / 3}`);
});

scenario(
  "orbit, zoom and wireframe change the view, and a link restores it",
  "#coons",
  async (page) => {
    const { x, y } = await page.locator("#main-view").boundingBox();
    const steps = [
      () => drag(page, [x + 20, y + 20], 70, 20),
      () => page.mouse.wheel(0, 200),
      () => page.click("#wireframe"),
      () => page.getByLabel("hermite").click(),
    ];
    for (const step of steps) {
      const before = await picture(page);
      await step();
      await settled(page);
      assert.ok(!before.equals(await picture(page)), `${step}`);
    }
    const other = await openPage(browser, await copied(page, "Copy link"));
    const shown = (page) =>
      Promise.all([
        requestOn(page),
        page.innerHTML("#main-view .overlay"),
        page.getAttribute("#wireframe", "aria-pressed"),
      ]);
    assert.deepEqual(await shown(other.page), await shown(page));
    await other.page.close();
  },
);

scenario(
  "a link that is cut short still opens its example",
  "#loft?eyJ0ZXh0Ijoie",
  async (page) => {
    assert.equal((await requestOn(page)).surface.type, "loft");
  },
);

scenario("an error is marked at its pointer, and goes when mended", "#bezier", async (page) => {
  const cases = [
    [
      '{"curve": {"type": "bezier", "points": [[0, 0], [1, 1, 1]]}}',
      "[1, 1, 1]",
      "/curve/points/1",
    ],
    ['{"curve": {"type": "bezier", "poinst": []}}', '"poinst": []', 'nearest is "points"'],
    ['{"curve": {"type": "bezier"}}', '"curve": {', "/curve/points"],
    ['{\n"curve": oops}', "oops", "invalid_json"],
  ];
  for (const [text, marked, said] of cases) {
    await type(page, text);
    assert.equal(await page.textContent("#coloured mark"), marked);
    assert.ok((await page.textContent("#problem")).includes(said), said);
  }
  await page.click("#reset");
  await settled(page);
  assert.ok(await page.isHidden("#problem"));
});

scenario("a request that outgrows its lesson is still drawn", "#bezier", async (page) => {
  await type(page, '{"curve": {"type": "arc", "center": [500, 0], "radius": 0.1}}');
  assert.match(await page.textContent("#note"), /not drawn in full/);
  assert.ok((await colourfulShare(page, "#main-view")) > 0.002);
});

scenario("a slow request shows as work, and is cancelled once stale", "#cardinal", async (page) => {
  await page.route("**/v1/**", () => {}, { times: 1 });
  const held = page.waitForRequest("**/v1/**");
  await page.getByRole("slider", { name: "Tension" }).fill("0");
  await held;
  assert.equal(await page.getAttribute("#stage", "aria-busy"), "true");
  const cancelled = page.waitForEvent("requestfailed");
  await page.getByRole("slider", { name: "Tension" }).fill("1");
  assert.equal((await cancelled).postDataJSON().curve.tension, 0);
  await settled(page);
  const { polylines } = await service.json("/v1/curves/tessellate", await requestOn(page));
  assert.equal(await fact(page, "Points"), `${polylines[0].points.length}`);
});

async function press(page, keys) {
  await page.keyboard.press(keys);
  await settled(page);
}

scenario("a drag, a slider and typing each undo in one step", "#cardinal", async (page) => {
  const texts = [await page.inputValue("#request")];
  const edits = [
    () => middleOf(handle(page, "Point 2")).then((from) => drag(page, from, 40, 30)),
    () => page.getByRole("slider", { name: "Tension" }).fill("0.5"),
    () => page.locator("#request").pressSequentially("   "),
    () => page.click("#reset"),
  ];
  for (const edit of edits) {
    await edit();
    texts.push(await page.inputValue("#request"));
    assert.notEqual(texts.at(-1), texts.at(-2));
  }
  const steps = [
    ["Control+z", 3], ["Control+z", 2], ["Meta+z", 1], ["Control+z", 0], ["Control+z", 0],
    ["Control+Shift+z", 1], ["Control+y", 2],
  ];
  for (const [keys, index] of steps) {
    await press(page, keys);
    assert.equal(await page.inputValue("#request"), texts[index], `${keys} to ${index}`);
  }
  await page.click("#undo");
  await page.getByLabel("Closed").click();
  assert.equal(await page.getAttribute("#redo", "aria-disabled"), "true");
});

scenario("edits outlast the reference, other examples and Back", "#bezier", async (page) => {
  const first = await requestOn(page);
  await handle(page, "Control point 1").press("ArrowUp");
  const edited = await requestOn(page);
  const trips = [
    () => page.click("#reference-tab").then(() => page.click("#playground-tab")),
    () => page.click("#reference-tab").then(() => page.goBack()),
    () => visit(page, "#arc").then(() => visit(page, "#bezier")),
  ];
  for (const trip of trips) {
    await trip();
    await page.waitForSelector('#title:has-text("Casteljau")');
    assert.deepEqual(await requestOn(page), edited, `${trip}`);
  }
  await press(page, "Control+z");
  assert.deepEqual(await requestOn(page), first);
});

scenario("a request is pasted before or after its route is picked", "#nurbs", async (page) => {
  const region = { type: "arc", center: [0, 0], radius: 2 };
  await type(page, JSON.stringify({ region }));
  await page.selectOption("#route", "/v1/regions/outline");
  await settled(page);
  assert.match(await page.textContent("#reply"), /"area": 12.5664/);
  assert.ok((await colourfulShare(page, "#main-view")) > 0.002);

  await page.selectOption("#route", "/v1/csg/volume");
  assert.ok((await requestOn(page)).solid, "a request that does not fit gives way to an example");
  await type(page, '{"solid": {"type": "box", "size": 3}}');
  assert.match(await page.textContent("#reply"), /"volume": 27/);
});

scenario("the copied command runs in a shell", "#closest", async (page) => {
  const request = { ...(await requestOn(page)), name: "it's $HOME `here`" };
  await type(page, JSON.stringify(request));
  const printed = execSync(await copied(page, "Copy as curl"), { stdio: "pipe" });
  assert.deepEqual(JSON.parse(printed), await service.json("/v1/curves/closest", request));
});

scenario("downloads are the service's own files", "#booleans", async (page) => {
  for (const format of ["obj", "stl", "glb"]) {
    const { name, bytes } = await downloaded(page, format);
    const wanted = await service.file("/v1/csg/mesh", await requestOn(page), format);
    assert.equal(name, `booleans.${format}`);
    assert.ok(bytes.equals(Buffer.from(wanted)));
  }
});

scenario("the reference has every route, and no dead link", "", async (page) => {
  await page.click("#reference-tab");
  for (const path of Object.keys(openApi.paths))
    assert.ok(await page.locator(`article[id="reference${path}"]`).isVisible(), path);
  const dead = await page.$$eval('a[href^="#reference"]', (links) =>
    links.map(({ hash }) => hash.slice(1)).filter((id) => !document.getElementById(id)),
  );
  assert.deepEqual(dead, []);
  await page.click('a[href="#v1/csg/volume"]');
  await page.waitForSelector('#reply :text("confidence")');
});

scenario(
  "on a phone everything fits, and a finger drags a point",
  "#nurbs",
  async (page) => {
    const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
    const before = await requestOn(page);
    const [x, y] = await middleOf(handle(page, "Control point 3"));
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) =>
      session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x: x - 4, y });
    await touch("touchMove", { x: x - 4, y: y - 40 });
    await touch("touchEnd");
    await settled(page);
    assert.ok((await requestOn(page)).curve.points[3][1] > before.curve.points[3][1]);

    await page.selectOption("#menu select", "part");
    await page.waitForSelector('#facts :text("True volume")');
    assert.equal(await pageWidth(), PHONE.viewport.width);
    await page.click("#reference-tab");
    await page.waitForSelector("#articles");
    assert.equal(await pageWidth(), PHONE.viewport.width);
  },
  PHONE,
);

scenario(
  "the theme follows the system until it is switched",
  "",
  async (page) => {
    const red = () =>
      page.evaluate(() =>
        Number(/\d+/.exec(getComputedStyle(document.documentElement).backgroundColor)),
      );
    assert.ok((await red()) < 50);
    await page.click("#theme");
    await page.reload();
    await settled(page);
    assert.ok((await red()) > 200);
  },
  { colorScheme: "dark" },
);

test("a service with API keys asks for one", async () => {
  const file = join(temporaryFolder(), "keys");
  writeFileSync(file, "a-key-for-this-test\n");
  const { page } = await openPage(browser, (await startService("--api-key-file", file)).url);
  assert.match(await page.textContent("#problem"), /unauthorized/);
  await page.fill("#key", "a-key-for-this-test");
  await page.press("#key", "Enter");
  await visit(page, "#arc");
  assert.ok(await page.isHidden("#problem"));
  assert.ok((await colourfulShare(page, "#main-view")) > 0.002);
});
