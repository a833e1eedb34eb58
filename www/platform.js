// The browser's services that the page uses, for web/src/platform.rs.

import { HIGHS_FOLDER } from "./lp.js";

/** @param {string} name */
const here = (name) => new URL(name, import.meta.url).href;

export class EngineWorker {
  /** @type {Uint32Array | undefined} */
  cancelled;

  /** @param {(event: unknown) => void} listen */
  constructor(listen) {
    const name = `domino-engine ${Math.random()}`;
    this.worker = new Worker(here("worker.js"), { type: "module", name });
    this.worker.onmessage = ({ data }) => (data.cancelled ? (this.cancelled = data.cancelled) : listen(data));
    this.worker.onerror = (event) => listen({ crashed: { cause: event.message ?? "it could not be loaded" } });
    this.threads = new BroadcastChannel(name);
    this.threads.onmessage = ({ data }) => listen(data);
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
    this.threads.close();
  }
}

/** @param {boolean} withLpSolver */
export function keepOffline(withLpSolver) {
  const files = ["boot.js", "style.css", "icon.svg"].map(here);
  if (withLpSolver) files.push(`${HIGHS_FOLDER}highs.js`, `${HIGHS_FOLDER}highs.wasm`);
  const controller = navigator.serviceWorker?.controller;
  controller?.postMessage({ folders: [here("."), HIGHS_FOLDER], files });
  return Boolean(controller);
}

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @param {IDBTransactionMode} mode */
async function store(mode) {
  if (!database) {
    const request = indexedDB.open("domino", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("work");
    database = outcome(request);
  }
  return (await database).transaction("work", mode).objectStore("work");
}

/** Copies of the site under different paths keep their work apart. */
const workKey = () => new URL(".", location.href).pathname;

export const loadWork = async () => outcome((await store("readonly")).get(workKey()));

/** @param {unknown} work */
export async function saveWork(work) {
  const records = await store("readwrite");
  const written = outcome(records.put(work, workKey()));
  records.transaction.commit();
  await written;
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
