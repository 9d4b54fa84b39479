// Draws a model's parts with WebGL 2. Each is uploaded once, and all its instances are drawn in
// one call for each of its colours, so a frame costs the page little however large the model is.

import { Geometry, use } from "./gl.js";
import { dot } from "./vector.js";

/** @import { Marks, ModelLayer, Part, Point } from "../types.js" */
/** @typedef {{color: number[] | undefined, start: number, count: number}} Batch */

const PLACEMENT = 3; // the first of three attributes that hold a matrix's rows
const EMPHASIS = 6;
const EDGE_COLOR = [0.05, 0.07, 0.14, 0.85];
const INDEX_BYTES = Uint32Array.BYTES_PER_ELEMENT;

/**
 * The indices, with the faces of each colour brought together.
 * @param {Part["mesh"]} mesh
 */
function batchByColor({ indices, groups }) {
  const sorted = new Uint32Array(indices.length);
  const faces = groups?.length ? groups : [{ start: 0, count: indices.length, color: undefined }];
  let end = 0;
  const batches = Array.from(Map.groupBy(faces, ({ color }) => `${color}`).values(), (group) => {
    const first = end;
    for (const { start, count } of group)
      for (let i = 0; i < count; i++) sorted[end++] = indices[start + i];
    return { color: group[0].color, start: first, count: end - first };
  });
  return { sorted, batches };
}

/**
 * @param {number[]} positions
 * @param {Point} origin
 */
function relativeTo(positions, origin) {
  const floats = new Float32Array(positions.length);
  for (let i = 0; i < floats.length; i++) floats[i] = positions[i] - origin[i % 3];
  return floats;
}

/** One part on the graphics card, stored about its first vertex so that floats suffice. */
class LoadedPart {
  faces;
  edges;
  /** @type {Batch[]} */
  batches;
  edgeEnds;
  copies = 0;
  /** @type {Geometry | undefined} Made when first needed. */
  #wires;
  #gl;
  #mesh;
  #origin;
  /** @type {number[][]} The values of the attributes that each instance has. */
  #placements = [];

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Part} part
   */
  constructor(gl, { mesh, edges = [] }) {
    const { sorted, batches } = batchByColor(mesh);
    const ends = edges.flatMap((run) => run.slice(1).flatMap((end, i) => [...run[i], ...end]));
    this.#gl = gl;
    this.#mesh = mesh;
    this.#origin = mesh.positions.slice(0, 3);
    this.batches = batches;
    this.edgeEnds = ends.length / 3;
    this.faces = this.#upload(mesh.positions);
    if (mesh.normals) this.faces.setAttribute(1, 3, mesh.normals);
    this.faces.setIndices(sorted);
    this.edges = this.#upload(ends);
  }

  get corners() {
    return this.#mesh.indices.length;
  }

  get wires() {
    if (this.#wires) return this.#wires;
    this.#wires = this.#upload(this.#mesh.positions);
    this.#wires.setIndices(sidesOf(this.#mesh.indices));
    this.#place(this.#wires);
    return this.#wires;
  }

  /** @param {number[]} positions */
  #upload(positions) {
    const geometry = new Geometry(this.#gl);
    geometry.setAttribute(0, 3, relativeTo(positions, this.#origin));
    return geometry;
  }

  /**
   * @param {{matrix: number[][], emphasis: number}[]} copies
   * @param {Point} center Of the scene.
   */
  setCopies(copies, center) {
    const rows = [0, 1, 2].map((axis) =>
      copies.flatMap(({ matrix: { [axis]: row } }) =>
        row.with(3, row[3] + dot(this.#origin, row) - center[axis]),
      ),
    );
    this.copies = copies.length;
    this.#placements = [...rows, copies.map(({ emphasis }) => emphasis)];
    for (const geometry of [this.faces, this.edges, this.#wires])
      if (geometry) this.#place(geometry);
  }

  /** @param {Geometry} geometry */
  #place(geometry) {
    geometry.bind();
    this.#placements.forEach((values, i) =>
      geometry.setAttribute(PLACEMENT + i, PLACEMENT + i === EMPHASIS ? 1 : 4, values, true),
    );
  }

  release() {
    for (const geometry of [this.faces, this.edges, this.#wires]) geometry?.release();
  }
}

/**
 * The two ends of each side of each triangle.
 * @param {number[]} corners
 */
export function sidesOf(corners) {
  const ends = new Uint32Array(2 * corners.length);
  corners.forEach((corner, i) => {
    ends[2 * i] = corner;
    ends[2 * i + 1] = corners[i % 3 === 2 ? i - 2 : i + 1];
  });
  return ends;
}

/**
 * Gives whatever is drawn without instances the identity for its placement.
 * @param {WebGL2RenderingContext} gl
 */
export function resetPlacement(gl) {
  for (const axis of [0, 1, 2]) gl.vertexAttrib4fv(PLACEMENT + axis, [0, 0, 0, 0].with(axis, 1));
  gl.vertexAttrib1f(EMPHASIS, 0);
}

export class Assembly {
  #gl;
  #model;
  #center;
  #parts;
  /** @type {Marks["version"]} Of the marks that the parts' copies show. */
  #version = -1;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {ModelLayer} model
   * @param {Point} center Of the scene.
   */
  constructor(gl, model, center) {
    this.#gl = gl;
    this.#model = model;
    this.#center = center;
    this.#parts = model.parts.map((part) => new LoadedPart(gl, part));
  }

  /** An emphasis of 1 highlights an instance, and -1 fades it because others are highlighted. */
  #followMarks() {
    const { hidden, highlighted, version } = this.#model.marks;
    if (version === this.#version) return;
    this.#version = version;
    const rest = highlighted.size > 0 ? -1 : 0;
    const shown = this.#model.instances
      .map((instance, i) => ({ ...instance, emphasis: highlighted.has(i) ? 1 : rest }))
      .filter((_, i) => !hidden.has(i));
    const copies = Map.groupBy(shown, ({ part }) => part);
    this.#parts.forEach((part, i) => part.setCopies(copies.get(i) ?? [], this.#center));
  }

  /**
   * Translucent faces come last, so that what is behind them has been drawn.
   * @param {WebGLProgram} program
   * @param {{palette: number[][], lift: number, wireColor?: number[]}} style
   */
  draw(program, { palette, lift, wireColor }) {
    const gl = this.#gl;
    this.#followMarks();
    const parts = this.#parts.filter(({ copies }) => copies > 0);
    this.#drawFaces(program, palette, true);
    use(gl, program, { lift: [lift], lit: [0], color: EDGE_COLOR });
    for (const { edges, edgeEnds, copies } of parts) {
      edges.bind();
      gl.drawArraysInstanced(gl.LINES, 0, edgeEnds, copies);
    }
    if (wireColor) use(gl, program, { color: wireColor });
    for (const { wires, corners, copies } of wireColor ? parts : []) {
      wires.bind();
      gl.drawElementsInstanced(gl.LINES, 2 * corners, gl.UNSIGNED_INT, 0, copies);
    }
    this.#drawFaces(program, palette, false);
  }

  /**
   * @param {WebGLProgram} program
   * @param {number[][]} palette For parts to which the file gives no colour.
   * @param {boolean} opaque
   */
  #drawFaces(program, palette, opaque) {
    const gl = this.#gl;
    gl.depthMask(opaque);
    use(gl, program, { lift: [0], lit: [1], mapped: [0] });
    this.#parts.forEach(({ faces, batches, copies }, i) => {
      for (const { color = [...palette[i % palette.length], 1], start, count } of batches) {
        if (copies === 0 || opaque !== (color[3] === 1)) continue;
        faces.bind();
        use(gl, program, { color });
        gl.drawElementsInstanced(gl.TRIANGLES, count, gl.UNSIGNED_INT, start * INDEX_BYTES, copies);
      }
    });
  }

  release() {
    for (const part of this.#parts) part.release();
  }
}
