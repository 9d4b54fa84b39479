// Ties an example's request, controls and pictures together. Whichever of them the user changes,
// the editor's text is what gets sent.

import { byId, prose } from "../dom.js";
import { callerOf, drawExample, inputsOf } from "../gallery/run.js";
import { parseJson, printJson } from "../json/print.js";
import { formatLink } from "../link.js";
import { curlCommand, postForJson, Problem, setApiKey } from "../service/client.js";
import { Latest } from "../service/latest.js";
import { fitsRoute, formatsOf } from "../service/openapi.js";
import { isPose } from "../view/camera.js";
import { Viewport } from "../view/viewport.js";
import { copy, download, downloadButton } from "./actions.js";
import { renderControls } from "./controls.js";
import { Editor } from "./editor.js";
import { History } from "./history.js";
import { showBusy, showProgress, startProgress } from "./progress.js";
import { clearResults, showDetails, showResults } from "./results.js";
import { RoutePicker } from "./routes.js";
import { Undo } from "./undo.js";
import { Upload } from "./upload.js";

/** @import { Control, Download, Edit, Example, Json, Snapshot, State } from "../types.js" */

/**
 * @typedef {object} Work What the user has done to one example, kept while they look at others.
 * @property {History} history
 * @property {Pick<Snapshot, "pose" | "wireframe">} view
 * @property {string} [address] The last that the page had for it, which may lag behind the edits.
 * @property {File} [fittedTo]
 */

const LINK_DELAY_MILLISECONDS = 300; // browsers limit how often the address may change
const LONGEST_ADDRESS = 100000; // and how long it may be

/** @type {Control} */
const TOLERANCE = {
  label: "Tolerance",
  pointer: "/request/tolerance",
  range: [-3.3, -0.4, 0.1],
  logarithmic: true,
};

/**
 * @param {Example} example
 * @param {Snapshot} snapshot
 * @returns {Edit}
 */
function editOf(example, { text, settings }) {
  return {
    text: typeof text === "string" ? text : printJson(example.request),
    settings: { ...example.settings, ...settings },
  };
}

export class Workbench {
  upload = new Upload();
  example;
  #openApi;
  #routes;
  /** @type {Map<Example, Work>} */
  #works = new Map();
  /** @type {State} */
  #state = { request: undefined, settings: {} };
  #editor = new Editor(() => this.#textChanged());
  #undo = new Undo(() => this.#work.history, (edit) => this.#restore(edit));
  #latest = new Latest(showBusy);
  #listeners = { onEdit: () => this.#stateChanged(), onMove: () => this.#remember() };
  #viewports = ["main-view", "aside-view"].map((id) => new Viewport(byId(id), this.#listeners));
  #syncControls = () => {};
  #linkTimer = 0;

