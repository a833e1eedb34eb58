// What a worker needs from Node.js.

import { parentPort } from "node:worker_threads";

export { readFile as wasm } from "node:fs/promises";

/** @type {(hear: (message: any) => void) => void} */
export const listen = (hear) => void parentPort?.on("message", hear);

/** @type {(message: unknown, options?: {transfer: import("node:worker_threads").Transferable[]}) => void} */
const postMessage = (message, options) => parentPort?.postMessage(message, options?.transfer);
Object.assign(globalThis, { postMessage });
