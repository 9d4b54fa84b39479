// The server itself: large replies, small requests, waiting under load, and memory.

import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

import { withServer } from "../client.js";
import { bestSeconds, built, now, REPEAT_SECONDS } from "../measure.js";
import { duration, figure, megabytes } from "../report.js";
import { cheese } from "../solids.js";
import { curveRequest, SMALL_REQUEST } from "../work.js";

const EVALUATE = "/v1/curves/evaluate";
const MILLION_POINTS = curveRequest(1e6);
const TURNS = Math.ceil(10 * REPEAT_SECONDS);
const LOAD_SECONDS = Math.ceil(1 + 4 * REPEAT_SECONDS);
const SETTLING_MILLISECONDS = 3000;

export async function largeReply(report) {
  const { seconds, reply } = await withServer((server) => server.time(EVALUATE, MILLION_POINTS));
  const answer = JSON.parse(reply);
  let text;
  const peer = await bestSeconds(() => (text = JSON.stringify(answer)));
  assert(text === String(reply), "the texts differ");
  const count = answer.t.length + answer.points.flat().length;
  report.compare({
    work: "1M points on a curve as JSON",
    ours: `${duration(seconds / count)} a number`,
    peer: "JSON.stringify alone",
    theirs: duration(peer / count),
    ratio: peer / seconds,
  });
}

/** Returns the requests answered in a second. */
async function runWrk(url, request, connections, seconds) {
  const script = built("request.lua");
  writeFileSync(script, `wrk.method = "POST"\nwrk.body = [=[${JSON.stringify(request)}]=]\n`);
  const flags = ["-t1", `-c${connections}`, `-d${seconds}s`, "--timeout=30s", "-s", script];
  const { stdout } = await promisify(execFile)("wrk", [...flags, url]);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}

/** The servers take turns, so that a machine whose speed drifts treats them alike. */
async function bestRates(urls) {
  const best = urls.map(() => 0);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [i, url] of urls.entries()) {
      best[i] = Math.max(best[i], await runWrk(url + EVALUATE, SMALL_REQUEST, 32, 1));
    }
  }
  return best;
}

async function withConstant(threads, reply, use) {
  const child = spawn(built("constant"), [threads, reply]);
  const [port] = await once(child.stdout, "data");
  return use(`http://127.0.0.1:${Number(port)}`).finally(() => child.stdin.end());
}

export async function smallRequests(report) {
  const [ours, ...peers] = await withServer(async (server) => {
    const reply = String(await server.post(EVALUATE, SMALL_REQUEST));
    return withConstant(1, reply, (single) =>
      withConstant(availableParallelism(), reply, (all) => bestRates([server.url, single, all])),
    );
  });
  const peer = Math.max(...peers);
  report.compare({
    work: "16 points on a cubic, 32 connections",
    ours: `${figure(ours)} a second`,
    peer: "libmicrohttpd with a constant reply",
    theirs: figure(peer),
    ratio: ours / peer,
  });
}

/** The 99th percentile of small requests, with twice as many heavy ones under way as workers. */
async function tailUnder(server, path, request) {
  const load = runWrk(server.url + path, request, 2 * availableParallelism(), LOAD_SECONDS + 1);
  await sleep(500);
  const waits = [];
  for (const end = now() + LOAD_SECONDS; now() < end; await sleep(5)) {
    const start = now();
    await server.post(EVALUATE, SMALL_REQUEST);
    waits.push(now() - start);
  }
  assert((await load) > 0, "no heavy request was answered");
  return waits.sort((a, b) => a - b)[Math.floor(0.99 * waits.length)];
}

export async function latency(report) {
  const loads = {
    "CSG meshes": ["/v1/csg/mesh", { solid: cheese(100), tolerance: 2e-3, format: "glb" }],
    "1M-point curves": [EVALUATE, MILLION_POINTS],
  };
  for (const [name, load] of Object.entries(loads)) {
    const tail = await withServer((server) => tailUnder(server, ...load));
    report.measure(`A small request among ${name}, 99th percentile`, duration(tail));
  }
}

export const memory = (report) =>
  withServer(async (server) => {
    report.measure("Resident when idle", megabytes(server.residentBytes()));
    const { length } = await server.post(EVALUATE, MILLION_POINTS);
    const what = `Peak for 1M points, a reply of ${megabytes(length)}`;
    report.measure(what, megabytes(server.peakBytes()));
    await sleep(SETTLING_MILLISECONDS);
    const wait = duration(SETTLING_MILLISECONDS / 1000);
    report.measure(`Resident ${wait} after that`, megabytes(server.residentBytes()));
  });
