// A large STL file as an operand: uploaded, drilled and returned as GLB.

import { withServer } from "../client.js";
import { duration, megabytes } from "../report.js";

const SIDE = 708; // quadrilaterals each way, which make a million triangles
const CORNERS = [0, 1, 3, 0, 3, 2]; // of a quadrilateral's two, as steps in bits 0 and 1

/** A point of a torus with bumps on it. */
function point(row, column) {
  const [u, v] = [row, column].map((step) => (2 * Math.PI * (step % SIDE)) / SIDE);
  const tube = 10 + Math.sin(7 * u) * Math.cos(5 * v);
  const radius = 30 + tube * Math.cos(v);
  return [radius * Math.cos(u), radius * Math.sin(u), tube * Math.sin(v)];
}

function binaryStl() {
  const count = 2 * SIDE * SIDE;
  const bytes = Buffer.alloc(84 + 50 * count);
  bytes.writeUInt32LE(count, 80);
  for (let i = 0; i < 3 * count; i++) {
    const quad = Math.floor(i / 6);
    const corner = CORNERS[i % 6];
    const start = 96 + 50 * Math.floor(i / 3) + 12 * (i % 3);
    point(Math.floor(quad / SIDE) + (corner & 1), (quad % SIDE) + (corner >> 1)).forEach((x, k) =>
      bytes.writeFloatLE(x, start + 4 * k),
    );
  }
  return bytes;
}

function form(parts) {
  const pieces = Object.entries(parts).flatMap(([name, content]) => [
    `--edge\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`,
    content,
    "\r\n",
  ]);
  return Buffer.concat([...pieces, "--edge--\r\n"].map((piece) => Buffer.from(piece)));
}

export async function drilledPart(report) {
  const drill = { type: "cylinder", radius: 5, height: 50, center: [30, 0, 0] };
  const solid = { type: "difference", children: [{ type: "file", upload: "part" }, drill] };
  const body = form({ request: JSON.stringify({ solid, format: "glb" }), part: binaryStl() });
  await withServer(async (server) => {
    await server.post("/v1/csg/mesh", body);
    const bytes = server.peakBytes();
    const { seconds } = await server.time("/v1/csg/mesh", body);
    report.measure("A million-triangle STL less a cylinder", duration(seconds));
    report.measure("Peak for that", megabytes(bytes));
  });
}
