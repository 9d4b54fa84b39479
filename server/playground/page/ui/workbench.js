// Ties an example's request, controls and pictures together. Whichever of them the user changes,
// the editor's text is what gets sent.

import { byId, html, prose } from "../dom.js";
import { drawExample, inputsOf } from "../gallery/run.js";
import { parseJson, printJson } from "../json/print.js";
import { formatLink } from "../link.js";
import { curlCommand, postForJson, Problem, setApiKey } from "../service/client.js";
import { Latest } from "../service/latest.js";
import { formatsOf } from "../service/openapi.js";
import { isPose } from "../view/camera.js";
import { Viewport } from "../view/viewport.js";
import { copy, download } from "./actions.js";
import { renderControls } from "./controls.js";
import { Editor } from "./editor.js";
import { clearResults, showResults } from "./results.js";

/** @import { Control, Example, Json, Snapshot, State } from "../types.js" */

const LINK_DELAY_MILLISECONDS = 300; // browsers limit how often the address may change

/** @type {Control} */
const TOLERANCE = {
  label: "Tolerance",
  pointer: "/request/tolerance",
  range: [-3.3, -0.4, 0.1],
  logarithmic: true,
};

export class Workbench {
  #openApi;
  #example;
  /** @type {State} */
  #state = { request: undefined, settings: {} };
  #editor = new Editor(() => this.#textChanged());
  #latest = new Latest((busy) => (byId("stage").ariaBusy = `${busy}`));
  #listeners = { onEdit: () => this.#stateChanged(), onMove: () => this.#remember() };
  #viewports = ["main-view", "aside-view"].map((id) => new Viewport(byId(id), this.#listeners));
  #syncControls = () => {};
  #linkTimer = 0;

  /**
   * @param {Json} openApi
   * @param {Example} example
   */
  constructor(openApi, example) {
    this.#openApi = openApi;
    this.#example = example;
    const actions = {
      "copy-curl": () => copy(curlCommand(this.#example.route, this.#editor.text), "the command"),
      "copy-link": () => copy(new URL(this.#link(), location.href).href, "the link"),
      reset: () => this.open(this.#example, {}),
      wireframe: () => this.#setWireframe(!this.#viewports[0].wireframe),
      frame: () => this.#viewports.forEach((viewport) => viewport.frame()),
    };
    for (const [id, action] of Object.entries(actions))
      byId(id).addEventListener("click", () => {
        action();
        this.#remember();
      });
    byId("key-form").addEventListener("submit", (event) => {
      event.preventDefault();
      setApiKey(/** @type {HTMLInputElement} */ (byId("key")).value.trim());
      this.#refresh();
    });
  }

  /**
   * @param {Example} example
   * @param {Snapshot} snapshot
   */
  open(example, { text, settings, pose, wireframe }) {
    this.#latest.cancel();
    this.#example = example;
    this.#state.settings = { ...example.settings, ...settings };
    this.#editor.text = typeof text === "string" ? text : printJson(example.request);
    this.#describe(example);
    this.#viewports[0].open(example.main, isPose(pose) ? pose : undefined);
    this.#viewports[1].open(example.aside);
    this.#setWireframe(Boolean(wireframe));
    this.#showProblem(undefined);
    clearResults();
    this.#textChanged();
  }

  close() {
    this.#latest.cancel();
    clearTimeout(this.#linkTimer);
  }

  repaint() {
    for (const viewport of this.#viewports) viewport.repaint();
  }

  /** @param {Example} example */
  #describe({ title, lesson, route, request, controls = [], aside }) {
    const formats = formatsOf(this.#openApi, route);
    const all = "tolerance" in request ? [...controls, TOLERANCE] : controls;
    byId("editor").scrollTop = byId("reply").scrollTop = 0;
    byId("title").textContent = title;
    byId("lesson").replaceChildren(...prose(lesson));
    byId("route").textContent = `/v1/${route}`;
    byId("route").setAttribute("href", `#reference/v1/${route}`);
    byId("views").dataset.aside = aside?.projection === "graph" ? "below" : "beside";
    byId("downloads").replaceChildren(...formats.map((format) => this.#downloadButton(format)));
    this.#syncControls = renderControls(byId("controls"), all, this.#state, () =>
      this.#stateChanged(),
    );
  }

  /** @param {string} format */
  #downloadButton(format) {
    const name = format.toUpperCase();
    const button = html("button", { type: "button", "aria-label": `Download ${name}` }, name);
    const { route, id } = this.#example;
    button.addEventListener("click", () =>
      download(route, this.#state.request, id.replaceAll("/", "-"), format).catch((error) =>
        this.#showProblem(error),
      ),
    );
    return button;
  }

  /** @param {boolean} shown */
  #setWireframe(shown) {
    byId("wireframe").ariaPressed = `${shown}`;
    for (const viewport of this.#viewports) viewport.wireframe = shown;
    this.repaint();
  }

  #textChanged() {
    this.#state.request = parseJson(this.#editor.text);
    for (const viewport of this.#viewports) viewport.frameNextResults();
    this.#refresh();
  }

  #stateChanged() {
    if (this.#state.request !== undefined) this.#editor.text = printJson(this.#state.request);
    this.#refresh();
  }

  #refresh() {
    const { main, aside } = this.#example;
    [main, aside].forEach((panel, i) =>
      this.#viewports[i].showInputs(inputsOf(panel, this.#state.request)),
    );
    this.#syncControls();
    this.#remember();
    this.#latest.run((signal) =>
      this.#send(signal).catch((error) => {
        if (!signal.aborted) this.#showProblem(error);
      }),
    );
  }

  /** @param {AbortSignal} signal */
  async #send(signal) {
    const example = this.#example;
    const { text } = this.#editor;
    const state = { request: parseJson(text), settings: { ...this.#state.settings } };
    const answer = await postForJson(example.route, text, signal);
    const { drawings, note } = await drawExample(example, state, answer.reply, signal);
    signal.throwIfAborted();
    drawings.forEach(({ layers }, i) => this.#viewports[i].showResults(layers));
    showResults(answer, Object.assign({}, ...drawings.map(({ facts }) => facts)));
    byId("wireframe").hidden = !drawings[0].layers.some(({ kind }) => kind === "mesh");
    this.#showProblem(undefined);
    byId("note").textContent = note ?? "";
  }

  /** @param {unknown} problem */
  #showProblem(problem) {
    if (problem !== undefined && !(problem instanceof Problem)) throw problem;
    this.#editor.showProblem(problem);
    byId("stage").classList.toggle("stale", Boolean(problem));
    byId("note").textContent = problem?.message ?? "";
    byId("key-form").hidden = problem?.code !== "unauthorized";
  }

  #link() {
    const { id, request, settings = {} } = this.#example;
    const { chosenPose, wireframe } = this.#viewports[0];
    const ifChanged = (/** @type {Json} */ now, /** @type {Json} */ first) =>
      JSON.stringify(now) === JSON.stringify(first) ? undefined : now;
    return formatLink(id, {
      text: ifChanged(this.#editor.text, printJson(request)),
      settings: ifChanged(this.#state.settings, settings),
      wireframe: ifChanged(wireframe, false),
      pose: chosenPose,
    });
  }

  #remember() {
    clearTimeout(this.#linkTimer);
    this.#linkTimer = setTimeout(
      () => history.replaceState(null, "", this.#link()),
      LINK_DELAY_MILLISECONDS,
    );
  }
}
