// Runs the real binary on a free port of the loopback interface.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const BINARY = process.env.SPLINED ?? "build/splined";

// Debian's packages are installed for this one, whichever is first on the path.
export const PYTHON = "/usr/bin/python3";

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** The service stops when the tests' process does. */
export async function startService(...flags) {
  const port = await freePort();
  const child = spawn(BINARY, ["--port", port, ...flags], { stdio: "ignore" });
  child.unref();
  process.on("exit", () => child.kill());
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/healthz`).catch(() => undefined))) {
    assert.equal(child.exitCode ?? child.signalCode, null, `${BINARY} ended as it started`);
    await sleep(20);
  }

  const post = (path, body) => fetch(url + path, { method: "POST", body: JSON.stringify(body) });
  async function answer(path, body) {
    const response = await post(path, body);
    if (!response.ok) assert.fail(`${path}: ${await response.text()}`);
    return response;
  }
  return {
    url,
    pid: child.pid,
    stop: () => child.kill(),
    post,
    json: async (path, body) => (await answer(path, body)).json(),
    file: async (path, body, format) => (await answer(path, { ...body, format })).arrayBuffer(),
  };
}

/** It is removed when the tests' process ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "splined-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}
