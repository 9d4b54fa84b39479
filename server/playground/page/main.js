// Starts the page, and shows whatever its address names.

import { byId } from "./dom.js";
import { routeExamples } from "./gallery/any-route.js";
import { GALLERY } from "./gallery/index.js";
import { parseLink } from "./link.js";
import { renderReference } from "./reference/reference.js";
import { fetchOpenApi } from "./service/openapi.js";
import { Menu } from "./ui/menu.js";
import { startTheme } from "./ui/theme.js";
import { Workbench } from "./ui/workbench.js";

const openApi = await fetchOpenApi();
const examples = [...Object.values(GALLERY).flat(), ...routeExamples(openApi)];
const menu = new Menu(GALLERY);
const workbench = new Workbench(openApi, examples[0]);

function navigate() {
  const { name, snapshot } = parseLink(location.hash);
  const page = name.startsWith("reference") ? "reference" : "playground";
  for (const id of ["playground", "reference"]) {
    byId(`${id}-page`).hidden = id !== page;
    byId(`${id}-tab`).ariaCurrent = id === page ? "page" : null;
  }
  workbench.close();
  if (page === "reference") {
    document.title = "Reference · splined";
    document.getElementById(name)?.scrollIntoView();
    return;
  }
  const example = examples.find(({ id }) => id === name) ?? examples[0];
  document.title = `${example.title} · splined`;
  menu.select(example.id);
  workbench.open(example, snapshot);
}

renderReference(openApi);
startTheme(() => workbench.repaint());
byId("skip").addEventListener("click", () => byId("title").focus());
addEventListener("hashchange", navigate);
navigate();
