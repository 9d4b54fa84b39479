// Opens the playground in the system's Chromium.

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--enable-unsafe-swiftshader", // WebGL without a graphics card
];

export function launchBrowser() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  return chromium.launch({ executablePath, args: FLAGS });
}

/** Waits until the newest request has been answered and drawn. */
export async function settled(page) {
  await page.waitForSelector('#stage[aria-busy="false"]');
  await page.evaluate(() => new Promise(requestAnimationFrame));
}

/** Goes to another address of a page that is open already. */
export async function visit(page, hash) {
  await page.evaluate(async (hash) => {
    const url = new URL(hash, location.href);
    if (url.href === location.href) return;
    location.href = url;
    await new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
  }, hash);
  await settled(page);
}

/** `faults` gathers uncaught errors, and requests to anywhere but the service. */
export async function openPage(browser, url, options) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  await page.goto(url);
  await settled(page);
  return { page, faults };
}

/** The share of an element's pixels, apart from its handles, that are far from grey. */
export async function colourfulShare(page, selector) {
  const png = await page
    .locator(selector)
    .screenshot({ mask: [page.locator(".handle")], maskColor: "grey" });
  return page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) {
      const rgb = [data[i], data[i + 1], data[i + 2]];
      if (Math.max(...rgb) - Math.min(...rgb) > 50) count++;
    }
    return count / (image.width * image.height);
  }, png.toString("base64"));
}
