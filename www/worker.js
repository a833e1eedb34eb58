// Runs the engine: with threads where the browser allows them, and without elsewhere.
//
// The build in threads/ has no solver and only the common readers, which keeps the first view small. The one in
// solver/ takes its place when a file needs it. The one in plain/ has the solver, and no threads. converter/ is loaded for the first workbook.

const MOST_THREADS = 16;

class Offline extends Error {}

/** @param {string} folder */
async function load(folder) {
  try {
    const engine = await import(new URL(`${folder}/engine.js`, import.meta.url).href);
    return { engine, memory: (await engine.default()).memory };
  } catch (error) {
    // A failed download is a TypeError; what WebAssembly refuses is not.
    if (!(error instanceof TypeError)) throw error;
    throw new Offline(`the ${folder === "converter" ? "reader for this file" : "solver"} could not be downloaded; connect to the network and try again`, { cause: error });
  }
}

/** @type {Uint32Array | undefined} Where the page writes which requests are cancelled. */
let cancelled;

/** @param {string} folder */
async function startWithThreads(folder) {
  if (!crossOriginIsolated || !self.name.endsWith("threads")) throw new Error("no shared memory");
  const { engine, memory } = await load(folder);
  const threads = Math.min(Math.max(navigator.hardwareConcurrency || 0, 2), MOST_THREADS);
  await engine.initThreadPool(threads);
  const cancelledSoFar = cancelled?.[0] ?? 0;
  cancelled = new Uint32Array(memory.buffer, engine.cancelAddress(), 1).fill(cancelledSoFar);
  postMessage({ cancelled });
  return { engine, threads };
}

/** @param {string} folder Some devices refuse a large shared memory. */
async function start(folder) {
  const withoutThreads = async () => ({ engine: (await load("plain")).engine, threads: 0 });
  const { engine, threads } = await startWithThreads(folder).catch(withoutThreads);
  if (threads === 0) postMessage({ cancelled: false });
  postMessage({ ready: { threads } });
  return engine;
}

let started = start("threads");
/** @type {((source: Uint8Array) => Uint8Array) | undefined} */
let convert;

/** @param {{id: number, bytes: Uint8Array}} request */
async function answer({ id, bytes }) {
  /** @param {string} text */
  const report = (text) => postMessage({ progress: { id, text } });
  const ask = async () => (await started).answer(id, bytes, report, convert);
  let reply = await ask();
  if (reply === "converter") {
    report("loading the reader");
    convert = (await load("converter")).engine.convert;
    reply = await ask();
  }
  if (reply === "solver") {
    report("loading the solver");
    started = start("solver");
    reply = await ask();
  }
  postMessage({ reply: { id, bytes: reply } }, { transfer: [reply.buffer] });
}

/** @param {unknown} error */
const crash = (error) => postMessage({ crashed: { cause: String(error), isOffline: error instanceof Offline } });

let queue = Promise.resolve();
addEventListener("message", ({ data }) => {
  queue = queue.then(() => answer(data)).catch(crash);
});
