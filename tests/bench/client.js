// A fresh server for each measurement, and a client that takes little of the cores they share: it
// keeps one connection, and reads each reply straight into one buffer.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";

import { startService } from "../support/service.js";
import { bestSeconds } from "./measure.js";

process.setMaxListeners(0); // each server leaves one on "exit"

const received = Buffer.allocUnsafeSlow(256 << 20);

function encode(path, request) {
  const body = Buffer.isBuffer(request) ? request : Buffer.from(JSON.stringify(request));
  const boundary = /^--(\w+)/.exec(body.toString("latin1", 0, 80))?.[1];
  const type = boundary ? `Content-Type: multipart/form-data; boundary=${boundary}\r\n` : "";
  const length = `Content-Length: ${body.length}\r\n`;
  const head = `POST ${path} HTTP/1.1\r\nHost: localhost\r\n${type}${length}\r\n`;
  return Buffer.concat([Buffer.from(head), body]);
}

/** The reply, once all of it is among the first `size` bytes received. */
function decode(size) {
  const end = received.subarray(0, size).indexOf("\r\n\r\n");
  if (end < 0) return undefined;
  const head = received.toString("latin1", 0, end);
  const body = received.subarray(end + 4, size);
  if (body.length < Number(/content-length: (\d+)/i.exec(head)[1])) return undefined;
  return { ok: head.startsWith("HTTP/1.1 200"), body };
}

async function openConnection(url) {
  let size = 0;
  const callback = (count) => {
    const reply = decode((size += count));
    if (!reply) return;
    size = 0;
    socket.emit("reply", reply);
  };
  const onread = { buffer: () => received.subarray(size), callback };
  const socket = connect({ host: "127.0.0.1", port: new URL(url).port, noDelay: true, onread });
  socket.on("end", () => socket.destroy(new Error("the server closed the connection")));
  await once(socket, "connect");
  return socket;
}

async function exchange(socket, bytes) {
  socket.write(bytes);
  const [{ ok, body }] = await once(socket, "reply");
  if (!ok) assert.fail(JSON.parse(body).detail);
  return body;
}

function memoryBytes(pid, field) {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return 1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1]);
}

/** Runs `use` on a server with its default flags. A reply's bytes last until the next request. */
export async function withServer(use) {
  const { url, pid, stop } = await startService();
  const socket = await openConnection(url);
  async function time(path, request) {
    const bytes = encode(path, request);
    let reply;
    const seconds = await bestSeconds(async () => (reply = await exchange(socket, bytes)));
    return { seconds, reply };
  }
  try {
    return await use({
      url,
      time,
      post: (path, request) => exchange(socket, encode(path, request)),
      residentBytes: () => memoryBytes(pid, "VmRSS"),
      peakBytes: () => memoryBytes(pid, "VmHWM"),
    });
  } finally {
    socket.destroy();
    await stop();
  }
}
