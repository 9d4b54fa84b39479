// One picture: a backdrop, a WebGL canvas, an SVG overlay and handles, seen through one camera.

import { html, svg } from "../dom.js";
import { compass, floor, graphPaper } from "./backdrop.js";
import { Camera } from "./camera.js";
import { steer } from "./gestures.js";
import { Handles } from "./handles.js";
import { pointsOf } from "./layers.js";
import { drawLayer } from "./overlay.js";
import { Renderer } from "./renderer.js";
import { boundsOf } from "./vector.js";

/** @import { DepthLayer, Layer, Panel, Pose } from "../types.js" */

export class Viewport {
  #camera = new Camera();
  #backdrop = svg("svg", { class: "backdrop", "aria-hidden": "true" });
  #canvas = html("canvas");
  #overlay = svg("svg", { class: "overlay", "aria-hidden": "true" });
  #caption = html("p", { class: "caption" });
  #element;
  #handles;
  /** @type {Renderer | undefined} Made when first needed. */
  #renderer;
  /** @type {Panel | undefined} */
  #panel;
  /** @type {Layer[] | undefined} Undefined until the panel's first drawing. */
  #results;
  /** @type {Layer[]} */
  #inputs = [];
  /** @type {Pose | undefined} Where the user has put the camera. */
  chosenPose;
  wireframe = false;
  #floorBounds = boundsOf([]);
  #frameIsDue = false;
  #paintPending = false;

  /**
   * @param {HTMLElement} element
   * @param {{onEdit: () => void, onMove: () => void}} listeners
   */
  constructor(element, { onEdit, onMove }) {
    this.#element = element;
    this.#handles = new Handles(this.#camera, onEdit);
    element.prepend(
      this.#backdrop,
      this.#canvas,
      this.#overlay,
      this.#caption,
      this.#handles.element,
    );
    steer(element, this.#camera, () => {
      this.chosenPose = this.#camera.pose;
      this.repaint();
      onMove();
    });
    new ResizeObserver(() => this.#paint()).observe(element);
    this.#canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.#canvas.addEventListener("webglcontextrestored", () => {
      this.#renderer = undefined;
      if (this.#results) this.showResults(this.#results);
    });
  }

  /**
   * @param {Panel | undefined} panel
   * @param {Pose} [pose]
   */
  open(panel, pose) {
    this.#panel = panel;
    this.#results = undefined;
    this.chosenPose = pose;
    this.#element.hidden = !panel;
    this.#caption.textContent = panel?.title ?? "";
    this.#renderer?.load([]);
    this.#paint();
  }

  get isOpen() {
    return Boolean(this.#panel);
  }

  /** @param {Layer[]} layers */
  showInputs(layers) {
    this.#inputs = layers;
    this.repaint();
  }

  /** @param {Layer[]} layers */
  showResults(layers) {
    const spatial = layers.some((layer) => layer.kind === "mesh" || pointsOf(layer)[0]?.length > 2);
    const projection = this.#panel?.projection ?? (spatial ? "space" : "plane");
    const isNewKind = layers.length > 0 && projection !== this.#camera.projection;
    this.#results = layers;
    if (this.#frameIsDue || isNewKind) {
      this.#camera.projection = this.#element.dataset.projection = projection;
      this.frame(this.#frameIsDue ? this.chosenPose : undefined);
    }
    this.#frameIsDue = false;
    const solid = layers.filter((layer) => this.#needsDepth(layer));
    if (solid.length > 0) this.#renderer ??= this.#createRenderer();
    this.#renderer?.load(solid);
    this.#paint();
  }

  /** @param {Pose} [pose] By default, one that shows everything. */
  frame(pose) {
    const points = [...(this.#results ?? []), ...this.#inputs].flatMap(pointsOf);
    this.#floorBounds = boundsOf(points);
    this.chosenPose = pose;
    if (pose) this.#camera.pose = pose;
    else this.#camera.frame(this.#panel?.frame ?? points);
    this.repaint();
  }

  /** Fits the view to the next results, unless the user has chosen one. */
  frameNextResults() {
    this.#frameIsDue = true;
  }

  repaint() {
    if (!this.#paintPending) requestAnimationFrame(() => this.#paintPending && this.#paint());
    this.#paintPending = true;
  }

  #createRenderer() {
    const gl = this.#canvas.getContext("webgl2");
    if (!gl) this.#caption.textContent = "This browser has no WebGL 2, so it cannot show 3D.";
    return gl ? new Renderer(this.#canvas, gl) : undefined;
  }

  /**
   * @param {Layer} layer
   * @returns {layer is DepthLayer}
   */
  #needsDepth(layer) {
    if (layer.kind === "lines") return this.#camera.projection === "space";
    return layer.kind === "mesh" || layer.kind === "model";
  }

  #paint() {
    const camera = this.#camera;
    this.#paintPending = false;
    camera.size = [this.#element.clientWidth, this.#element.clientHeight];
    if (camera.size.includes(0)) return;
    const inputs = this.#results ? this.#inputs : [];
    const flat = this.#results?.filter((layer) => !this.#needsDepth(layer)) ?? [];
    const inSpace = camera.projection === "space";
    const backdrop = inSpace ? [floor(camera, this.#floorBounds)] : graphPaper(camera);
    const marks = [...inputs, ...flat].flatMap((layer) => drawLayer(layer, camera));
    this.#backdrop.replaceChildren(...(this.#results ? backdrop : []));
    this.#overlay.replaceChildren(...marks, ...(this.#results && inSpace ? compass(camera) : []));
    this.#handles.draw(inputs.filter((layer) => layer.kind === "handle"));
    this.#renderer?.draw(camera, this.wireframe);
  }
}
