// For `cargo xtask bench page`: prints a table row for each instance, with the page's solver against the command's.

import path from "node:path";
import { domino, launch, serve, solve, state, upload } from "./site.js";

const RUNS = 3;
const [site, browser] = [await serve(), await launch()];
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Keeps the longest time that the page's thread went without a turn. */
function watchPauses() {
  let last = performance.now();
  globalThis.longestPause = 0;
  setInterval(() => {
    globalThis.longestPause = Math.max(globalThis.longestPause, performance.now() - last);
    last = performance.now();
  }, 10);
}

for (const instance of process.argv.slice(2)) {
  const times = { command: [], opening: [], solving: [], pause: [] };
  for (let run = 0; run < RUNS; run++) {
    times.command.push(await seconds(() => domino("solve", instance, "--json", "--threads", "2")));
    const page = await browser.newPage();
    await page.goto(site.url);
    await state(page);
    times.opening.push(await seconds(() => upload(page, [instance])));
    await page.evaluate(watchPauses);
    times.solving.push(await seconds(() => solve(page)));
    times.pause.push((await page.evaluate(() => globalThis.longestPause)) / 1000);
    await page.close();
  }
  console.log(`| ${path.parse(instance).name} | ${Object.values(times).map((values) => `${median(values).toFixed(2)} s`).join(" | ")} |`);
}
await browser.close();
site.close();
