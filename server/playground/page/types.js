// The shapes that the playground's modules pass to each other.

/**
 * @typedef {any} Json A request or a reply, as /openapi.json describes them.
 * @typedef {number[]} Point Two or three coordinates.
 * @typedef {number | "ink" | "muted"} Tone A colour of the theme; numbers wrap around its palette.
 * @typedef {"plane" | "graph" | "space"} Projection A graph scales its two axes apart.
 */

/**
 * @typedef {object} Mesh
 * @property {number[]} positions
 * @property {number[]} indices
 * @property {number[]} [normals]
 * @property {number[]} [uvs]
 * @property {{start: number, count: number, primitive?: number, color?: number[]}[]} groups
 */

/**
 * @typedef {object} LineLayer
 * @property {"lines"} kind
 * @property {Point[][]} runs
 * @property {Tone} tone
 * @property {number} width In pixels.
 * @property {boolean} [dashed]
 * @property {boolean} [filled]
 */

/**
 * @typedef {object} MeshLayer
 * @property {"mesh"} kind
 * @property {Mesh} mesh
 * @property {Tone} [tone] By default each group has its own.
 * @property {number[]} [values] From -1 to 1 at each vertex, shown as colour.
 * @property {number} [opacity]
 * @property {boolean} [wired] Shows its triangles even with the wireframe off.
 */

/**
 * @typedef {object} Marks What the user has done to a model's instances, by their indices.
 * @property {Set<number>} hidden
 * @property {Set<number>} highlighted
 * @property {number} version Rises with each change.
 */

/**
 * @typedef {{name: string, mesh: Mesh, watertight: boolean, edges?: Point[][]}} Part
 * @typedef {object} ModelLayer An assembly, as files/mesh gives it.
 * @property {"model"} kind
 * @property {Part[]} parts
 * @property {{part: number, path: string[], matrix: number[][]}[]} instances
 * @property {Point[]} extremes Its outermost vertices, which stand for all in framing it.
 * @property {Marks} marks
 */

/**
 * @typedef {object} Handle Something in the request that can be dragged.
 * @property {"handle"} kind
 * @property {"point" | "tangent" | "weight" | "knot"} shape
 * @property {string} label
 * @property {Point} point
 * @property {Tone} [tone]
 * @property {(to: Point) => void} move Changes the request in place.
 */

/**
 * @typedef {{kind: "dots", points: Point[], tone: Tone, radius: number}} DotLayer
 * @typedef {{kind: "label", point: Point, text: string, tone: Tone}} Label
 * @typedef {{kind: "ring", point: Point, radius: number, tone: Tone}} Ring
 * @typedef {LineLayer | MeshLayer | ModelLayer} DepthLayer One that can hide another.
 * @typedef {DepthLayer | DotLayer | Label | Ring | Handle} Layer
 */

/**
 * @typedef {object} Drawing
 * @property {Layer[]} layers
 * @property {Record<string, string>} [facts]
 * @property {() => Promise<Record<string, string>>} [laterFacts] The picture need not wait.
 * @property {(repaint: () => void) => Node[]} [details] To show above the request.
 */

/**
 * @typedef {object} State What the user has chosen.
 * @property {Json} request Undefined while the editor's text is not JSON.
 * @property {Json} settings Choices that are no part of the request.
 */

/**
 * @typedef {object} Transfer How a request travels.
 * @property {AbortSignal} [signal]
 * @property {File} [file] Sent along if the request expects one.
 * @property {(phase: string, bytes: number, total: number) => void} [onProgress]
 */

/**
 * @typedef {{reply: Json, bytes: number, milliseconds: number}} Answer
 * @typedef {(route: string, body: Json) => Promise<Json>} Call
 * @typedef {State & {reply: Json, call: Call, file?: File}} Job
 * @typedef {{format: string, route: string, request?: (state: State) => Json}} Download
 * @typedef {{text: string, settings: Json}} Edit One step that can be undone.
 */

/**
 * @typedef {object} Panel One picture.
 * @property {(job: Job) => Drawing | Promise<Drawing>} draw Shows the reply, and may ask for more.
 * @property {(request: Json) => Layer[]} [inputs] Shows the request, with no wait for the service.
 * @property {Projection} [projection] By default, whichever suits the points.
 * @property {Point[]} [frame] What to keep in view; by default, everything.
 * @property {string} [title]
 */

/**
 * @typedef {object} Control A slider if it has a range, a choice if it has options, else a switch.
 * @property {string} label
 * @property {string} pointer Into the State.
 * @property {[min: number, max: number, step: number]} [range]
 * @property {boolean} [logarithmic] The range is of powers of ten.
 * @property {(state: State) => number} [unit] The range is of multiples of this.
 * @property {string[]} [options]
 * @property {(state: State) => void} [changed] Brings the rest of the request into line.
 */

/**
 * @typedef {object} Example
 * @property {string} id
 * @property {string} title
 * @property {string} lesson
 * @property {string} route Without /v1/.
 * @property {Json} request
 * @property {Json} [settings]
 * @property {Control[]} [controls]
 * @property {Download[]} [downloads] Besides the route's own formats.
 * @property {"model" | "drawing"} [takes] What the user can bring to it.
 * @property {(call: Call) => Promise<State>} [fitTo] Suits the example to the user's model.
 * @property {Panel} main
 * @property {Panel} [aside] Under the main panel if it is a graph, and otherwise beside it.
 */

/**
 * @typedef {object} Pose Where a camera is.
 * @property {Point} center
 * @property {number[]} span The width and height in view, in the model's units.
 * @property {number} yaw
 * @property {number} pitch
 */

/**
 * @typedef {object} Snapshot How an example differs from its first state.
 * @property {string} [text]
 * @property {Json} [settings]
 * @property {Pose} [pose]
 * @property {boolean} [wireframe]
 */

export {};
