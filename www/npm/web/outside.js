// Workers in a browser.

/** 0 where memory cannot be shared. */
export const usableCores = () => (globalThis.crossOriginIsolated ? navigator.hardwareConcurrency || 1 : 0);

/**
 * @param {"worker" | "thread"} kind
 * @param {(message: any) => void} listen
 */
export function spawn(kind, listen) {
  // Bundlers find a worker only if it is written out like this.
  const worker =
    kind === "worker"
      ? new Worker(new URL("../worker.js", import.meta.url), { type: "module" })
      : new Worker(new URL("../thread.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => listen(data);
  worker.onerror = (event) => listen({ crashed: event.message ?? "it could not be loaded" });
  return {
    /** @type {(message: unknown, transfer: ArrayBuffer[]) => void} */
    post: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => worker.terminate(),
    ref() {},
    unref() {},
  };
}
