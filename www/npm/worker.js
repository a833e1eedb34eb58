// Runs the page's engine: with threads if it can, and with the reader of workbooks once a file needs it.

import { listen, wasm } from "#inside";
import * as converter from "#converter";
import * as plain from "#plain";
import * as solver from "#solver";

/** @param {number} threads Some devices refuse a large shared memory. */
async function start(threads) {
  const withThreads = async () => {
    await solver.default({ module_or_path: await wasm(new URL("./solver/engine_bg.wasm", import.meta.url)) });
    await solver.initThreadPool(threads);
    return solver;
  };
  const without = async () => {
    await plain.default({ module_or_path: await wasm(new URL("./plain/engine_bg.wasm", import.meta.url)) });
    return plain;
  };
  return threads > 1 ? withThreads().catch(without) : without();
}

/** @type {ReturnType<typeof start> | undefined} */
let started;
/** @type {typeof converter.convert | undefined} */
let convert;

/** @param {{name: string, json: string, attachments: Uint8Array[], threads: number}} request */
async function answer({ name, json, attachments, threads }) {
  const engine = await (started ??= start(threads));
  const ask = () => engine.call(name, json, attachments, (progress) => postMessage({ progress }), convert);
  const text = ask();
  if (text !== '{"refusal":"converter"}') return text;
  await converter.default({ module_or_path: await wasm(new URL("./converter/engine_bg.wasm", import.meta.url)) });
  convert = converter.convert;
  return ask();
}

listen(async (request) => {
  try {
    postMessage({ answer: await answer(request) });
  } catch (error) {
    postMessage({ crashed: String(error) });
  }
});
