// For `cargo xtask bench page`: prints the least of five times from upload to picture, in seconds.

import { launch, serve, state } from "./site.js";

const [site, browser] = [await serve(), await launch()];
const times = [];
for (let run = 0; run < 5; run++) {
  const page = await browser.newPage();
  await page.goto(site.url);
  await state(page);
  const started = performance.now();
  await page.setInputFiles("input[type=file]", process.argv.slice(2));
  // Checked at every frame; waiting for a selector would poll at up to half a second.
  await page.waitForFunction(() => document.querySelector("main").dataset.state === "done");
  await page.evaluate(() => new Promise(requestAnimationFrame));
  times.push((performance.now() - started) / 1000);
  await page.close();
}
console.log(Math.min(...times));
site.close();
await browser.close();
