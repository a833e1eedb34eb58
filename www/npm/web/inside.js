// What a worker needs from a browser.

/** @type {(hear: (message: any) => void) => void} */
export const listen = (hear) => addEventListener("message", ({ data }) => hear(data));

/** @param {URL} url */
export const wasm = async (url) => fetch(url);
