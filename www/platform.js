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

/** They are fetched before the service worker is in charge, or by workers that it may not see. */
const FIRST_FILES = ["boot.js", "thread.js", "style.css", "icon.svg"];
/** They are fetched only when something needs them. */
const LATER_FILES = ["land.bin", "solver/pool.js", ...["solver", "plain", "converter"].flatMap((folder) => [`${folder}/engine.js`, `${folder}/engine_bg.wasm`])];

/**
 * Has the service worker keep this version in place of the one before, with all the files that it had kept of that.
 *
 * @param {boolean} everything
 * @returns {Promise<void>} it fails, and the version before stays, if there is no service worker or a file is missing
 */
export async function keepOffline(everything) {
  const controller = navigator.serviceWorker.controller;
  if (!controller) throw new Error("no service worker");
  const kept = await (await caches.open(`domino ${new URL(".", controller.scriptURL)}`)).keys();
  const files = LATER_FILES.filter((name) => everything || kept.some(({ url }) => url.endsWith(`/${name}`))).map(here);
  for (const file of files) if (!(await fetchAsset(file)).ok) throw new Error(`${file} is missing`);
  controller.postMessage({ folders: [here(".")], files: FIRST_FILES.map(here) });
}

/** @param {string} url Some hosts answer every unknown path with index.html. */
async function fetchAsset(url) {
  const response = await fetch(url);
  return response.headers.get("Content-Type")?.includes("html") ? Response.error() : response;
}

export const fetchLand = async () => (await fetchAsset(here("land.bin"))).arrayBuffer();

const DARK = "domino-dark";

/** @returns {boolean} the user's choice, or else the system's */
export function isDark() {
  const choice = ifAllowed(() => localStorage.getItem(DARK));
  return choice ? choice === "yes" : matchMedia("(prefers-color-scheme: dark)").matches;
}

/** @param {boolean} dark */
export const chooseDark = (dark) => ifAllowed(() => localStorage.setItem(DARK, dark ? "yes" : "no"));

/** @type {Element | undefined} */
let focused;
addEventListener("focusin", ({ target }) => (focused = /** @type {Element} */ (target)));

/** Where the control that had the focus is gone, the keyboard goes on from the panel and not from the top of the page. */
export function keepFocus() {
  if (!focused || focused.isConnected || document.activeElement !== document.body) return;
  /** @type {HTMLElement | null} */ (document.querySelector(".panel"))?.focus({ preventScroll: true });
}

/** @param {number} time */
export const localTime = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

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
