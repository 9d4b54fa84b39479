// What tests that use the playground as a person would have in common.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { startService } from "../support/service.js";
import { launchBrowser, openPage, settled } from "./browser.js";

export const service = await startService();
export const browser = await launchBrowser();
after(() => browser.close());

/** A test on a fresh page, which must end with no faults. */
export function scenario(name, hash, body, options) {
  test(name, async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const { page, faults } = await openPage(browser, `${service.url}/${hash}`, {
      permissions,
      ...options,
    });
    await body(page);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

export const requestOn = async (page) => JSON.parse(await page.inputValue("#request"));
export const fact = (page, name) => page.textContent(`#facts dt:text-is("${name}") + dd`);
export const handle = (page, name) => page.getByRole("button", { name, exact: true });
export const picture = (page) => page.locator("#main-view").screenshot();

export async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function drag(page, [x, y], right, down) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 5 });
  await page.mouse.up();
  await settled(page);
}

export async function type(page, text) {
  await page.fill("#request", text);
  await settled(page);
}

export async function copied(page, button) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.getByText(button).click();
  await page.waitForSelector("#toast:not(:empty)");
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function downloaded(page, format) {
  const started = page.waitForEvent("download");
  await handle(page, `Download ${format.toUpperCase()}`).click();
  const download = await started;
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };
