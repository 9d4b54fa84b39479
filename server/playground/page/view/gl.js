// The chores of WebGL: compiling programs and filling buffers.

/**
 * @param {WebGL2RenderingContext} gl
 * @param {{vertex: string, fragment: string}} sources
 */
export function compile(gl, { vertex, fragment }) {
  const program = gl.createProgram();
  for (const [type, source] of new Map([
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ])) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(type));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(`A shader did not compile: ${gl.getProgramInfoLog(program)}`);
  return program;
}

/** @type {WeakMap<WebGLProgram, Record<string, WebGLUniformLocation | null>>} */
const locations = new WeakMap(); // asking WebGL for each is slow when there are thousands of parts

/**
 * Selects a program and sets some of its uniforms, each typed by its length.
 * @param {WebGL2RenderingContext} gl
 * @param {WebGLProgram} program
 * @param {Record<string, number[]>} uniforms
 */
export function use(gl, program, uniforms) {
  const setters = [gl.uniform1fv, gl.uniform2fv, gl.uniform3fv, gl.uniform4fv];
  const known = locations.get(program) ?? {};
  locations.set(program, known);
  gl.useProgram(program);
  for (const [name, value] of Object.entries(uniforms)) {
    const location = (known[name] ??= gl.getUniformLocation(program, name));
    if (value.length === 9) gl.uniformMatrix3fv(location, true, value);
    else setters[value.length - 1].call(gl, location, value);
  }
}

/** A vertex array and its buffers. It is bound when made. */
export class Geometry {
  #gl;
  #array;
  /** @type {Map<number | "indices", WebGLBuffer>} By attribute. */
  #buffers = new Map();

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.#gl = gl;
    this.#array = gl.createVertexArray();
    this.bind();
  }

  bind() {
    this.#gl.bindVertexArray(this.#array);
  }

  /**
   * @param {number | "indices"} slot
   * @param {number} target
   * @param {ArrayBufferView} data
   */
  #upload(slot, target, data) {
    const buffer = this.#buffers.get(slot) ?? this.#gl.createBuffer();
    this.#buffers.set(slot, buffer);
    this.#gl.bindBuffer(target, buffer);
    this.#gl.bufferData(target, data, this.#gl.STATIC_DRAW);
  }

  /**
   * @param {number} location
   * @param {number} width
   * @param {number[] | Float32Array} values
   */
  setAttribute(location, width, values, perInstance = false) {
    const gl = this.#gl;
    this.#upload(location, gl.ARRAY_BUFFER, new Float32Array(values));
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, width, gl.FLOAT, false, 0, 0);
    gl.vertexAttribDivisor(location, Number(perInstance));
  }

  /** @param {Uint32Array} indices */
  setIndices(indices) {
    this.#upload("indices", this.#gl.ELEMENT_ARRAY_BUFFER, indices);
  }

  release() {
    for (const buffer of this.#buffers.values()) this.#gl.deleteBuffer(buffer);
    this.#gl.deleteVertexArray(this.#array);
  }
}
