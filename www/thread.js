// One thread of the rayon pool.

self.onmessage = async ({ data: { module, memory, receiver, script } }) => {
  let isStarted = false;
  try {
    const engine = await import(script);
    await engine.default({ module_or_path: module, memory });
    isStarted = true;
    postMessage({ isStarted });
    engine.wbg_rayon_start_worker(receiver);
  } catch (error) {
    postMessage(isStarted ? { crashed: { cause: String(error) } } : { isStarted });
  }
};
