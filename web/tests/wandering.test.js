// Seeded walks of random actions in two tabs, beside a model of what the user has made.
//
// After each step the screen must be the model's. Now and then the export and the link must be the screen's, and at
// the end every work that was ever made must still be there. DOMINO_ROUNDS sets the number of walks.

import assert from "node:assert/strict";
import test from "node:test";
import { act, download, enter, go, main, paste, press, reload, reopen, secondTab, setUp, share, solve, state, stops, works } from "./site.js";

const shop = setUp(test);
const STEPS = 45;

function randomNumbers(seed) {
  return (below) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}

/** A work is its editions and the index of the present one. Storage has one by name, and each tab has its own. */
class Model {
  stored = new Map();

  save(tab) {
    const isOvertaken = this.stored.has(tab.work.name) && this.stored.get(tab.work.name).revision !== tab.work.revision;
    // The page calls it a copy; the walk then gives it a name of its own.
    if (isOvertaken) tab.work.name = `Copy ${this.stored.size}`;
    tab.work.revision = {};
    this.stored.set(tab.work.name, { ...tab.work });
    return isOvertaken;
  }
}

const present = (work) => work.editions[work.at];

async function seen(page) {
  await go(page, "Edit places");
  const places = await page.getByLabel(/^Name of place/).evaluateAll((fields) => fields.map((field) => field.value));
  await go(page, "Your tour");
  const tour = (await page.getByLabel("Cities in your tour").inputValue()).split(", ").filter(Boolean);
  await go(page, "Route");
  const isOpen = (await page.getByRole("button", { name: "Open path" }).getAttribute("aria-pressed")) === "true";
  const start = await page.getByLabel("Start", { exact: true }).evaluate((list) => list.selectedOptions[0].text);
  return { places, tour, isOpen, start };
}

async function assertAgreement(t, page, { places, start }) {
  const length = await solve(page);
  const route = await stops(page);
  assert.deepEqual([...new Set(route)].sort(), places.toSorted());
  assert.ok(["anywhere", route[0]].includes(start));
  const rows = (await download(page, "CSV")).toString().trim().split("\r\n").slice(1);
  assert.deepEqual(rows.map((row) => row.split('"')[1]), route.slice(0, places.length));
  const listed = [...(await download(page, "Picture")).toString().matchAll(/>\d+\. ([^<]+)</g)].map((match) => match[1]);
  assert.deepEqual(listed, route.slice(0, places.length));
  const other = await shop.visit(t, { url: await share(page) });
  assert.deepEqual([await stops(other), Number(await main(other, "tour-length"))], [route, length]);
  await other.close();
}

