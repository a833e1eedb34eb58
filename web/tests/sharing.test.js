import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { ROOT, domino, download, example, file, go, isFirefox, main, press, scratch, setUp, solve, state, upload, violations } from "./site.js";

const shop = setUp(test);
const selected = (page) => page.innerText("[aria-selected=true]");

async function restore(page, sample) {
  const record = JSON.parse(fs.readFileSync(path.join(ROOT, "crates/engine/tests", sample), "utf8"));
  await page.evaluate(async (record) => {
    const { result: database } = await new Promise((resolve) => (indexedDB.open("domino").onsuccess = ({ target }) => resolve(target)));
    await new Promise((resolve) => (database.transaction("work", "readwrite").objectStore("work").put(record, "/").transaction.oncomplete = resolve));
  }, record);
  await page.reload();
  await state(page);
}

test("a link opens the same cut and view in a fresh profile, and in the command", async (t) => {
  const page = await shop.visit(t, isFirefox ? {} : { permissions: ["clipboard-read", "clipboard-write"] });
  await upload(page, [example("towns.tsp")]);
  await page.locator("[data-violation]").nth(2).click();
  await press(page, "Zoom out");
  await page.waitForTimeout(500);
  await press(page, "Share");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  assert.deepEqual([page.url(), await page.evaluate(() => navigator.clipboard.readText())], [link, link]);
  await press(page, "Close");

  const fresh = await shop.visit(t, { url: link });
  const names = async (tab) => (await tab.locator("svg[data-canvas] text").allTextContents()).sort();
  assert.deepEqual([await selected(fresh), await names(fresh)], [await selected(page), await names(page)]);
  assert.deepEqual(await violations(fresh), await violations(page));
  assert.deepEqual(JSON.parse(domino("link", "--open", link, "--json")).cuts.map((cut) => cut.violation), await violations(page));
});

test("the frozen link and the command's link open, and a cut-off one says so", async (t) => {
  const frozen = fs.readFileSync(path.join(ROOT, "crates/formats/tests/samples/link-v1.txt"), "utf8").trim().split("#")[1];
  const page = await shop.visit(t, { url: `${shop.site.url}#${frozen}` });
  await page.getByRole("heading", { name: "prism" }).waitFor();
  const link = domino("link", example("comb.x"), "--base", shop.site.url).trim();
  await page.goto(link);
  await page.waitForSelector("main[data-nodes='9']");
  const broken = await shop.visit(t, { url: link.slice(0, -20), wanted: "error" });
  assert.match(await broken.getByRole("alert").innerText(), /cut off or damaged/);
  assert.equal(await main(broken, "nodes"), "6");
});

test("a point too large for a link travels as a file", async (t) => {
  const [page, nodes] = [await shop.visit(t), 9000];
  const edges = Array.from({ length: nodes }, (_, u) => `${u} ${(u + 1) % nodes} ${1 + Math.abs(Math.sin(u)) / 10}`);
  await upload(page, [file("ring.x", `${nodes} ${nodes}\n${edges.join("\n")}`)]);
  await press(page, "Share");
  await page.getByText("Too long for a link").waitFor();
  fs.writeFileSync(scratch("ring.domino"), await download(page, "Save as a file"));
  const fresh = await shop.visit(t);
  await upload(fresh, [scratch("ring.domino")]);
  assert.equal(await main(fresh, "nodes"), `${nodes}`);
});

test("every export works, and a hostile name stays text", async (t) => {
  const [page, name] = [await shop.visit(t), "=<img src=x onerror=alert(1)>_"];
  await upload(page, [file("comb.x", fs.readFileSync(example("comb.x"))), file("comb.tsp", fs.readFileSync(example("comb.tsp"), "utf8").replace("A comb", name))]);
  assert.equal(await page.getByRole("heading", { name }).count(), 1);
  assert.equal(await page.locator("img").count(), 0);
  await press(page, "Export");
  const expected = {
    "Picture as SVG": /^<svg.*=&lt;img src/,
    "Picture as PNG": /^.PNG/,
    "Inequality as LaTeX": /\\textless\{\}img.*\\_/,
    "Cuts as LP rows": /comb_1: .* <= \d+\n/s,
    "Statistics as CSV": /\n"'=<img/,
  };
  for (const [button, pattern] of Object.entries(expected)) assert.match((await download(page, button)).toString("latin1"), pattern);
});

test("a reload keeps the work, and the frozen record of version 1 opens", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [example("domino-parity.x")]);
  const before = await violations(page);
  await page.reload();
  await state(page);
  assert.deepEqual([await main(page, "nodes"), await violations(page)], ["8", before]);

  await restore(page, "saved-v1.json");
  assert.equal(await page.getByLabel("Nodes in Handle").inputValue(), "1 2 3");
  assert.match(await selected(page), /^2/);
  await go(page, "Bound");
  await page.getByText("Round 1:").waitFor();
});

test("the frozen record of a search by hand opens, and can be finished", async (t) => {
  const page = await shop.visit(t);
  await restore(page, "saved-search-v1.json");
  await page.getByText("3 subproblems").waitFor();
  assert.deepEqual([await main(page, "optimal"), await solve(page)], ["false", 7196]);
  await go(page, "Your tour");
  assert.equal(await page.getByLabel("Cities in your tour").inputValue(), "4 2 7");
});
