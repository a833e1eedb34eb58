// The browser's services that the page uses, for web/src/platform.rs.

/** @param {string} name */
const here = (name) => new URL(name, import.meta.url).href;

/** Some browsers trap only later, as shared memory grows. So once a worker has crashed, the next has no threads. */
let allowsThreads = true;

/** @type {<T>(action: () => T) => T | undefined} With cookies blocked, some services throw at the first touch. */
function ifAllowed(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export class EngineWorker {
  /** @type {Uint32Array | undefined} */
  cancelled;

  /** @type {Worker[]} */
  threads = [];

  /** @param {(event: unknown) => void} listen */
  constructor(listen) {
    /** @param {MessageEvent} event */
    this.hear = ({ data }) => {
      if (data.crashed && !data.crashed.isOffline) allowsThreads = false;
      if (data.pool) this.startThreads(data.pool);
      else if ("cancelled" in data) this.cancelled = data.cancelled || undefined;
      else listen(data);
    };
    this.worker = new Worker(here("worker.js"), { type: "module", name: `domino-engine ${allowsThreads ? "threads" : "plain"}` });
    this.worker.onmessage = this.hear;
    this.worker.onerror = (event) => listen({ crashed: { cause: event.message ?? "it could not be loaded" } });
  }

  /** @param {{task: unknown, count: number, port: MessagePort}} pool It replaces the one before. */
  async startThreads({ task, count, port }) {
    this.endThreads();
    /** @returns {Promise<boolean>} */
    const start = () =>
      new Promise((resolve) => {
        const thread = new Worker(here("thread.js"), { type: "module" });
        this.threads.push(thread);
        thread.onmessage = (event) => (event.data.crashed ? this.hear(event) : resolve(event.data.isStarted));
        thread.onerror = () => resolve(false);
        thread.postMessage(task);
      });
    const haveStarted = await Promise.all(Array.from({ length: count }, start)).catch(() => [false]);
    if (haveStarted.includes(false)) this.endThreads();
    port.postMessage(!haveStarted.includes(false));
  }

  endThreads() {
    for (const thread of this.threads.splice(0)) thread.terminate();
  }

  /** @type {(id: number, bytes: Uint8Array) => void} */
  send(id, bytes) {
    this.worker.postMessage({ id, bytes }, [bytes.buffer]);
  }

  /** @type {(id: number) => boolean} False without shared memory, where only `close` stops the work. */
  cancelUpTo(id) {
    if (this.cancelled) Atomics.store(this.cancelled, 0, id);
    return Boolean(this.cancelled);
  }

  close() {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.endThreads();
  }
}

/** @param {boolean} everything */
export function keepOffline(everything) {
  const files = ["boot.js", "thread.js", "style.css", "icon.svg"];
  if (everything) files.push("land.bin", "solver/engine.js", "solver/engine_bg.wasm", "solver/pool.js", "plain/engine.js", "plain/engine_bg.wasm", "converter/engine.js", "converter/engine_bg.wasm");
  const controller = ifAllowed(() => navigator.serviceWorker.controller);
  controller?.postMessage({ folders: [here(".")], files: files.map(here) });
  return Boolean(controller);
}

export const fetchLand = async () => (await fetch(here("land.bin"))).arrayBuffer();

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Copies of the site under different paths keep their work apart. */
const workKey = () => new URL(".", location.href).pathname;

/** A connection serves one transaction, since Safari closes those of a tab in the background. */
async function connect() {
  const request = indexedDB.open("domino", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("work");
  return outcome(request);
}

/** Whether the first connection worked. Private windows and some frames have no storage, and work on without it. */
let hasStorage = false;

export async function loadWork() {
  const database = await connect();
  hasStorage = true;
  return outcome(database.transaction("work").objectStore("work").get(workKey())).finally(() => database.close());
}

/** @param {unknown} work It is safe only once its transaction is complete, which a full disk can still prevent. */
export async function saveWork(work) {
  const database = await connect().catch((error) => (hasStorage ? Promise.reject(error) : undefined));
  if (!database) return;
  await new Promise((resolve, reject) => {
    const transaction = database.transaction("work", "readwrite");
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
    transaction.objectStore("work").put(work, workKey());
    transaction.commit();
  }).finally(() => database.close());
}

/** @param {string} text */
export const copyText = async (text) => navigator.clipboard.writeText(text);

/** @type {(name: string, type: string, content: string | Blob) => void} */
export function download(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(name: string, svg: string) => Promise<void>} */
export async function downloadPng(name, svg) {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  download(name, "image/png", await canvas.convertToBlob());
}
