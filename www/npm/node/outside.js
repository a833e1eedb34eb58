// Workers in Node.js.

import { Worker } from "node:worker_threads";

export { availableParallelism as usableCores } from "node:os";

/**
 * @param {"worker" | "thread"} kind
 * @param {(message: any) => void} listen
 */
export function spawn(kind, listen) {
  // Some of the caller's flags, such as --input-type, would stop a worker from starting.
  const worker = new Worker(new URL(`../${kind}.js`, import.meta.url), { execArgv: [] });
  worker.on("message", listen);
  worker.on("error", (error) => listen({ crashed: String(error) }));
  return {
    /** @type {(message: unknown, transfer: ArrayBuffer[]) => void} */
    post: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => void worker.terminate(),
    ref: () => worker.ref(),
    unref: () => worker.unref(),
  };
}
