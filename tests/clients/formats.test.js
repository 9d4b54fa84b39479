// Meshes, as read by Khronos's glTF validator, three.js and admesh.

import validator from "gltf-validator";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { requestOf } from "../support/openapi.js";
import { startService, temporaryFolder } from "../support/service.js";

const service = await startService();

const BOX = { type: "box", size: 2 };
const DRILLED = {
  type: "difference",
  children: [BOX, { type: "cylinder", radius: 0.5, height: 3 }],
};
const DRILLED_VOLUME = 8 - Math.PI / 2;
const FACE = requestOf("/v1/trims/tessellate").example.faces[0];
const POINT_FACE = {
  surface: {
    type: "bezier",
    points: Array(2).fill([[0, 0, 0], [0, 0, 0]]),
  },
};

const MODELS = {
  "a surface": ["/v1/surfaces/tessellate", { surface: FACE.surface }],
  "faces, one of them empty": ["/v1/trims/tessellate", { faces: [POINT_FACE, FACE] }],
  "a solid": ["/v1/csg/mesh", { solid: DRILLED }],
  "a welded solid": ["/v1/csg/mesh", { solid: DRILLED, weld: true }],
  "a distant solid": [
    "/v1/csg/mesh",
    { solid: { ...DRILLED, transform: { translate: [1e7, 0.1, -3e6] } } },
  ],
  "an empty solid": ["/v1/csg/mesh", { solid: { type: "difference", children: [BOX, BOX] } }],
};

/** The coordinates of every triangle's corners, in the scene's own space. */
function cornersOf(scene) {
  const corners = [];
  scene.updateMatrixWorld();
  scene.traverse(({ geometry, matrixWorld }) => {
    if (!geometry) return;
    const { position } = (geometry.index ? geometry.toNonIndexed() : geometry).attributes;
    for (let i = 0; i < position.count; i++)
      corners.push(
        ...new THREE.Vector3().fromBufferAttribute(position, i).applyMatrix4(matrixWorld),
      );
  });
  return corners;
}

function expectTriangles(scene, { positions, indices }, limit) {
  const wanted = indices.flatMap((index) => positions.slice(3 * index, 3 * index + 3));
  const found = cornersOf(scene);
  assert.equal(found.length, wanted.length);
  found.forEach((x, i) =>
    assert.ok(Math.abs(x - wanted[i]) <= limit(x), `${x} is not ${wanted[i]}`),
  );
}

for (const [name, [path, body]] of Object.entries(MODELS)) {
  test(`the GLB of ${name} is valid, and holds the JSON reply's triangles`, async () => {
    const glb = await service.file(path, body, "glb");
    const { issues } = await validator.validateBytes(new Uint8Array(glb));
    assert.equal(issues.numErrors + issues.numWarnings, 0, JSON.stringify(issues.messages));
    const { scene } = await new GLTFLoader().parseAsync(glb, "");
    const { mesh } = await service.json(path, body);
    expectTriangles(scene, mesh, () => 1e-6);
    assert.deepEqual(scene.children[0].geometry?.userData.groups ?? [], mesh.groups);
  });

  test(`the OBJ of ${name} holds the JSON reply's triangles`, async () => {
    const scene = new OBJLoader().parse(
      new TextDecoder().decode(await service.file(path, body, "obj")),
    );
    const floatRounding = (x) => Math.abs(x) * 2 ** -23;
    expectTriangles(scene, (await service.json(path, body)).mesh, floatRounding);
  });
}

test("a JSON mesh goes into a BufferGeometry as it is, and faces outward", async () => {
  const { mesh } = await service.json("/v1/csg/mesh", { solid: DRILLED });
  const geometry = new THREE.BufferGeometry()
    .setAttribute("position", new THREE.Float32BufferAttribute(mesh.positions, 3))
    .setAttribute("normal", new THREE.Float32BufferAttribute(mesh.normals, 3))
    .setIndex(mesh.indices);
  for (const { start, count, primitive } of mesh.groups) geometry.addGroup(start, count, primitive);
  const frontSides = [new THREE.MeshBasicMaterial(), new THREE.MeshBasicMaterial()];
  const ray = new THREE.Raycaster(new THREE.Vector3(-5, 0.01, 0.3), new THREE.Vector3(1, 0, 0));
  const hits = ray.intersectObject(new THREE.Mesh(geometry, frontSides));
  const seen = hits.map(({ point, face, normal }) => [
    point.x.toFixed(1),
    face.materialIndex,
    normal.x.toFixed(1),
  ]);
  assert.deepEqual(seen, [
    ["-1.0", 0, "-1.0"],
    ["0.5", 1, "-1.0"],
  ]);
});

test("admesh finds nothing to repair in an STL", async () => {
  const file = join(temporaryFolder(), "part.stl");
  const stl = await service.file("/v1/csg/mesh", { solid: DRILLED, tolerance: 1e-4 }, "stl");
  writeFileSync(file, new Uint8Array(stl));
  const report = execFileSync("admesh", [file], { encoding: "utf8" });
  const figure = (name) => Number(new RegExp(`${name} *: *(\\S+)`).exec(report)[1]);
  for (const fault of [
    "Total disconnected facets",
    "Degenerate facets",
    "Facets reversed",
    "Backwards edges",
    "Normals fixed",
  ])
    assert.equal(figure(fault), 0, fault);
  assert.equal(figure("Number of parts"), 1);
  assert.ok(Math.abs(figure("Volume") - DRILLED_VOLUME) < 1e-3, report);
});
