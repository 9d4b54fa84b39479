// A STEP assembly as GLB, read by Khronos's glTF validator and by three.js.

import validator from "gltf-validator";
import assert from "node:assert/strict";
import { test } from "node:test";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { startService } from "../support/service.js";

const service = await startService();

// An orange ball of radius 5 mm, used at the origin and again 100 mm up, turned on its side.
const BALLS = `ISO-10303-21; DATA;
#1=CARTESIAN_POINT('',(0.,0.,0.)); #2=AXIS2_PLACEMENT_3D('',#1,$,$);
#3=SPHERICAL_SURFACE('',#2,5.); #4=ADVANCED_FACE('',(),#3,.T.); #5=CLOSED_SHELL('',(#4));
#6=MANIFOLD_SOLID_BREP('',#5); #7=SHAPE_REPRESENTATION('ball',(#6),$); #8=REPRESENTATION_MAP(#2,#7);
#9=CARTESIAN_POINT('',(0.,0.,100.)); #10=DIRECTION('',(1.,0.,0.));
#11=AXIS2_PLACEMENT_3D('',#9,#10,$);
#12=MAPPED_ITEM('',#8,#2); #13=MAPPED_ITEM('',#8,#11); #14=SHAPE_REPRESENTATION('pair',(#12,#13),$);
#15=COLOUR_RGB('',1.,0.5,0.); #16=SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#15);
#17=SURFACE_SIDE_STYLE('',(#16)); #18=SURFACE_STYLE_USAGE(.BOTH.,#17);
#19=PRESENTATION_STYLE_ASSIGNMENT((#18)); #20=STYLED_ITEM('',(#19),#6);
ENDSEC; END-ISO-10303-21;`;

test("an assembly opens upright, in metres and in colour", async () => {
  const url = `${service.url}/v1/files/mesh?format=glb&tolerance=0.01`;
  const glb = await (await fetch(url, { method: "POST", body: BALLS })).arrayBuffer();
  const { issues } = await validator.validateBytes(new Uint8Array(glb));
  assert.equal(issues.numErrors + issues.numWarnings, 0, JSON.stringify(issues.messages));

  const { scene } = await new GLTFLoader().parseAsync(glb, "");
  const size = new THREE.Box3().setFromObject(scene, true).getSize(new THREE.Vector3());
  assert.ok(size.distanceTo(new THREE.Vector3(0.01, 0.11, 0.01)) < 4e-5, `${size.toArray()}`);
  const [first, second] = scene.getObjectByName("pair").children;
  assert.equal(first.geometry, second.geometry);
  const color = first.material.color.toArray().map((x) => x.toFixed(3));
  assert.deepEqual(color, ["1.000", "0.214", "0.000"]);
});
