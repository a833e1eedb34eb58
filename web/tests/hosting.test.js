import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import test from "node:test";
import { HEADERS, ROOT, choose, domino, eventually, example, host, main, onPath, press, scratch, setUp, solve, state, upload, violations } from "./site.js";

const shop = setUp(test);
const POINT = example("domino-parity.x");
const nativeViolations = () => JSON.parse(domino("separate", POINT, "--json")).cuts.map((cut) => cut.violation);
const assetsOf = (folder) => fs.readFileSync(path.join(folder, "index.html"), "utf8").match(/assets\/domino-\w+/)[0];

const isKept = (page, part) => eventually(() => page.evaluate(async (part) => (await (await caches.match(location.href)).text()).includes(part), part));

test("under a sub-path and without headers, the service worker brings threads after one reload", async (t) => {
  const site = await host(t, { isolated: false, prefix: "/course/week-3/" });
  const page = await shop.visit(t, { url: site.url });
  assert.ok(Number(await main(page, "threads")) >= 2);
  assert.ok(site.requests.every(({ name }) => name), "every request stays under the sub-path");
  assert.equal(site.requests.filter(({ name }) => name.endsWith(".wasm")).length, 2);
  await upload(page, [example("towns.tsp")]);
  assert.ok((await violations(page)).length > 0);
});

test("without any isolation, the build without threads gives the same cuts and says so", async (t) => {
  const site = await host(t, { isolated: false });
  site.hidden.push("sw.js");
  const page = await shop.visit(t, { url: site.url });
  await upload(page, [POINT]);
  assert.deepEqual([await main(page, "threads"), await violations(page)], ["1", nativeViolations()]);
  await page.getByText("works without threads").waitFor();
  await upload(page, [example("towns.tsp")]);
  await press(page, "Run");
  await page.getByRole("slider").waitFor();
  await state(page);
});

test("after one visit it works offline, and with the solver and the map once they are kept", async (t) => {
  const site = await host(t, { isolated: false });
  const page = await shop.visit(t, { url: site.url });
  assert.ok(!site.requests.some(({ name }) => name.includes("solver/")));
  await press(page, "Examples");
  await press(page, "Keep everything for use offline");
  await isKept(page, "assets/");
  await page.getByText("are kept for use offline").waitFor();
  site.close();
  await page.reload();
  await state(page);
  await upload(page, [POINT]);
  assert.deepEqual([Number(await main(page, "threads")) >= 2, await violations(page)], [true, nativeViolations()]);
  await upload(page, [example("towns.tsp")]);
  assert.equal(await main(page, "nodes"), "150");
  await choose(page, "Capitals");
  assert.ok((await solve(page)) > 0);
  await page.locator("[data-land]").waitFor();
});

test("a new version replaces the old one whole", async (t) => {
  const [site, next] = [await host(t), scratch("next")];
  const [oldAssets, newAssets] = [assetsOf(site.folder), "assets/domino-0123456789abcdef"];
  const page = await shop.visit(t, { url: site.url });
  await isKept(page, oldAssets);
  fs.cpSync(site.folder, next, { recursive: true });
  fs.renameSync(path.join(next, oldAssets), path.join(next, newAssets));
  fs.writeFileSync(path.join(next, "index.html"), fs.readFileSync(path.join(next, "index.html"), "utf8").replaceAll(oldAssets, newAssets));
  site.folder = next;
  await page.reload();
  await state(page);
  await isKept(page, newAssets);
  await eventually(() => page.evaluate(async (old) => !(await caches.match(`${old}/page.js`)), oldAssets));
  site.close();
  await page.reload();
  await state(page);
  assert.ok(page.workers().length > 0 && page.workers().every((worker) => worker.url().includes(newAssets)));
});

test("the nginx example serves the site with its headers", async (t) => {
  const probe = net.createServer();
  await new Promise((resolve) => probe.listen(0, "127.0.0.1", resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const server = fs.readFileSync(path.join(ROOT, "deploy/nginx.conf"), "utf8").replace("listen 8080", `listen 127.0.0.1:${port}`).replace("root /var/www/domino", `root ${path.join(ROOT, "dist")}`);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${scratch(name)};`).join(" ");
  fs.writeFileSync(scratch("nginx.conf"), `daemon off; master_process off; pid ${scratch("pid")}; events {} http { access_log off; ${folders}\n${server} }`);
  const nginx = spawn(onPath("nginx"), ["-e", "stderr", "-c", scratch("nginx.conf")], { stdio: "inherit" });
  t.after(() => nginx.kill());
  const url = `http://127.0.0.1:${port}/`;
  await eventually(() => fetch(url));
  const { headers } = await fetch(`${url}${assetsOf(path.join(ROOT, "dist"))}/page_bg.wasm`);
  for (const [name, value] of Object.entries({ ...HEADERS, "Content-Type": "application/wasm", "Content-Encoding": "gzip" })) assert.equal(headers.get(name), value);
  const page = await shop.visit(t, { url, serviceWorkers: "block" });
  assert.ok(Number(await main(page, "threads")) >= 2);
});

test("the site carries its notices and no path of the machine that built it", () => {
  const dist = path.join(ROOT, "dist");
  assert.match(fs.readFileSync(path.join(dist, "NOTICES.txt"), "utf8"), /Domino: MIT[^]*rayon v[^]*yew v[^]*Permission is hereby granted/);
  assert.ok(!fs.readFileSync(path.join(dist, assetsOf(dist), "threads/engine_bg.wasm")).includes(`${ROOT}/`));
});
