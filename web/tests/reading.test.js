// People's own files, from the upload to the proved tour.

import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import { file, main, needsShared, press, setUp, shared, solve, state, upload, violations } from "./site.js";

const shop = setUp(test);
const TOWNS = "name,x,y\nAsh,0,0\n<b>Birch</b>,3,0\nCedar,6,4\nElm,3,8\nFir,0,4";
const isLoaded = (folder) => shop.site.requests.some(({ name }) => name.includes(folder));

test("the converter is loaded for the first file that needs it, and a reload needs it no more", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [file("towns.csv", TOWNS)]);
  assert.equal(await solve(page), 22);
  await page.getByRole("cell", { name: "<b>Birch</b>" }).waitFor();
  assert.ok(!isLoaded("converter/"));
  await upload(page, [file("map.json", '{"type":"MultiPoint","coordinates":[[0,0],[90,0],[180,0],[-90,0]]}')]);
  assert.ok(isLoaded("converter/"));
  await page.reload();
  await state(page);
  assert.ok(Math.abs((await solve(page)) - 2 * Math.PI * 6371) < 1e-6);
});

test("a question is answered with a button, and what was left out is named", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [file("towns.csv", `${TOWNS}\nOak,,`)], "error");
  await page.getByText('line 7: the coordinates of "Oak" are missing').waitFor();
  await press(page, "leave out the incomplete rows");
  await state(page);
  await page.getByText('line 7: the row "Oak" was left out').waitFor();
  assert.equal(await main(page, "nodes"), "5");
});

test("one-way distances and the smallest problems are solved", async (t) => {
  const page = await shop.visit(t);
  for (const [text, length] of [["0 1 9\n9 0 1\n1 9 0", 3], ["x,y\n0,0\n3,4", 10], ["x,y\n5,5", 0]]) {
    await upload(page, [file("problem", text)]);
    assert.equal(await solve(page), length);
  }
});

test("the files from the field have their right outcomes", needsShared, async (t) => {
  const page = await shop.visit(t);
  for (const [name, right] of Object.entries(JSON.parse(fs.readFileSync(shared("field.json"))))) {
    const files = [right.instance, name].filter(Boolean).map((own) => shared(`field/${own}`));
    await upload(page, files, right.message ? "error" : "done");
    const isClose = (found, wanted) => assert.ok(Math.abs(found - wanted) < 1e-4, `${name}: ${found}`);
    if (right.nodes) assert.equal(Number(await main(page, "nodes")), right.nodes, name);
    if (right.message) assert.ok((await page.textContent("[role=alert]")).replace(name, "").includes(right.message), name);
    if (right.max_violation) isClose((await violations(page))[0], right.max_violation);
    if (right.optimum) isClose(await solve(page), right.optimum);
    if (right.tour_length) isClose(Number((await page.textContent("main")).match(/The tour is ([\d.]+) long/)[1]), right.tour_length);
  }
});

test("a doubt about a table offers the other reading, and stays until it is answered", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [file("rows.tsv", "Kiel\t54.32\t10.14\nUlm\t48.4\t9.99\nHof\t50.31\t11.92")]);
  await page.getByRole("status").getByText("look like degrees").waitFor();
  assert.ok((await solve(page)) < 20);
  await press(page, "degrees, latitude in column 2");
  await state(page);
  await page.waitForSelector("main[data-optimal=true][data-state=done]");
  assert.ok(Number(await main(page, "tour-length")) > 1300);
  assert.equal(await page.getByText("look like degrees").count(), 0);

  await upload(page, [file("days.csv", "day,x,y\nMon,0,0\nMon,3,0\nMon,0,4\nTue,50,50\nTue,56,50\nTue,50,58")]);
  await page.reload();
  await state(page);
  await page.getByText('Check this: column "day" splits the rows into 2 groups').waitFor();
  await page.getByLabel("Group").selectOption("Tue");
  await page.waitForSelector("main[data-nodes='3']");
  assert.equal(await solve(page), 24);
});

test("no table is proved as the wrong problem without a word", needsShared, async (t) => {
  const page = await shop.visit(t);
  // Where the command names a flag, the page has a button.
  const buttons = { "--columns": "the values in column 3", "--edges": "one way", "--as": "cities in space", "--part": 'the part "distances"' };
  for (const [name, right] of Object.entries(JSON.parse(fs.readFileSync(shared("tables.json"))))) {
    await page.setInputFiles("input[type=file]", shared(`tables/${name}`));
    await page.locator("main:not([data-state=working])").filter({ hasText: name }).waitFor();
    const words = right.message ?? right.or_message;
    const messages = (await page.locator(".message").allInnerTexts()).join().replaceAll(name, "");
    if (words && messages.includes(buttons[words] ?? words)) continue;
    assert.equal(Number(await main(page, "nodes")), right.nodes, `${name}: ${messages}`);
    assert.ok(Math.abs((await solve(page)) - right.optimum) < 1e-4, name);
    if (right.prints) await page.getByRole("cell", { name: right.prints }).waitFor();
  }
});
