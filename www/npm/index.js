// The package's three functions, which types.d.ts describes.

import { call } from "./engines.js";
import { Request, isFileContent } from "./request.js";

/** @type {typeof import("./types.js").solve} */
export async function solve(given) {
  const request = new Request(given);
  const onProgress = request.take("onProgress");
  if (onProgress !== undefined && typeof onProgress !== "function") throw new TypeError("onProgress must be a function");
  request.fields.instance = await request.takeSource("the instance");
  /** @param {any} progress */
  const listen = ({ tour_length: tourLength, ...others }) => onProgress?.({ tourLength, ...others });
  const { solution, names, gap, proof, warnings } = await call("solve", request, listen);
  const { tour, tour_length: tourLength, bound, optimal, tolerance, stopped, subproblems } = solution;
  return { tour, tourLength, bound, gap, optimal, tolerance, stopped, subproblems, names, proof, warnings };
}

/** @type {typeof import("./types.js").separate} */
export async function separate(given) {
  const request = new Request(given);
  request.fields.point = await request.takeSource("the point");
  const { cuts: found, warnings } = await call("separate", request);
  return Object.assign(found.cuts, { exact: found.exact, inexactBecause: found.inexact_because ?? null, planar: found.planar, warnings });
}

/** @type {typeof import("./types.js").verify} */
export async function verify(given) {
  const request = new Request(given);
  request.fields.result = await request.file("the result", resultFile(request.take("result")));
  request.fields.subject = await request.takeSource("the input");
  const { valid, summary, faults, unchecked, bound = null, optimal = false, tolerance = null, warnings } = await call("verify", request);
  return { valid, summary, faults, unchecked, bound: valid ? bound : null, optimal, tolerance, warnings };
}

/** @param {any} result A solution's own claims go into its proof, so that those are what the check is about. */
function resultFile(result) {
  if (isFileContent(result)) return result;
  if (Array.isArray(result)) return JSON.stringify({ format: "domino-cuts/1", cuts: result });
  if (typeof result?.proof !== "string") throw new TypeError("result must be a solution, a list of cuts, or a file's content");
  const { tour, tourLength, bound, optimal } = result;
  return JSON.stringify({ ...JSON.parse(result.proof), tour, tour_length: tourLength, bound, optimal });
}
