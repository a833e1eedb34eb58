// From a list of places to a proved route.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { ROOT, crowd, domino, download, example, file, go, host, main, press, scratch, setUp, share, solve, state, stops, upload } from "./site.js";

const shop = setUp(test);
const BRANCHING = path.join(ROOT, "crates/cli/tests/branching.tsp");
const CAPITALS = example("capitals.csv");
const optimum = (...words) => JSON.parse(domino("solve", ...words, "--json")).tour_length;
const assertClose = (found, wanted) => assert.ok(Math.abs(found - wanted) < 1e-6, `${found} is not ${wanted}`);

async function saved(page, button) {
  fs.writeFileSync(scratch(button), await download(page, button));
  return scratch(button);
}

test("a pasted list becomes a proved route on a map, with names, units and files, by keyboard on a phone", async (t) => {
  const page = await shop.visit(t, { viewport: { width: 360, height: 740 } });
  const key = (name) => page.getByRole("button", { name, exact: true }).press("Enter");
  assert.ok(!shop.site.requests.some(({ name }) => name.includes("land")));
  await key("Paste");
  await page.getByLabel("Text to open").fill(fs.readFileSync(CAPITALS, "utf8"));
  await key("Open this text");
  await page.getByText("No route yet").waitFor();
  await key("Solve");
  await page.getByText(/^[\d.]+\skm, proved shortest$/).waitFor();
  await state(page);
  assertClose(Number(await main(page, "tour-length")), optimum(CAPITALS));
  await page.locator("[data-land]").waitFor();
  await page.locator("svg[data-canvas]").getByText("Lisbon").waitFor();

  await page.getByLabel("Start", { exact: true }).selectOption("Oslo");
  await state(page);
  const names = await stops(page);
  assert.deepEqual([names[0], names.at(-1), new Set(names).size, await main(page, "optimal")], ["Oslo", "Oslo", 34, "true"]);
  assert.match((await download(page, "CSV")).toString().split("\n")[1], /Oslo/);
  assert.match((await download(page, "GPX")).toString(), /<rtept[^]*?<name>Oslo/);
  assert.equal(JSON.parse(await download(page, "GeoJSON")).type, "FeatureCollection");
  assert.match((await download(page, "Picture")).toString(), /^<svg.*proved shortest.*data-land/s);
  assert.match((await download(page, "TSPLIB tour")).toString(), /TOUR_SECTION\n(\d+\n){34}-1/);
  assert.match(domino("verify", CAPITALS, await saved(page, "Proof")), /^OK.*is optimal/);
});

test("an open path is solved anew for its ends, and a reload keeps it", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [CAPITALS]);
  await solve(page);
  await press(page, "Open path");
  await page.getByLabel("Start", { exact: true }).selectOption("Lisbon");
  await page.getByLabel("End", { exact: true }).selectOption("Oslo");
  for (const next of [() => page.reload(), () => undefined]) {
    await state(page);
    const names = await stops(page);
    assert.deepEqual([names[0], names.at(-1), names.length, await main(page, "optimal")], ["Lisbon", "Oslo", 34, "true"]);
    assertClose(Number(await main(page, "tour-length")), optimum(CAPITALS, "--path", "--start", "Lisbon", "--end", "Oslo"));
    await next();
  }
});

test("with and without threads, the page finds the command's length and one proof that verifies", async (t) => {
  const plain = await host(t, { isolated: false });
  plain.hidden.push("sw.js");
  const proofs = [];
  for (const { url } of [shop.site, plain]) {
    const page = await shop.visit(t, { url });
    await upload(page, [BRANCHING]);
    assert.deepEqual([await solve(page), (await main(page, "threads")) === "1"], [optimum(BRANCHING), url === plain.url]);
    assert.match(domino("verify", BRANCHING, await saved(page, "Proof")), /^OK.*is optimal/);
    proofs.push(fs.readFileSync(scratch("Proof"), "utf8"));
  }
  assert.ok(proofs[0] === proofs[1]);
});

test("Stop keeps the best so far, and a reload in the middle keeps the search", async (t) => {
  const [page, instance] = [await shop.visit(t), crowd()];
  await upload(page, [instance]);
  await press(page, "Solve");
  await page.getByText(/so this one is within [0-3]\.\d+%/).waitFor({ timeout: 180_000 });
  await press(page, "Stop");
  await state(page);
  const length = Number(await main(page, "tour-length"));
  const { bound } = JSON.parse(domino("verify", instance, await saved(page, "Proof"), "--json"));
  assert.ok((await main(page, "optimal")) === "false" && bound > 0.95 * length && bound < length);

  await press(page, "Solve");
  await state(page, "working");
  await page.reload();
  await state(page);
  await page.getByText("Press Solve to go on").waitFor();
  assert.ok(Number(await main(page, "tour-length")) <= length);
  assert.ok(JSON.parse(domino("verify", instance, await saved(page, "Proof"), "--json")).bound >= bound);
});

test("a link's route is a claim until it is proved again, and the frozen link opens", async (t) => {
  const frozen = fs.readFileSync(path.join(ROOT, "crates/formats/tests/trip-v1.txt"), "utf8").trim().split("#")[1];
  const page = await shop.visit(t, { url: `${shop.site.url}#${frozen}` });
  await page.getByText("claimed to be shortest").waitFor();
  const [names, claimed] = [await stops(page), Number(await main(page, "tour-length"))];
  assert.deepEqual([names[0], await main(page, "optimal")], ["Athens", "false"]);
  const passedOn = await shop.visit(t, { url: await share(page) });
  assert.deepEqual([await stops(passedOn), await passedOn.getByText("claimed").count()], [names, 0]);

  assertClose(await solve(page), claimed);
  const fresh = await shop.visit(t, { url: await share(page) });
  await fresh.getByText("claimed to be shortest").waitFor();
  assert.deepEqual([await stops(fresh), await main(fresh, "optimal")], [await stops(page), "false"]);
});

test("a proof is checked against its instance, and a forged one changes nothing", async (t) => {
  const page = await shop.visit(t);
  domino("solve", BRANCHING, "--proof", scratch("proof"));
  const forged = JSON.parse(fs.readFileSync(scratch("proof")));
  forged.tour.splice(1, 0, ...forged.tour.splice(9, 1));
  await upload(page, [file("forged", JSON.stringify(forged)), file("cities", fs.readFileSync(BRANCHING))], "error");
  assert.deepEqual([await main(page, "nodes"), await main(page, "optimal")], ["6", null]);
  await upload(page, [scratch("proof"), BRANCHING]);
  await page.getByText("The proof is valid").waitFor();
  assert.deepEqual([await main(page, "optimal"), Number(await main(page, "tour-length"))], ["true", optimum(BRANCHING)]);
  await go(page, "Search tree");
  assert.ok((await page.locator(".tree .closed").count()) > 1);
});

test("a tour or a certificate leaves the rounds so far alone", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [example("towns.tsp")]);
  await press(page, "Add these cuts");
  await state(page);
  const certificate = await saved(page, "Certificate");
  const tour = file("tour", `150\n${Array.from({ length: 150 }, (_, city) => city).join(" ")}`);
  for (const [own, message] of [[certificate, "The certificate is valid"], [tour, /The tour is \d+ long/]]) {
    await upload(page, [own]);
    await page.getByText(message).waitFor();
    assert.deepEqual([await page.getByText("Round 1:").count(), await page.locator(".rise").count()], [1, 1]);
  }
});
