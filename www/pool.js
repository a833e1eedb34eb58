// Takes the place of wasm-bindgen-rayon's own helper, which starts its threads from blob URLs that the content security
// policy forbids, and does not tell of a thread that dies.
//
// The page starts the threads, since Firefox can hang when one worker starts another.

/**
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Memory} memory
 * @param {{receiver(): number, mainJS(): string, numThreads(): number, build(): void}} builder
 */
export async function startWorkers(module, memory, builder) {
  const task = { module, memory, receiver: builder.receiver(), script: builder.mainJS() };
  const { port1, port2 } = new MessageChannel();
  postMessage({ pool: { task, count: builder.numThreads(), port: port2 } }, { transfer: [port2] });
  const { data: hasStarted } = await new Promise((resolve) => (port1.onmessage = resolve));
  port1.close();
  if (!hasStarted) throw new Error("a thread did not start");
  builder.build();
}