  /**
   * @param {Json} openApi
   * @param {Example} example
   * @param {(id: string, snapshot?: Snapshot) => void} goTo
   */
  constructor(openApi, example, goTo) {
    this.#openApi = openApi;
    this.example = example;
    this.#routes = new RoutePicker(openApi, (route) => {
      const fits = fitsRoute(openApi, route, this.#state.request);
      goTo(`v1/${route}`, fits ? { text: this.#editor.text } : undefined);
    });
    const command = () => curlCommand(this.example.route, this.#editor.text, this.upload.name);
    const actions = {
      "copy-curl": () => copy(command(), "the command"),
      "copy-link": () => copy(new URL(this.#link(), location.href).href, "the link"),
      reset: () => this.#reset(),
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
    startProgress({ cancel: () => this.#cancel(), retry: () => this.#refresh() });
  }

  /** @returns {Work} */
  get #work() {
    const { example } = this;
    if (!this.#works.has(example))
      this.#works.set(example, { history: new History(editOf(example, {})), view: {} });
    return /** @type {Work} */ (this.#works.get(example));
  }

  /**
   * Follows the address. The user's edits come back, unless it is a link to other ones.
   * @param {Example} example
   * @param {Snapshot} snapshot
   */
  open(example, snapshot) {
    const work = this.#works.get(example);
    const isOwn = location.hash === work?.address || Object.keys(snapshot).length === 0;
    const isShown = example === this.example && this.#viewports[0].isOpen;
    if (!work || !isOwn) this.load(example, snapshot);
    else if (!isShown) this.load(example, { ...work.history.current, ...work.view });
    this.#work.address = location.hash;
    this.#remember();
  }

  /**
   * Shows an example as a snapshot has it, in a step that can be undone.
   * @param {Example} example
   * @param {Snapshot} snapshot
   */
  load(example, snapshot) {
    this.#latest.cancel();
    this.example = example;
    this.#describe(example);
    this.#viewports[0].open(example.main, isPose(snapshot.pose) ? snapshot.pose : undefined);
    this.#viewports[1].open(example.aside);
    this.#setWireframe(Boolean(snapshot.wireframe));
    this.showProblem(undefined);
    clearResults();
    this.#work.history.endStep();
    this.#restore(editOf(example, snapshot));
    this.#work.history.endStep();
  }

  /** Leaves the address to another page. Work goes on, so that it is ready on return. */
  leave() {
    clearTimeout(this.#linkTimer);
  }

  repaint() {
    for (const viewport of this.#viewports) viewport.repaint();
  }

  /** @param {unknown} problem */
  showProblem(problem) {
    if (problem !== undefined && !(problem instanceof Problem)) throw problem;
    this.#editor.showProblem(problem);
    byId("stage").classList.toggle("stale", Boolean(problem));
    byId("note").textContent = problem?.message ?? "";
    byId("key-form").hidden = problem?.code !== "unauthorized";
  }

  /** @param {Example} example */
  #describe({ title, lesson, route, request, controls = [], downloads = [], aside, takes }) {
    const own = formatsOf(this.#openApi, route).map((format) => ({ format, route }));
    const hasTolerance = controls.some(({ pointer }) => pointer === TOLERANCE.pointer);
    const all = "tolerance" in request && !hasTolerance ? [...controls, TOLERANCE] : controls;
    byId("editor").scrollTop = byId("reply").scrollTop = 0;
    byId("title").textContent = title;
    byId("lesson").replaceChildren(...prose(lesson));
    byId("path-form").hidden = takes !== "drawing";
    byId("views").dataset.aside = aside?.projection === "graph" ? "below" : "beside";
    byId("downloads").replaceChildren(
      ...[...own, ...downloads].map((offer) =>
        downloadButton(offer.format, () =>
          this.#download(offer).catch((error) => this.showProblem(error)),
        ),
      ),
    );
    this.#routes.select(route);
    this.#syncControls = renderControls(byId("controls"), all, this.#state, () =>
      this.#stateChanged(),
    );
  }

  /** @param {Download} offer */
  async #download({ format, route, request: requestOf }) {
    if (this.#state.request === undefined) return;
    const request = { ...(requestOf?.(this.#state) ?? this.#state.request), format };
    const file = await this.upload.fileFor(route, JSON.stringify(request), {});
    const source = `${file?.name ?? this.#state.settings.name ?? ""}`.replace(/\.\w+(\.gz)?$/, "");
    await download(route, request, source || this.example.id.replaceAll("/", "-"), file);
  }

  /** @param {boolean} shown */
  #setWireframe(shown) {
    byId("wireframe").ariaPressed = `${shown}`;
    for (const viewport of this.#viewports) viewport.wireframe = shown;
    this.repaint();
  }

  /** @param {Edit} edit */
  #restore({ text, settings }) {
    this.#state.settings = settings;
    this.#editor.text = text;
    this.#textChanged();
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
    const { main, aside } = this.example;
    [main, aside].forEach((panel, i) =>
      this.#viewports[i].showInputs(inputsOf(panel, this.#state.request)),
    );
    this.#undo.record({ text: this.#editor.text, settings: this.#state.settings });
    this.#syncControls();
    this.#remember();
    this.#latest.run((signal) =>
      this.#send(signal).catch((error) => {
        if (!signal.aborted) this.showProblem(error);
      }),
    );
  }

  #reset() {
    this.#work.fittedTo = undefined;
    this.load(this.example, {});
  }

  #cancel() {
    this.#latest.cancel();
    byId("stage").classList.add("stale");
    byId("note").textContent = "Cancelled.";
  }

  /** @param {AbortSignal} signal */
  async #send(signal) {
    const { example } = this;
    const { text } = this.#editor;
    const state = { request: parseJson(text), settings: { ...this.#state.settings } };
    const file = await this.upload.fileFor(example.route, text, { signal });
    const transfer = { signal, file, onProgress: showProgress };
    if (example.fitTo && file === this.upload.chosen && file !== this.#work.fittedTo) {
      const { request, settings } = await example.fitTo(callerOf(transfer));
      signal.throwIfAborted();
      this.#work.fittedTo = file;
      return this.#restore({ text: printJson(request), settings });
    }
    const answer = await postForJson(example.route, text, transfer);
    const { drawings, note } = await drawExample(example, state, answer.reply, transfer);
    signal.throwIfAborted();
    const [{ layers, details, laterFacts }] = drawings;
    const facts = Object.assign({}, ...drawings.map(({ facts }) => facts));
    drawings.forEach(({ layers }, i) => this.#viewports[i].showResults(layers));
    showResults(answer, facts);
    showDetails(details?.(() => this.repaint()) ?? []);
    byId("wireframe").hidden = !layers.some(({ kind }) => kind === "mesh" || kind === "model");
    this.showProblem(undefined);
    byId("note").textContent = note ?? "";
    const later = await laterFacts?.();
    if (later && !signal.aborted) showResults(answer, { ...facts, ...later });
  }

  #link() {
    const { id, request, settings = {} } = this.example;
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
    const { chosenPose, wireframe } = this.#viewports[0];
    this.#work.view = { pose: structuredClone(chosenPose), wireframe };
    clearTimeout(this.#linkTimer);
    if (byId("playground-page").hidden) return;
    const { hash } = location;
    this.#linkTimer = setTimeout(() => {
      // The address changes before its event comes, and must not be overwritten meanwhile.
      if (location.hash !== hash) return;
      const link = this.#link();
      this.#work.address = link.length < LONGEST_ADDRESS ? link : `#${this.example.id}`;
      history.replaceState(null, "", this.#work.address);
    }, LINK_DELAY_MILLISECONDS);
  }
}
