// Draws meshes, and the lines that meshes can hide, with WebGL 2.

import { Assembly, resetPlacement, sidesOf } from "./assembly.js";
import { compile, Geometry, use } from "./gl.js";
import { pointsOf } from "./layers.js";
import { PALETTE_SIZE, rgbColor } from "./palette.js";
import { LINE, SURFACE } from "./shaders.js";
import { add, boundsOf, dot, in3d } from "./vector.js";

/** @import { DepthLayer, LineLayer, MeshLayer, Point } from "../types.js" */
/** @import { Camera } from "./camera.js" */
/** @typedef {{layer: MeshLayer | LineLayer, geometry: Geometry, count: number}} Item */

const WIRE_COLOR = [0.03, 0.05, 0.12, 0.38];
const LIFT_PIXELS = 2.5; // toward the viewer, so that a line on a surface is not half buried
const INDEX_BYTES = Uint32Array.BYTES_PER_ELEMENT;

/**
 * The triangles' corners, followed by the two ends of each of their sides.
 * @param {number[]} corners
 */
function withSides(corners) {
  const indices = new Uint32Array(3 * corners.length);
  indices.set(corners);
  indices.set(sidesOf(corners), corners.length);
  return indices;
}

/** @param {MeshLayer | LineLayer} layer */
function isTranslucent(layer) {
  return layer.kind === "mesh" && (layer.opacity ?? 1) < 1;
}

export class Renderer {
  #gl;
  #canvas;
  #programs;
  /** @type {Item[]} */
  #items = [];
  /** @type {Assembly[]} */
  #assemblies = [];
  #bounds = boundsOf([]);
  #lift = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} gl
   */
  constructor(canvas, gl) {
    this.#canvas = canvas;
    this.#gl = gl;
    this.#programs = { mesh: compile(gl, SURFACE), lines: compile(gl, LINE) };
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** @param {DepthLayer[]} layers */
  load(layers) {
    for (const { geometry } of this.#items) geometry.release();
    this.#bounds = boundsOf(layers.flatMap(pointsOf));
    for (const assembly of this.#assemblies) assembly.release();
    this.#assemblies = layers
      .filter((layer) => layer.kind === "model")
      .map((layer) => new Assembly(this.#gl, layer, this.#bounds.center));
    this.#items = layers
      .filter((layer) => layer.kind !== "model")
      .toSorted((a, b) => Number(isTranslucent(a)) - Number(isTranslucent(b)))
      .map((layer) => (layer.kind === "mesh" ? this.#loadMesh(layer) : this.#loadLines(layer)));
  }

  /** @param {MeshLayer} layer */
  #loadMesh(layer) {
    const { positions, normals, indices } = layer.mesh;
    const geometry = new Geometry(this.#gl);
    geometry.setAttribute(
      0,
      3,
      positions.map((x, i) => x - this.#bounds.center[i % 3]),
    );
    if (normals) geometry.setAttribute(1, 3, normals);
    if (layer.values) geometry.setAttribute(2, 1, layer.values);
    geometry.setIndices(withSides(indices));
    return { layer, geometry, count: indices.length };
  }

  /** @param {LineLayer} layer */
  #loadLines(layer) {
    const local = (/** @type {Point} */ point) => add(in3d(point), this.#bounds.center, -1);
    const starts = layer.runs.flatMap((run) => run.slice(0, -1));
    const ends = layer.runs.flatMap((run) => run.slice(1));
    const geometry = new Geometry(this.#gl);
    geometry.setAttribute(0, 3, starts.flatMap(local), true);
    geometry.setAttribute(1, 3, ends.flatMap(local), true);
    return { layer, geometry, count: starts.length };
  }

  /**
   * @param {Camera} camera
   * @param {boolean} wireframe
   */
  draw(camera, wireframe) {
    const gl = this.#gl;
    const [width, height] = camera.size.map((pixels) => Math.round(pixels * devicePixelRatio));
    if (this.#canvas.width !== width || this.#canvas.height !== height)
      Object.assign(this.#canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.#aim(camera);
    for (const assembly of this.#assemblies) this.#drawAssembly(assembly, wireframe);
    resetPlacement(gl);
    for (const { layer, geometry, count } of this.#items) {
      geometry.bind();
      gl.depthMask(!isTranslucent(layer));
      if (layer.kind === "lines") this.#drawLines(layer, count);
      else this.#drawFaces(layer, camera.projection === "space");
      if (layer.kind === "mesh" && (wireframe || layer.wired)) this.#drawWires(count);
    }
  }

  /** @param {Camera} camera */
  #aim({ axes, pose, size, magnification }) {
    const away = add(this.#bounds.center, pose.center, -1);
    this.#lift = LIFT_PIXELS / magnification[0];
    const stretch = size.map((pixels, axis) => (2 * magnification[axis]) / pixels);
    for (const program of Object.values(this.#programs))
      use(this.#gl, program, {
        rotation: axes.flat(),
        offset: [dot(away, axes[0]), dot(away, axes[1]), 0],
        stretch: [...stretch, -1 / (this.#bounds.diagonal + 2 * this.#lift)],
        size,
      });
  }

  /**
   * @param {MeshLayer} layer
   * @param {boolean} lit
   */
  #drawFaces({ mesh, tone, values, opacity = 1 }, lit) {
    const gl = this.#gl;
    const program = this.#programs.mesh;
    const groups = tone === undefined ? mesh.groups : [{ start: 0, count: mesh.indices.length }];
    use(gl, program, { lift: [0], lit: [Number(lit)], mapped: [Number(Boolean(values))] });
    groups.forEach(({ start, count, primitive }, i) => {
      // Lighting brightens a colour, so the deeper palette suits either theme.
      const color = rgbColor(tone ?? primitive ?? i, this.#canvas, "light");
      use(gl, program, { color: [...color, opacity] });
      gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, start * INDEX_BYTES);
    });
  }

  /**
   * @param {Assembly} assembly
   * @param {boolean} wireframe
   */
  #drawAssembly(assembly, wireframe) {
    assembly.draw(this.#programs.mesh, {
      palette: Array.from({ length: PALETTE_SIZE }, (_, i) => rgbColor(i, this.#canvas, "light")),
      lift: this.#lift,
      wireColor: wireframe ? WIRE_COLOR : undefined,
    });
  }

  /** @param {number} corners */
  #drawWires(corners) {
    const gl = this.#gl;
    use(gl, this.#programs.mesh, { lift: [this.#lift], lit: [0], mapped: [0], color: WIRE_COLOR });
    gl.drawElements(gl.LINES, 2 * corners, gl.UNSIGNED_INT, corners * INDEX_BYTES);
  }

  /**
   * @param {LineLayer} layer
   * @param {number} segments
   */
  #drawLines({ tone, width }, segments) {
    const gl = this.#gl;
    use(gl, this.#programs.lines, {
      color: [...rgbColor(tone, this.#canvas), 1],
      width: [width],
      lift: [this.#lift],
    });
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, segments);
  }
}
