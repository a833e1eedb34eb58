// Hosts and browsers that refuse, lose or garble something.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { ROOT, example, host, launchFirefox, main, setUp, solve, state, upload } from "./site.js";

const shop = setUp(test);

test("a page that a host sends in place of an asset is not kept", async (t) => {
  const site = await host(t, { fallback: "index.html" });
  const page = await shop.visit(t, { url: site.url });
  const icon = await page.evaluate(() => document.querySelector("link[rel=icon]").getAttribute("href"));
  const asset = icon.replace("icon.svg", "plain/engine.js");
  const start = () => page.evaluate(async (asset) => (await (await fetch(asset)).text()).slice(0, 15), asset);
  site.hidden.push(asset);
  assert.match(await start(), /^<!doctype/i);
  site.hidden.pop();
  const proper = fs.readFileSync(path.join(ROOT, "dist", asset), "utf8").slice(0, 15);
  assert.equal(await start(), proper);

  // An earlier release may have kept one already.
  await page.evaluate(async (asset) => (await caches.open((await caches.keys())[0])).put(asset, await fetch("index.html")), asset);
  assert.equal(await start(), proper);
});

test("work that the browser cannot store gets a warning, until it can", async (t) => {
  const page = await shop.visit(t);
  const warning = page.getByText("could not keep this work");
  // As with a full quota: the request succeeds, and then its transaction does not.
  await page.evaluate(() => {
    const { commit } = IDBTransaction.prototype;
    IDBTransaction.prototype.commit = function () {
      this.objectStore("work").count().onsuccess = () => this.abort();
      IDBTransaction.prototype.commit = commit;
    };
  });
  await upload(page, [example("comb.x")]);
  await warning.waitFor();
  await upload(page, [example("subtour.x")]);
  await warning.waitFor({ state: "detached" });
});

test("work is saved after the browser has closed the connections", async (t) => {
  const page = await shop.visit(t);
  await page.addInitScript(() => {
    const { transaction } = IDBDatabase.prototype;
    globalThis.connections = [];
    IDBDatabase.prototype.transaction = function (...words) {
      globalThis.connections.push(this);
      return transaction.apply(this, words);
    };
  });
  await page.reload();
  await state(page);
  await page.evaluate(() => globalThis.connections.forEach((connection) => connection.close()));
  await upload(page, [example("comb.x")]);
  await page.reload();
  await state(page);
  assert.equal(await main(page, "nodes"), "9");
});

test("a solver that cannot be downloaded says so, and the work stays", async (t) => {
  const site = await host(t);
  const page = await shop.visit(t, { url: site.url });
  const assets = await page.evaluate(() => document.querySelector("link[rel=icon]").getAttribute("href").replace("icon.svg", ""));
  site.hidden.push(`${assets}solver/engine.js`, `${assets}plain/engine.js`);
  await upload(page, [example("towns.tsp")], "error");
  assert.match(await page.getByRole("alert").innerText(), /could not be downloaded/);
  assert.equal(await main(page, "nodes"), "6");
  site.hidden.length = 0;
  await upload(page, [example("towns.tsp")]);
  assert.ok(Number(await main(page, "threads")) >= 2);
});

test("it works in Firefox with all cookies blocked", async (t) => {
  const firefox = await launchFirefox({ "network.cookie.cookieBehavior": 2 });
  t.after(() => firefox.close());
  const page = await firefox.newPage();
  await page.goto(shop.site.url);
  await state(page);
  await assert.rejects(page.evaluate(() => void new BroadcastChannel("test")), /insecure/);
  await upload(page, [example("towns.tsp")]);
  assert.ok((await solve(page)) > 0);
  assert.equal(await page.getByRole("alert").count(), 0);
});
