// Adds the headers that threads need, and keeps a copy of the site for use offline.
//
// Files under assets/ have their content's hash in their path, so a copy is never stale. Only index.html changes, and
// it is kept only once its version has started, so old and new files never mix.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const SCOPE = worker.registration.scope;
const CACHE = `domino ${SCOPE}`;
const ASSETS = `${SCOPE}assets/`;

/** @param {Response} response */
function isolated(response) {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/** @param {Response} response Some hosts answer every unknown path with index.html, and no asset is a page. */
async function isAsset(response) {
  if (!response.ok || response.headers.get("Content-Type")?.includes("html")) return false;
  const start = await (await response.clone().blob()).slice(0, 100).text();
  return !/^\s*<(!doctype|html|head)/i.test(start);
}

/** @param {string} url */
async function asset(url) {
  const cache = await caches.open(CACHE).catch(() => undefined);
  const kept = await cache?.match(url, { ignoreVary: true });
  if (kept && (await isAsset(kept))) return kept;
  let response = await fetch(url);
  // The browser's own cache may hold such a page too.
  if (response.ok && !(await isAsset(response))) response = await fetch(url, { cache: "reload" });
  // A full disk must not break the page.
  if (await isAsset(response)) await cache?.put(url, response.clone()).catch(() => undefined);
  return response;
}

/** @param {Request} request */
async function page(request) {
  const kept = () => caches.match(SCOPE, { cacheName: CACHE, ignoreVary: true });
  const response = await fetch(request, { cache: "no-cache" }).catch(() => Response.error());
  const isIndex = [SCOPE, `${SCOPE}index.html`].includes(request.url.split(/[?#]/)[0]);
  return (isIndex && (response.type === "error" || response.status >= 500) && (await kept())) || response;
}

/** @param {{folders: string[], files: string[]}} version its asset folders, main one first, and files to fetch now */
async function keep({ folders, files }) {
  const index = await fetch(SCOPE, { cache: "no-cache" });
  if (!(await index.clone().text()).includes(folders[0].slice(SCOPE.length))) return;
  await Promise.all(files.map(asset));
  const cache = await caches.open(CACHE);
  await cache.put(SCOPE, index);
  const isOld = (/** @type {Request} */ { url }) => url !== SCOPE && !folders.some((folder) => url.startsWith(folder));
  await Promise.all((await cache.keys()).filter(isOld).map((request) => cache.delete(request)));
}

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => {
  // Offline, there is nothing new to keep.
  event.waitUntil(event.data.claim ? worker.clients.claim() : keep(event.data).catch(() => undefined));
});
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.url.startsWith(ASSETS)) event.respondWith(asset(request.url).then(isolated));
  else if (request.mode === "navigate") event.respondWith(page(request).then(isolated));
});
