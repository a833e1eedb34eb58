// Runs the engine: with threads where the browser allows them, and without elsewhere.

import { loadLpLibrary } from "./lp.js";

const MOST_THREADS = 16;

/** @param {string} folder */
async function load(folder) {
  const engine = await import(new URL(`${folder}/engine.js`, import.meta.url).href);
  return { engine, memory: (await engine.default()).memory };
}

async function startWithThreads() {
  if (!crossOriginIsolated) throw new Error("no shared memory");
  const { engine, memory } = await load("threads");
  const threads = Math.min(Math.max(navigator.hardwareConcurrency || 0, 2), MOST_THREADS);
  await engine.initThreadPool(threads);
  postMessage({ cancelled: new Uint32Array(memory.buffer, engine.cancelAddress(), 1) });
  return { engine, threads };
}

// Some devices refuse a large shared memory, or workers within workers.
const started = startWithThreads()
  .catch(async () => ({ engine: (await load("plain")).engine, threads: 0 }))
  .then(({ engine, threads }) => {
    postMessage({ ready: { threads } });
    return engine;
  });

/** @type {Awaited<ReturnType<typeof loadLpLibrary>> | undefined} */
let library;

/** @param {{id: number, bytes: Uint8Array}} request */
async function answer({ id, bytes }) {
  const engine = await started;
  /** @type {(text: string, done: number) => void} */
  const report = (text, done) => postMessage({ progress: { id, text, done } });
  if (library?.isBroken()) library = undefined;
  let reply = engine.answer(id, bytes, library, report);
  if (!reply) {
    report("loading the LP solver", NaN);
    library = await loadLpLibrary();
    reply = engine.answer(id, bytes, library, report);
  }
  postMessage({ reply: { id, bytes: reply } }, { transfer: [reply.buffer] });
}

let queue = Promise.resolve();
addEventListener("message", ({ data }) => {
  queue = queue.then(() => answer(data)).catch((error) => postMessage({ crashed: { cause: String(error) } }));
});
