// Runs every curl command in the manual. The block that follows one, if any, must be its answer.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { balls } from "../support/balls.js";
import { codeBlocks, MANUAL, readPage, RECIPES } from "../support/manual.js";
import { checkAnswer, openApi } from "../support/openapi.js";
import { startService, temporaryFolder } from "../support/service.js";

// Maths libraries differ in their last bits.
const ROUNDING = 1e-12;

const service = await startService();
const folder = temporaryFolder();
writeFileSync(join(folder, "part.step"), balls(2));

/** curl is made to describe its reply on a last line. */
function run(command) {
  const script = [
    "curl() { command curl -sS -w '\\n%{http_code} %{url_effective} %{content_type}' \"$@\"; }",
    command.replaceAll("localhost:8080", service.url),
  ].join("\n");
  const lines = execFileSync("sh", ["-ec", script], { cwd: folder, encoding: "utf8" }).split("\n");
  const [status, url, type] = lines.pop().split(/[ ;]/);
  return { status: Number(status), path: new URL(url).pathname, type, text: lines.join("\n") };
}

/** `found`, with each number that is within rounding of the one `shown` replaced by it. */
function snapped(found, shown) {
  if (typeof found === "number")
    return Math.abs(found - shown) <= ROUNDING * Math.max(1, Math.abs(shown)) ? shown : found;
  if (Array.isArray(found)) return found.map((item, i) => snapped(item, shown?.[i]));
  if (!(found instanceof Object)) return found;
  return Object.fromEntries(
    Object.keys(found).map((key) => [key, snapped(found[key], shown?.[key])]),
  );
}

function checkExample(command, answer) {
  const { status, path, type, text } = run(command);
  const reply = text && type.endsWith("json") ? JSON.parse(text) : undefined;
  if (answer?.language === "json") {
    const shown = JSON.parse(answer.text);
    assert.deepEqual(snapped(reply, shown), shown);
  } else {
    assert.equal(status, 200, text);
    if (answer?.language === "csv") assert.equal(text, answer.text);
  }
  if (reply && path in openApi.paths) checkAnswer(path, status, type, reply);
}

for (const page of MANUAL) {
  const blocks = page === RECIPES ? [] : codeBlocks(page); // they have a test of their own
  blocks.forEach(({ language, text, line }, i) => {
    if (language !== "sh" || !text.startsWith("curl ")) return;
    test(`${page}:${line}`, () => checkExample(text, blocks[i + 1]));
  });

  test(`the links in ${page} lead somewhere`, () => {
    const prose = readPage(page).replace(/```[^]*?```|`.*?`/g, "");
    for (const [, target] of prose.matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g))
      assert.ok(existsSync(join(dirname(page), target)), `there is no ${target}`);
  });
}

test("the README lists every page", () => {
  for (const page of MANUAL.slice(1)) assert.ok(readPage("README.md").includes(`(${page})`), page);
});
