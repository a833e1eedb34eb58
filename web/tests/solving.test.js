// The engine's exact solver, asked as the page would ask it.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { ROOT, domino, scratch, setUp } from "./site.js";

const shop = setUp(test);
const INSTANCE = path.join(ROOT, "crates/cli/tests/branching.tsp");

const varint = (number) => (number < 128 ? [number] : [(number % 128) + 128, ...varint(number >> 7)]);
const withLength = (bytes) => [...varint(bytes.length), ...bytes];

/** `Request::Solve` in postcard's encoding: a file without hints, a round trip, seed 1, gap 0 and all cuts. */
const request = (bytes) => [0, ...withLength(Buffer.from("instance")), ...withLength(bytes), 0, 0, 1, ...new Uint8Array(8), 1];

/** The two texts that `Reply::Solved` starts with. */
function solved([variant, ...bytes]) {
  assert.equal(variant, 0, Buffer.from(bytes).toString());
  const text = () => {
    const digits = bytes.splice(0, bytes.findIndex((byte) => byte < 128) + 1);
    return Buffer.from(bytes.splice(0, digits.reduceRight((sum, byte) => sum * 128 + (byte % 128), 0))).toString();
  };
  return { solution: JSON.parse(text()), proof: text() };
}

async function solve(page, { name, bytes, cancels = false }) {
  const ask = ([name, bytes, cancels]) =>
    new Promise((resolve, reject) => {
      const worker = new Worker(document.querySelector("link[rel=icon]").href.replace("icon.svg", "worker.js"), { type: "module", name });
      let cancelled;
      worker.onmessage = ({ data }) => {
        cancelled = data.cancelled ?? cancelled;
        if (cancels && data.progress?.text.startsWith("solving")) Atomics.store(cancelled, 0, 1);
        if (data.crashed) reject(new Error(data.crashed.cause));
        if (data.reply) resolve([...data.reply.bytes]);
      };
      worker.postMessage({ id: 1, bytes: new Uint8Array(bytes) });
    });
  return solved(await page.evaluate(ask, [name, request(bytes), cancels]));
}

test("with and without threads, the engine finds the command's tour and a proof that verifies", async (t) => {
  const [page, native] = [await shop.visit(t), JSON.parse(domino("solve", INSTANCE, "--json"))];
  const proofs = [];
  for (const name of ["threads", "plain"]) {
    const { solution, proof } = await solve(page, { name, bytes: fs.readFileSync(INSTANCE) });
    assert.deepEqual([solution.optimal, solution.tour_length], [true, native.tour_length]);
    fs.writeFileSync(scratch("proof"), proof);
    assert.match(domino("verify", INSTANCE, scratch("proof")), /^OK.*is optimal/);
    proofs.push(proof);
  }
  assert.equal(proofs[0], proofs[1]);
});

test("a cancelled search gives its tour and a proved bound", async (t) => {
  const cities = Array.from({ length: 3000 }, (_, city) => `${(Math.sin(city) * 1e6) % 1000},${(Math.cos(city * city) * 1e6) % 1000}`);
  fs.writeFileSync(scratch("cities.csv"), `x,y\n${cities.join("\n")}`);
  const { solution, proof } = await solve(await shop.visit(t), { name: "threads", bytes: fs.readFileSync(scratch("cities.csv")), cancels: true });
  assert.deepEqual([solution.stopped, solution.tour.length], ["interrupted", 3000]);
  fs.writeFileSync(scratch("proof"), proof);
  assert.equal(JSON.parse(domino("verify", scratch("cities.csv"), scratch("proof"), "--json")).bound, solution.bound);
});
