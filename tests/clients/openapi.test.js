// The OpenAPI document against the running service, and against tools that read it.

import { Validator } from "@seriousme/openapi-schema-validator";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import openapiTypescript, { astToString } from "openapi-typescript";
import { checkReply, checkRequest, openApi, requestOf } from "../support/openapi.js";
import { startService, temporaryFolder } from "../support/service.js";

const service = await startService();
const { schemas } = openApi.components;

const resolve = ({ $ref }) => schemas[$ref.split("/").at(-1)];

function fieldsOf({ properties = {}, allOf = [] }) {
  return [...Object.keys(properties), ...allOf.map(resolve).flatMap(fieldsOf)];
}

/** The service's refusal of an unknown name lists the names that it knows. */
async function expectKnownNames(path, body, described) {
  const problem = await checkReply(path, await service.post(path, body));
  const known = /known here: (.*)\)/.exec(problem.detail)[1].split(/,? /);
  const sorted = (names) => [...new Set([...names, "id", "name", "meta"])].sort();
  assert.deepEqual(sorted(described), sorted(known));
}

test("the document is valid OpenAPI 3.1, and is the one that is served", async () => {
  const { valid, errors } = await new Validator().validate(structuredClone(openApi));
  assert.ok(valid, JSON.stringify(errors));
  assert.deepEqual(await (await fetch(`${service.url}/openapi.json`)).json(), openApi);
});

for (const [path, item] of Object.entries(openApi.paths)) {
  test(`${path} answers as described`, async () => {
    const example = item.post && requestOf(path).example;
    if (example) checkRequest(path, example);
    const response = await (example ? service.post(path, example) : fetch(service.url + path));
    const reply = await checkReply(path, response);
    assert.equal(response.status, 200, reply?.detail);
  });
  if (!item.post) continue;

  test(`${path} takes the fields and formats described`, async () => {
    const { schema, example } = requestOf(path);
    await expectKnownNames(path, { unheard_of: 1 }, fieldsOf(schema));
    const types = [];
    for (const format of ["json", "svg", "csv", "dxf", "obj", "stl", "glb", "step"]) {
      const response = await service.post(path, { ...example, format });
      await checkReply(path, response);
      assert.equal(
        response.ok,
        (schema.properties.format?.enum ?? ["json"]).includes(format),
        format,
      );
      if (response.ok) types.push(response.headers.get("content-type"));
    }
    assert.deepEqual(types, Object.keys(item.post.responses[200].content));
  });
}

const FAMILIES = [
  [schemas.Curve, "curve", "/v1/curves/measure"],
  [schemas.Surface, "surface", "/v1/surfaces/measure"],
  [schemas.Solid, "solid", "/v1/csg/volume"],
];

for (const [family, field, path] of FAMILIES) {
  const members = family.oneOf.map(resolve);
  const typesOf = ({ properties: { type } }) => type.enum ?? [type.const];

  test(`every type of ${field} is described`, () =>
    expectKnownNames(path, { [field]: { type: "unheard_of" } }, members.flatMap(typesOf)));

  for (const member of members)
    test(`the ${typesOf(member)[0]} ${field} works as described`, async () => {
      const [example] = member.examples;
      checkRequest(path, { [field]: example });
      const reply = await checkReply(path, await service.post(path, { [field]: example }));
      assert.equal(reply.detail, undefined);
      const fields = [...fieldsOf(member), ...fieldsOf(family)];
      await expectKnownNames(path, { [field]: { ...example, unheard_of: 1 } }, fields);
    });
}

for (const member of schemas.RegionOperation.oneOf.map(resolve))
  test(`the ${member.examples[0].type} region works as described`, async () => {
    const [path, [region]] = ["/v1/regions/outline", member.examples];
    checkRequest(path, { region });
    assert.ok((await checkReply(path, await service.post(path, { region }))).area > 0);
    const fields = [...fieldsOf(member), ...fieldsOf(schemas.RegionOperation)];
    await expectKnownNames(path, { region: { ...region, unheard_of: 1 } }, fields);
  });

test("the schemas refuse what the service refuses", () => {
  const curve = { type: "bezier", points: [[0, 0]] };
  for (const body of [{}, { curve, tolerence: 1 }, { curve: { ...curve, knots: [] } }])
    assert.throws(() => checkRequest("/v1/curves/tessellate", body), assert.AssertionError);
});

test("no type has a `default`, since openapi-typescript would then require the field", () =>
  assert.doesNotMatch(JSON.stringify(schemas), /"default":/));

test("the example of an error is a real one", async () => {
  const response = await service.post("/v1/curves/measure", {});
  assert.deepEqual(await response.json(), schemas.Problem.examples[0]);
});

test("openapi-typescript makes types that a client compiles against", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "splined.d.ts"), astToString(await openapiTypescript(openApi)));
  copyFileSync("tests/clients/typed-client.ts", join(folder, "client.ts"));
  const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", "preserve"];
  const { status, stdout } = spawnSync("node_modules/.bin/tsc", [
    ...flags,
    join(folder, "client.ts"),
  ]);
  assert.equal(status, 0, `${stdout}`);
});
