// Reads the README and the pages under docs/.

import { readdirSync, readFileSync } from "node:fs";

const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));

export const MANUAL = ["README.md", ...pages.map((name) => `docs/${name}`)];

export const RECIPES = "docs/recipes.md";

export const readPage = (page) => readFileSync(page, "utf8");

export function codeBlocks(page) {
  const markdown = readPage(page);
  return Array.from(markdown.matchAll(/^```(\w*)\n([^]*?)^```/gm), (match) => ({
    language: match[1],
    text: match[2],
    line: markdown.slice(0, match.index).split("\n").length,
  }));
}
