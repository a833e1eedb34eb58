import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import { bound, domino, download, example, file, go, host, main, needsShared, press, scratch, setUp, shared, state, upload, violations } from "./site.js";

const shop = setUp(test);

async function assertSameCuts(page, point) {
  await press(page, "Export");
  const [inPage, native] = [JSON.parse(await download(page, "Cuts as JSON")), JSON.parse(domino("separate", point, "--json"))];
  assert.ok(native.cuts.length > 1);
  assert.deepEqual(inPage, native);
  assert.deepEqual(await violations(page), native.cuts.map((cut) => cut.violation));
}

test("a point is separated on worker threads, with the command's cuts", async (t) => {
  const [page, point] = [await shop.visit(t), scratch("towns.x")];
  domino("bound", example("towns.tsp"), "--subtour-only", "--write-point", point);
  await upload(page, [point, example("towns.tsp")]);
  assert.ok(Number(await main(page, "threads")) >= 2);
  assert.equal(await main(page, "nodes"), "150");
  await assertSameCuts(page, point);
});

test("a real non-planar point gives the command's cuts, and says that it is not exact", needsShared, async (t) => {
  const [page, point] = [await shop.visit(t), shared("nonplanar/att532-public.x")];
  await upload(page, [shared("tsplib/att532.tsp"), point]);
  await page.getByText("Not exact: the shrunk graph is not planar").waitFor();
  await assertSameCuts(page, point);
});

test("the largest point opens, and a search can be cancelled", needsShared, async (t) => {
  const page = await shop.visit(t);
  const native = JSON.parse(domino("separate", shared("large/pla85900-subtour.x"), "--json"));
  await upload(page, [shared("large/pla85900-subtour.x"), shared("tsplib/pla85900.tsp")]);
  assert.deepEqual([await main(page, "nodes"), await violations(page)], ["85900", native.cuts.map((cut) => cut.violation)]);
  // Pressed from inside the page as the search begins, so that a slow test runner cannot miss the moment.
  await page.evaluate(() => {
    const pressOnce = (_, observer) => {
      if (!/shrinking|subtour|dominoes/.test(document.querySelector(".progress")?.textContent)) return;
      observer.disconnect();
      document.querySelector(".progress button").click();
    };
    new MutationObserver(pressOnce).observe(document.querySelector(".picture"), { subtree: true, childList: true, characterData: true });
  });
  await page.setInputFiles("input[type=file]", shared("large/usa13509-fast.x"));
  await page.getByText("the search was stopped early").waitFor();
  assert.ok((await violations(page)).length > 0);
});

test("a bad file names its fault and leaves the work in place", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [example("comb.x")]);
  const before = await violations(page);
  await upload(page, [file("bad.x", "3 3\n0 1 1\n1 2 NaN\n0 2 1")], "error");
  assert.match(await page.getByRole("alert").innerText(), /bad\.x, line 3: "NaN"/);
  await upload(page, [example("blossom.x"), example("comb.tsp")], "error");
  assert.match(await page.getByRole("alert").innerText(), /6 nodes.*9 cities/);
  assert.deepEqual([await main(page, "nodes"), await violations(page)], ["9", before]);
});

test("an ambiguous file asks, and opens with the answer", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [file("stars.txt", "0.5 1 2\n3.5 4 5\n7.5 8 1\n2.5 2 2")], "error");
  await page.getByRole("button", { name: /cities in space/ }).click();
  await page.getByText("table of coordinates in space: 4 cities").waitFor();
  await go(page, "Bound");
  await page.getByText("This point is already a tour").waitFor();
});

test("files can be dropped, and text pasted", async (t) => {
  const page = await shop.visit(t);
  const send = (name, asFile) =>
    page.evaluate(([text, asFile]) => {
      const data = new DataTransfer();
      if (asFile) data.items.add(new File([text], "dropped"));
      else data.setData("text/plain", text);
      const event = asFile ? new DragEvent("drop", { dataTransfer: data, bubbles: true }) : new ClipboardEvent("paste", { bubbles: true });
      // Firefox ignores the data that is given to this event's constructor.
      if (!asFile) Object.defineProperty(event, "clipboardData", { value: data });
      document.querySelector("svg[data-canvas]").dispatchEvent(event);
    }, [fs.readFileSync(example(name), "utf8"), asFile]);
  await send("comb.x", true);
  await page.waitForSelector("main[data-nodes='9']");
  await send("subtour.x", false);
  await page.waitForSelector("main[data-nodes='8']");
  await press(page, "Paste");
  await page.getByLabel("Text to open").fill(fs.readFileSync(example("blossom.x"), "utf8"));
  await press(page, "Open this text");
  await page.waitForSelector("main[data-nodes='6']");
});

test("a crashed worker is replaced by one without threads, and the work stays", async (t) => {
  // On request, the next reply that is copied out of the engine fails as a trap would.
  const saboteur = `
    const channel = new BroadcastChannel("sabotage");
    channel.onmessage = () => {
      Uint8Array.prototype.slice = () => { throw new WebAssembly.RuntimeError("unreachable"); };
      channel.postMessage("done");
    };`;
  const folder = scratch("sabotaged");
  fs.cpSync(shop.site.folder, folder, { recursive: true });
  fs.appendFileSync(`${folder}/assets/${fs.readdirSync(`${folder}/assets`)[0]}/worker.js`, saboteur);
  const page = await shop.visit(t, { url: (await host(t, { folder })).url });
  await page.evaluate(() => new Promise((onmessage) => Object.assign((globalThis.channel = new BroadcastChannel("sabotage")), { onmessage: () => onmessage() }).postMessage("now")));
  await upload(page, [example("comb.x")], "error");
  assert.match(await page.getByRole("alert").innerText(), /worker stopped.*unreachable/);
  assert.equal(await main(page, "nodes"), "6");
  await upload(page, [example("comb.x")]);
  assert.deepEqual([await main(page, "nodes"), await main(page, "threads")], ["9", "1"]);
});

test("an instance alone leads to cuts, and they to a higher certified bound", async (t) => {
  const page = await shop.visit(t);
  await upload(page, [example("towns.tsp")]);
  const [first, cuts] = [await bound(page), await violations(page)];
  assert.ok(Math.abs(first - JSON.parse(domino("bound", example("towns.tsp"), "--subtour-only", "--json")).bound) < 1e-6 && cuts.length > 0);
  await press(page, "Add these cuts");
  await state(page);
  const second = await bound(page);
  assert.ok(second > first);

  await page.getByRole("slider").fill("0");
  await page.getByText("Round 0:").waitFor();
  await state(page);
  assert.deepEqual(await violations(page), cuts);
  await page.reload();
  await state(page);
  assert.equal(await bound(page), second);

  await press(page, "Run");
  await state(page);
  assert.ok((await bound(page)) > second);
  fs.writeFileSync(scratch("bound.json"), await download(page, "Certificate"));
  assert.match(domino("verify", example("towns.tsp"), scratch("bound.json")), new RegExp(`^OK.* ${await bound(page)} long`));
  assert.match((await download(page, "Point")).toString(), /^150 \d+\n/);
});

test("a long run can be stopped", async (t) => {
  const page = await shop.visit(t);
  await press(page, "Examples");
  await page.getByRole("button", { name: /^1,000 cities/ }).click();
  await press(page, "Run");
  await page.getByRole("slider").waitFor();
  await press(page, "Stop");
  await state(page);
  assert.ok(await page.getByRole("button", { name: "Run" }).isEnabled());
});
