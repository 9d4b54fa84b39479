// Starts the page, and shows whatever its address names or the user brings.

import { byId } from "./dom.js";
import { routeExamples } from "./gallery/any-route.js";
import { ARTWORK, artworkState } from "./gallery/artwork.js";
import { MODEL } from "./gallery/files.js";
import { GALLERY } from "./gallery/index.js";
import { printJson } from "./json/print.js";
import { parseLink } from "./link.js";
import { renderReference } from "./reference/reference.js";
import { fetchOpenApi } from "./service/openapi.js";
import { readArtwork } from "./svg/artwork.js";
import { startIntake } from "./ui/intake.js";
import { Menu } from "./ui/menu.js";
import { startTheme } from "./ui/theme.js";
import { Workbench } from "./ui/workbench.js";

/** @import { Example, Snapshot } from "./types.js" */

const openApi = await fetchOpenApi();
const examples = [...Object.values(GALLERY).flat(), ...routeExamples(openApi)];
const menu = new Menu(GALLERY);
const workbench = new Workbench(openApi, examples[0], goTo);

/** @param {string} name */
function findExample(name) {
  return examples.find(({ id }) => id === name) ?? examples[0];
}

/** @param {Example} [example] Without one, the reference is shown. */
function showPage(example) {
  const page = example ? "playground" : "reference";
  for (const id of ["playground", "reference"]) {
    byId(`${id}-page`).hidden = id !== page;
    byId(`${id}-tab`).ariaCurrent = id === page ? "page" : null;
  }
  document.title = `${example?.title ?? "Reference"} · splined`;
  if (!example) return;
  byId("playground-tab").setAttribute("href", `#${example.id}`);
  menu.select(example.id);
}

function navigate() {
  const { name, snapshot } = parseLink(location.hash);
  const example = name.startsWith("reference") ? undefined : findExample(name);
  workbench.leave();
  showPage(example);
  if (example) workbench.open(example, snapshot);
  else document.getElementById(name)?.scrollIntoView();
}

/**
 * @param {string} id
 * @param {Snapshot} [snapshot] In place of the user's own edits to that example.
 */
function goTo(id, snapshot) {
  const example = findExample(id);
  history.pushState(null, "", `#${id}`);
  showPage(example);
  if (snapshot) workbench.load(example, snapshot);
  else workbench.open(example, {});
}

startIntake({
  onModel(file) {
    workbench.upload.chosen = file;
    goTo((workbench.example.takes === "model" ? workbench.example : MODEL).id, {});
  },
  onDrawing(text, name) {
    try {
      const { request, settings } = artworkState(readArtwork(text), name);
      goTo(ARTWORK.id, { text: printJson(request), settings });
    } catch (error) {
      showPage(workbench.example);
      workbench.showProblem(error);
    }
  },
});
renderReference(openApi);
startTheme(() => workbench.repaint());
byId("skip").addEventListener("click", () => byId("title").focus());
addEventListener("hashchange", navigate);
navigate();
