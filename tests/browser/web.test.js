// What docs/web.md promises to a page on another origin.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { codeBlocks } from "../support/manual.js";
import { startService } from "../support/service.js";
import { colourfulShare, launchBrowser } from "./browser.js";

const [drawingPage, solidPage] = codeBlocks("docs/web.md").filter(
  ({ language }) => language === "html",
);

const site = createServer(({ url }, response) => {
  const page = { "/drawing": drawingPage, "/solid": solidPage }[url];
  if (page)
    response
      .setHeader("content-type", "text/html")
      .end(page.text.replaceAll("http://localhost:8080", service.url));
  else if (url.startsWith("/node_modules/three/"))
    response.setHeader("content-type", "text/javascript").end(readFileSync(`.${url}`));
  else response.writeHead(404).end();
});
await once(site.listen(0, "127.0.0.1").unref(), "listening");
const origin = `http://127.0.0.1:${site.address().port}`;

const service = await startService("--cors-origin", origin);
const browser = await launchBrowser();
after(() => browser.close());

test("the manual's first page draws a curve", async () => {
  const page = await browser.newPage();
  await page.goto(`${origin}/drawing`);
  await page.waitForSelector("path[d]");
  assert.ok((await colourfulShare(page, "svg")) > 0.002);
});

test("the manual's second page shows a solid with three.js", async () => {
  const page = await browser.newPage();
  await page.goto(`${origin}/solid`);
  assert.ok((await colourfulShare(page, "canvas")) > 0.05);
});

test("an SVG reply shows upright in a browser", async () => {
  const curve = {
    type: "polyline",
    points: [[10, 20], [14, 20], [14, 22]],
  };
  const picture = await service.file("/v1/curves/tessellate", { curve }, "svg");
  const page = await browser.newPage();
  await page.goto(`data:image/svg+xml;base64,${Buffer.from(picture).toString("base64")}`);
  const ends = await page.$eval("path", (path) =>
    [0, path.getTotalLength()]
      .map((length) => path.getPointAtLength(length).matrixTransform(path.getScreenCTM()))
      .map(({ x, y }) => [Math.round(x), Math.round(y)]),
  );
  assert.deepEqual(ends, [[16, 416], [816, 16]]);
});
