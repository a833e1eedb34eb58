// Puts the service worker in charge, reloads once if only that can give threads, and starts the page.

const PATIENCE_MS = 3000;
const RELOADED = "domino-reloaded";

/** @returns {Promise<boolean>} whether a service worker now handles this page's requests */
async function takeControl() {
  const workers = navigator.serviceWorker;
  if (!workers.controller) {
    const controlled = new Promise((resolve) => workers.addEventListener("controllerchange", resolve));
    // After a forced reload the worker is active already, and has to be asked.
    (await workers.register("sw.js"))?.active?.postMessage({ claim: true });
    await controlled;
  }
  return true;
}

/** @returns {Promise<boolean>} whether the page is reloading */
async function reloadForThreads() {
  const timeout = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, false));
  const controlled = await Promise.race([takeControl(), timeout]);
  const helps = controlled && !crossOriginIsolated && window === top && !sessionStorage.getItem(RELOADED);
  if (helps) {
    sessionStorage.setItem(RELOADED, "yes");
    location.reload();
  } else if (crossOriginIsolated) {
    sessionStorage.removeItem(RELOADED);
  }
  return helps;
}

// Service workers and storage are missing or forbidden on plain HTTP and in some frames. The page works without.
if (!(await reloadForThreads().catch(() => false))) {
  try {
    const page = await import(new URL("page.js", import.meta.url).href);
    await page.default();
  } catch (error) {
    const message = document.getElementById("starting");
    if (message) message.textContent = `Domino could not start: ${error}`;
  }
}