async function walk(t, seed) {
  const [random, model] = [randomNumbers(seed), new Model()];
  const any = (list) => list[random(list.length)];
  let count = 0;
  const row = (name) => `${name},${100 + random(900)},${100 + random(900)}`;

  async function start(tab) {
    const places = Array.from({ length: 4 }, () => `P${count++}`);
    await go(tab.page, "Route");
    await paste(tab.page, `name,x,y\n${places.map(row).join("\n")}`);
    tab.work = { name: `${places[0]} and others`, editions: [{ places, tour: [], isOpen: false, start: "anywhere" }], at: 0 };
    model.save(tab);
  }

  /** A copy that another tab has caused gets a name, which is an edit like any other. */
  async function saved(tab) {
    await state(tab.page);
    if (!model.save(tab)) return;
    await press(tab.page, "Close");
    const index = (await works(tab.page)).findIndex((name) => name.endsWith("(copy)"));
    await tab.page.locator(".works input").nth(index).selectText();
    await tab.page.keyboard.type(`${tab.work.name}\n`);
    await state(tab.page);
    // Undo is not taken back beyond the name.
    Object.assign(tab.work, { editions: [present(tab.work)], at: 0 });
    model.save(tab);
  }

  async function edit(tab, view, changes, doIt) {
    const { editions, at } = tab.work;
    if (Object.entries(changes).every(([name, value]) => `${editions[at][name]}` === `${value}`)) return;
    await go(tab.page, view);
    await doIt(tab.page);
    Object.assign(tab.work, { editions: [...editions.slice(0, at + 1), { ...editions[at], ...changes }], at: at + 1 });
    await saved(tab);
  }

  async function travel(tab, way, keys) {
    if (!tab.work.editions[tab.work.at + way]) return;
    await tab.page.locator(".panel").press(keys);
    tab.work.at += way;
    await saved(tab);
  }

  const isCurrent = (tab) => model.stored.get(tab.work.name).revision === tab.work.revision;
  const actions = {
    start,
    add: (tab, { places }) => {
      const name = `P${count++}`;
      return edit(tab, "Edit places", { places: [...places, name] }, (page) => paste(page, row(name)));
    },
    remove: (tab, { places, tour, start }) => {
      const [index, others] = [random(places.length), (list, gone) => list.filter((name) => name !== gone)];
      const changes = { places: others(places, places[index]), tour: others(tour, places[index]), start: start === places[index] ? "anywhere" : start };
      return places.length > 3 && edit(tab, "Edit places", changes, (page) => page.getByLabel(/^Remove place/).nth(index).click());
    },
    draw: (tab, { places }) => {
      const tour = [...new Set([any(places), any(places)])];
      return edit(tab, "Your tour", { tour }, (page) => enter(page, "Cities in your tour", tour.join(", ")));
    },
    shape: (tab, { isOpen }) => edit(tab, "Route", { isOpen: !isOpen }, (page) => press(page, isOpen ? "Round trip" : "Open path")),
    begin: (tab, { places }) => {
      const start = any(places);
      return edit(tab, "Route", { start }, (page) => page.getByLabel("Start", { exact: true }).selectOption(start));
    },
    undo: (tab) => travel(tab, -1, "Control+z"),
    redo: (tab) => travel(tab, 1, "Control+y"),
    reload: async (tab) => {
      await reload(tab.page);
      tab.work = { ...model.stored.get(tab.work.name) };
    },
    reopen: async (tab) => {
      tab.work = { ...any([...model.stored.values()]) };
      await reopen(tab.page, tab.work.name);
    },
    stray: async ({ page }) => {
      await paste(page, "not a list", "error");
      await act(page, "Close");
      await go(page, "Lesson");
    },
    // A search is saved too, so it takes a tab that is up to date, and an edit makes sure that the other then is not.
    agree: async (tab, edition) => {
      if (!isCurrent(tab)) return;
      await assertAgreement(t, tab.page, edition);
      await actions.shape(tab, edition);
    },
  };

  const tabs = [{ page: await shop.visit(t) }];
  await start(tabs[0]);
  tabs.push({ page: await secondTab(tabs[0].page, shop.site.url), work: { ...tabs[0].work } });
  const trail = [];
  for (let step = 0; step < STEPS; step++) {
    const [tab, name] = [any(tabs), any([...Object.keys(actions), "undo", "add", "remove"])];
    trail.push(`${tabs.indexOf(tab)} ${name}`);
    await tab.page.bringToFront();
    await actions[name](tab, present(tab.work));
    assert.deepEqual(await seen(tab.page), present(tab.work), `after ${trail.join(", ")}`);
  }
  const last = await secondTab(tabs[0].page, shop.site.url);
  assert.deepEqual((await works(last)).sort(), [...model.stored.keys()].sort(), trail.join(", "));
  for (const work of model.stored.values()) {
    await reopen(last, work.name);
    assert.deepEqual(await seen(last), present(work), `${work.name} after ${trail.join(", ")}`);
  }
}

for (let seed = 1; seed <= Number(process.env.DOMINO_ROUNDS ?? 1); seed++) {
  test(`no work is lost on the walk of seed ${seed}, and screen, export and link agree`, (t) => walk(t, seed));
}
