// For `cargo xtask bench page`: prints the least of five times from upload to picture, in seconds.

import { launch, serve, state, upload } from "./site.js";

const [site, browser] = [await serve(), await launch()];
const times = [];
for (let run = 0; run < 5; run++) {
  const page = await browser.newPage();
  await page.goto(site.url);
  await state(page);
  const started = performance.now();
  await upload(page, process.argv.slice(2));
  await page.evaluate(() => new Promise(requestAnimationFrame));
  times.push((performance.now() - started) / 1000);
  await page.close();
}
console.log(Math.min(...times));
site.close();
await browser.close();
