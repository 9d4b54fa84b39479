// Regions, as read by ezdxf.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PYTHON, startService, temporaryFolder } from "../support/service.js";

const service = await startService();

const HOLE = { type: "arc", center: [2, 1], radius: 0.5 };
const PLATE = { type: "offset", region: { type: "svg", d: "M0 0H4V2H0Z" }, distance: 1 };
const ARCH = { type: "svg", d: "M0 0Q2 6 4 0A2 2 0 0 0 0 0" };
const drilled = (region) => ({ type: "difference", children: [region, HOLE] });

const DRAWINGS = {
  "a rounded plate": [{ region: drilled(PLATE) }, "LWPOLYLINE", 20 + Math.PI],
  "an arch": [{ region: drilled(ARCH) }, "SPLINE", 8 + 2 * Math.PI],
  "an arch in arcs": [
    { region: drilled(ARCH), arcs: true, tolerance: 1e-5 },
    "LWPOLYLINE",
    8 + 2 * Math.PI,
  ],
};

async function read(body) {
  const file = join(temporaryFolder(), "region.dxf");
  writeFileSync(file, new Uint8Array(await service.file("/v1/regions/outline", body, "dxf")));
  const { faults, entities } = JSON.parse(
    execFileSync(PYTHON, ["tests/clients/read_dxf.py", file], { encoding: "utf8" }),
  );
  assert.deepEqual(faults, []);
  return entities.sort((a, b) => b.area - a.area);
}

for (const [name, [body, type, area]] of Object.entries(DRAWINGS)) {
  test(`the DXF of ${name} has a closed contour for its outside and for its hole`, async () => {
    const entities = await read(body);
    assert.deepEqual(
      entities.map((entity) => [entity.type, entity.closed]),
      [
        [type, true],
        ["LWPOLYLINE", true],
      ],
    );
    assert.ok(Math.abs(entities[0].area - area) < 1e-4, `${entities[0].area} is not ${area}`);
    assert.ok(Math.abs(entities[1].area + Math.PI / 4) < 1e-4);
  });
}

test("the DXF of an empty region has no entities", async () => {
  assert.deepEqual(await read({ region: [] }), []);
});
