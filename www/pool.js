// The threads of the rayon pool. This file takes the place of wasm-bindgen-rayon's own helper, which starts them from
// blob URLs that the content security policy forbids, and does not tell of a thread that dies.

const THREAD = "domino-thread";

/**
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Memory} memory
 * @param {{receiver(): number, mainJS(): string, numThreads(): number, build(): void}} builder
 */
export async function startWorkers(module, memory, builder) {
  const task = { module, memory, receiver: builder.receiver(), script: builder.mainJS(), channel: self.name };
  const start = () =>
    new Promise((resolve, reject) => {
      const thread = new Worker(import.meta.url, { type: "module", name: THREAD });
      threads.push(thread);
      thread.onmessage = ({ data }) => (data.failed ? reject(new Error(data.failed)) : resolve(undefined));
      thread.onerror = reject;
      thread.postMessage(task);
    });
  await Promise.all(Array.from({ length: builder.numThreads() }, start));
  builder.build();
  addEventListener("domino-retire", () => threads.splice(0).forEach((thread) => thread.terminate()));
}

/** @type {Worker[]} Held, because Firefox collects workers that nothing refers to. */
const threads = [];

if (self.name === THREAD) {
  self.onmessage = async ({ data: { module, memory, receiver, script, channel } }) => {
    let isStarted = false;
    try {
      const engine = await import(script);
      await engine.default({ module_or_path: module, memory });
      postMessage({});
      isStarted = true;
      engine.wbg_rayon_start_worker(receiver);
    } catch (error) {
      // Once the pool runs, the engine's worker is waiting for this thread and hears nothing, so the page is told.
      if (isStarted) new BroadcastChannel(channel).postMessage({ crashed: { cause: String(error) } });
      else postMessage({ failed: String(error) });
    }
  };
}
