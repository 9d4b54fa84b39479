// Every example draws something, from requests and replies that the OpenAPI document describes.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { GALLERY } from "../../server/playground/page/gallery/index.js";
import { checkAnswer, checkRequest, openApi } from "../support/openapi.js";
import { startService } from "../support/service.js";
import { colourfulShare, launchBrowser, openPage, settled, visit } from "./browser.js";

const service = await startService();
const browser = await launchBrowser();
after(() => browser.close());

const { page, faults } = await openPage(browser, service.url);
const examples = Object.values(GALLERY).flat();

const exchanges = [];
page.on("requestfinished", (request) => request.method() === "POST" && exchanges.push(request));

async function expectDrawn() {
  await settled(page);
  assert.equal(await page.textContent("#note"), "");
  assert.deepEqual(faults.splice(0), []);
  for (const request of exchanges.splice(0)) {
    const [path, response] = [new URL(request.url()).pathname, await request.response()];
    const type = response.headers()["content-type"];
    const isForm = request.headers()["content-type"].startsWith("multipart/");
    if (!isForm) checkRequest(path, request.postDataJSON());
    checkAnswer(path, response.status(), type, type.endsWith("json") && (await response.json()));
  }
}

async function tryEveryControl() {
  for (const slider of await page.locator("#controls [type=range]").all())
    for (const key of ["End", "Home"]) {
      await slider.press(key);
      await expectDrawn();
    }
  for (const input of await page.locator("#controls input:not([type=range])").all()) {
    await input.click();
    await expectDrawn();
  }
}

for (const { id, title, aside } of examples)
  test(title, async () => {
    await visit(page, `#${id}`);
    await expectDrawn();
    assert.equal(await page.textContent("#title"), title);
    for (const view of aside ? ["#main-view", "#aside-view"] : ["#main-view"])
      assert.ok((await colourfulShare(page, view)) > 0.002, `${view} is blank`);
    await tryEveryControl();
  });

test("every route's own example can be tried", async () => {
  for (const path of Object.keys(openApi.paths).filter((path) => path.startsWith("/v1/"))) {
    await visit(page, `#${path.slice(1)}`);
    await expectDrawn();
    assert.equal(await page.inputValue("#route"), path);
  }
});

test("the gallery has every type of curve, surface and solid", () => {
  const { schemas } = openApi.components;
  const solids = [...GALLERY.Solids, ...GALLERY["Your files"]];
  const sections = { Curve: GALLERY.Curves, Surface: GALLERY.Surfaces, Solid: solids };
  for (const [family, section] of Object.entries(sections)) {
    const requests = JSON.stringify(section.map(({ request }) => request));
    for (const { $ref } of schemas[family].oneOf) {
      const { type } = schemas[$ref.split("/").at(-1)].properties;
      assert.ok(
        (type.enum ?? [type.const]).some((name) => requests.includes(`"type":"${name}"`)),
        $ref,
      );
    }
  }
});
