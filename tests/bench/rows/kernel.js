// The kernel on one thread; kernels.c does the measuring.

import { ask, checkAgreement, REPEAT_SECONDS } from "../measure.js";
import { duration } from "../report.js";
import { curveRequest, gridRequest } from "../work.js";

function kernelRow({ command, request, allowed, item, ...row }) {
  return (report) => {
    const words = [command, REPEAT_SECONDS];
    const { ours, peer, difference } = ask("kernels", words, JSON.stringify(request));
    checkAgreement("the answers", difference, allowed);
    const times = { ours: `${duration(ours)} a ${item}`, theirs: duration(peer) };
    report.compare({ ...row, ...times, ratio: peer / ours });
  };
}

export const curvePoints = kernelRow({
  work: "One thread: 1M points on a rational cubic",
  peer: "Open CASCADE 7.6",
  command: "curve",
  request: curveRequest(1e6),
  allowed: 1e-12,
  item: "point",
});

export const gridPoints = kernelRow({
  work: "One thread: a 1000×1000 grid with normals",
  peer: "SISL",
  command: "grid",
  request: gridRequest([1000, 1000]),
  allowed: 1e-12,
  item: "point",
});

export const numbers = kernelRow({
  work: "One thread: doubles as JSON",
  peer: "jansson",
  command: "numbers",
  request: curveRequest(1e6),
  allowed: 0,
  item: "number",
});
