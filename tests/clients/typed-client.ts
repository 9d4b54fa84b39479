// Compiled, but not run, against the types that openapi-typescript makes.

import type { components, paths } from "./splined";

type Route = Extract<keyof paths, `/v1/${string}`>;
type Body<R extends Route> = paths[R]["post"]["requestBody"]["content"]["application/json"];
type Reply<R extends Route> = paths[R]["post"]["responses"][200]["content"]["application/json"];

declare function post<R extends Route>(route: R, body: Body<R>): Promise<Reply<R>>;

const { curve } = await post("/v1/curves/fit", { points: [[0, 0], { x: 1, y: 2 }], precision: 3 });
export const y: number = curve.points[0][1];

const solid: components["schemas"]["Solid"] = {
  type: "difference",
  children: [
    { type: "extrude", profile: [curve], height: 1 },
    { type: "sphere", radius: 1, transform: { translate: [1, 0, 0] } },
  ],
};
export const positions: number[] = (await post("/v1/csg/mesh", { solid })).mesh.positions;

const region: components["schemas"]["Region"] = {
  type: "offset",
  distance: 1,
  region: { type: "section", solid: { type: "hull", children: [solid, { type: "file", data: "" }] } },
};
const { loops } = await post("/v1/regions/outline", { region });
const { faces } = await post("/v1/csg/faces", { solid: { type: "sweep", profile: loops, path: curve } });
export const closed: boolean = (await post("/v1/trims/convert", { faces })).closed;
export const path: string[] = (await post("/v1/files/measure", { data: "" })).instances[0].path;

// @ts-expect-error A sphere needs a radius.
await post("/v1/csg/volume", { solid: { type: "sphere" } });

// @ts-expect-error There is no such type.
await post("/v1/curves/measure", { curve: { type: "spiral", points: [] } });
