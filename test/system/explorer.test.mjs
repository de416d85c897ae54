import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  exportNotebook,
  loadProblem,
  loadSchedule,
  readScenario,
  saveExplorer,
  solve,
  verify,
} from "../../dist/index.js";
import { DRAWN_MARK, NEEDS_BROWSER, openPage } from "./support/browser.mjs";
import { chooseMenu } from "./support/figures.mjs";
import { startLab } from "./support/lab.mjs";
import { ROOT, scratchDir, scratchProject, sealane, userEnv, writeNotebook } from "./support/project.mjs";

const STRAIT = join(ROOT, "data", "strait.yaml");
const NOTHING_SEEN = { outsideRequests: [], dialogs: [], errors: [] };
const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

async function openFile(t, path, options) {
  const { page, seen } = await openPage(t, { offline: true, ...options });
  page.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  await page.goto(pathToFileURL(path).href);
  return { page, seen };
}

/** The energy once the solve is over. NaN where there is no schedule. */
async function settled(view) {
  return parseFloat(await view.locator('#energy[aria-busy="false"]').getAttribute("data-joules"));
}

const press = (view, name) => view.getByRole("button", { name, exact: true }).click();

async function drag(page, station, byX, byY) {
  await station.locator("rect").hover({ force: true });
  const { x, y, width, height } = await station.locator("rect").boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + byX, y + height / 2 + byY, { steps: 4 });
  await page.mouse.up();
}

/** Each one's bound holds for the other's schedule, so they agree within the larger gap. */
async function assertAgrees(view, problem) {
  const [energyJ, result] = [await settled(view), await solve(problem)];
  const boundJ = Number(await view.locator("#energy").getAttribute("data-bound-joules"));
  assert.ok(energyJ >= result.lowerBoundJ && result.energyJ >= boundJ, `${energyJ} J against ${result.energyJ} J`);
  assert.ok(energyJ < 1.01 * boundJ);
}

test("in the page, a reader changes the voyage and keeps what was found", NEEDS_BROWSER, async (t) => {
  const dir = scratchDir();
  const { status, output } = await sealane([
    "explore",
    STRAIT,
    "--out",
    join(dir, "page.html"),
    "--note",
    "Drag Dover.",
  ]);
  assert.equal(status, 0, output);
  const { page, seen } = await openFile(t, join(dir, "page.html"), CLIPBOARD);
  await assertAgrees(page, await loadProblem(STRAIT));
  const startJ = await settled(page);
  await page.getByText("Drag Dover.").waitFor();
  await page.locator(".timeline").locator(DRAWN_MARK).first().waitFor({ state: "attached" });

  const clock = await page.locator(".clock").textContent();
  await press(page, "Play");
  await page.locator(".clock", { hasNotText: clock }).waitFor();
  await press(page, "Pause");
  await page.getByLabel("Time", { exact: true }).fill("10");
  await page.locator('[data-ship="Ferry A"] .hull').click({ force: true });
  await page.locator(".follow", { hasText: "Dover → Ferry A" }).waitFor();

  await press(page, "Pin");
  await page.getByLabel("Relaying").uncheck();
  assert.ok((await settled(page)) > startJ);
  await page.getByText("Relaying on → off").waitFor();
  await press(page, "Go back");
  assert.equal(await settled(page), startJ);

  await drag(page, page.locator('[data-station="Dover"]'), 40, 30);
  assert.notEqual(await settled(page), startJ);
  await press(page, "Add station");
  await page.keyboard.press("Shift+ArrowRight");
  await page.getByLabel("Demand").press("ArrowRight");
  await page.getByLabel("Mast height").fill("60");
  await page.getByLabel("Channel model").selectOption("three-ray");
  const foundJ = await settled(page);

  await press(page, "Copy YAML");
  await page.getByText("The scenario is copied").waitFor();
  writeFileSync(join(dir, "copied.yaml"), await page.evaluate("navigator.clipboard.readText()"));
  const copied = await loadProblem(join(dir, "copied.yaml"));
  assert.equal(copied.stations.length, 2);
  await assertAgrees(page, copied);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save schedule")]);
  await download.saveAs(join(dir, "schedule.csv"));
  const verdict = verify(copied, await loadSchedule(join(dir, "schedule.csv"), copied));
  assert.ok(verdict.feasible && Math.abs(verdict.energyJ / foundJ - 1) < 1e-6);

  await page.reload();
  assert.equal(await settled(page), foundJ);
  await page.locator('[data-station="Station 2"]').press("Delete");
  assert.equal(await page.locator(".station").count(), 1);

  await press(page, "Reset");
  await page.getByLabel("Subcarriers", { exact: true }).press("Home");
  await page.getByLabel("Demand").press("End");
  assert.equal(await settled(page), NaN);
  await page.locator(".diagnosis").locator(DRAWN_MARK).first().waitFor({ state: "attached" });
  await page.getByRole("button", { name: /Lower it to/ }).click();
  assert.ok((await settled(page)) > 0);
  assert.deepEqual(seen, NOTHING_SEEN);
});

/** The position of the first station in the page's address, once the solve is over. */
async function firstStation(page) {
  await settled(page);
  return new URLSearchParams(new URL(page.url()).hash.slice(1)).get("station").split(",", 2).map(Number);
}

test("by touch, keys and double clicks, the map does what was meant", NEEDS_BROWSER, async (t) => {
  const path = join(scratchDir(), "page.html");
  await saveExplorer(STRAIT, path);
  const { page, seen } = await openFile(t, path, { hasTouch: true, viewport: { width: 900, height: 600 } });
  await settled(page);
  const dover = page.locator('[data-station="Dover"]');
  const middleOf = async (mark) => {
    const { x, y, width, height } = await mark.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };

  await t.test("a finger drags a station down the map, and the page stays", async () => {
    const from = await middleOf(dover.locator("rect"));
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", from);
    for (let byPx = 8; byPx <= 80; byPx += 8) await touch("touchMove", { x: from.x, y: from.y + byPx });
    await touch("touchEnd");
    await settled(page);
    assert.equal(Math.round((await middleOf(dover.locator("rect"))).y - from.y), 80);
  });

  await t.test("a double click on a ship follows it, and one on the sea adds a station", async () => {
    await page.getByLabel("Time", { exact: true }).fill("47");
    await page.locator('[data-ship="Reefer"] .hull').dblclick({ force: true });
    assert.equal(await page.locator(".follow h2").textContent(), "Following Reefer");
    assert.equal(await page.locator(".station").count(), 1);
    await page.locator(".map").dblclick({ position: { x: 30, y: 120 } });
    await page.locator('[data-station="Station 2"]').press("Delete");
  });

  await t.test("an arrow key moves a station that is out of view by one step, and shows it", async () => {
    const [latDeg, lonDeg] = await firstStation(page);
    for (let k = 0; k < 6; k++) await press(page, "Zoom in");
    await dover.press("ArrowRight");
    const moved = await firstStation(page);
    assert.ok(moved[0] === latDeg && moved[1] > lonDeg && moved[1] < lonDeg + 0.002, `${[latDeg, lonDeg]} to ${moved}`);
    const [at, map] = [await middleOf(dover.locator("rect")), await page.locator(".map").boundingBox()];
    assert.ok(at.x > map.x && at.x < map.x + map.width && at.y > map.y && at.y < map.y + map.height);
  });

  await t.test("the headline, the pin and the address follow the method", async () => {
    await press(page, "Reset");
    const jointJ = await settled(page);
    await press(page, "Pin");
    await press(page, "three-step");
    const paperJ = (await solve(await loadProblem(STRAIT), { method: "three-step" })).energyJ;
    assert.ok(Math.abs((await settled(page)) / paperJ - 1) < 1e-9 && paperJ > jointJ);
    assert.match(await page.locator("#status").textContent(), /^three-step: verified, [\d.]+% above joint/);
    assert.match(await page.locator(".change").textContent(), /^±0%/);

    await page.getByLabel("Demand").fill("50");
    const [halfJ, change] = [await settled(page), await page.locator(".change").textContent()];
    await page.reload();
    assert.equal(await settled(page), halfJ);
    await page.locator(".change", { hasText: change }).waitFor();
    await page.getByText("Demand 100% → 50%").waitFor();
  });

  await t.test("a schedule can be saved only when its solve is over", async () => {
    const wasEnabledWhileBusy = await page.evaluate(`new Promise((resolve) => {
      const save = [...document.querySelectorAll("button")].find((one) => one.textContent === "Save schedule");
      const [energy, demand] = ["energy", "control-demand"].map((id) => document.getElementById(id));
      let wasEnabled = false;
      demand.stepUp();
      demand.dispatchEvent(new Event("input"));
      new MutationObserver(() => {
        if (energy.ariaBusy === "false") resolve(wasEnabled);
        else wasEnabled ||= !save.disabled;
      }).observe(energy, { attributes: true });
    })`);
    assert.deepEqual([wasEnabledWhileBusy, await page.getByText("Save schedule").isEnabled()], [false, true]);
  });

  const open = async (scenario) => {
    const other = join(scratchDir(), "page.html");
    await saveExplorer({ time: { duration: "1 h", slot: "10 min" }, ...scenario }, other);
    await page.goto(pathToFileURL(other).href);
    await settled(page);
  };
  const stations = [
    { id: "Dover", position: [51.132, 1.339], height: "100 m", power: "10 W" },
    { id: "Calais", position: [50.97, 1.85], height: "40 m", power: "1 W" },
  ];
  const near = { id: "219000001", name: "St. Mary", position: [51.03, 1.7] };

  await t.test("the sliders read the first station that is left, and say when they do nothing", async () => {
    await open({ stations, ships: [{ ...near, upload: "1 MB" }] });
    const [power, mast] = ["Station power", "Mast height"].map((label) => page.getByLabel(label));
    assert.deepEqual([await power.isEnabled(), await page.getByLabel("Ship power").isEnabled()], [false, true]);
    await page.getByText("stations only listen").waitFor();
    await dover.press("Delete");
    assert.deepEqual([await power.inputValue(), await mast.inputValue()], ["30", "40"]);
    await mast.fill("55");
    await page.context().grantPermissions(CLIPBOARD.permissions);
    await press(page, "Copy YAML");
    await page.getByText("The scenario is copied").waitFor();
    assert.match(await page.evaluate("navigator.clipboard.readText()"), /id: Calais[^]*height: 55 m/);
  });

  await t.test("the diagnosis calls ships by their names, and says which are out of reach", async () => {
    const far = { id: "219000002", name: "Far Fisher", position: [54, 3] };
    await open({ stations, ships: [near, far].map((ship) => ({ ...ship, demand: "1 MB" })) });
    await page.locator(".diagnosis").locator(DRAWN_MARK).first().waitFor({ state: "attached" });
    const texts = await page.locator(".failure, .diagnosis").allTextContents();
    for (const text of texts) assert.match(text, /[Oo]ut of reach: Far Fisher/);
    assert.match(texts.join(), /all ships can get at once is 0%/);
    assert.doesNotMatch(texts.join(), /2190000/);
  });

  await t.test("a satellite beyond the map is named at its edge", async () => {
    const ships = [{ id: "A", position: [54, 3], demand: "1 MB" }];
    await open({ stations, ships, satellites: [{ id: "Geo", name: "Far Star", longitude: "25°E" }] });
    const [name, map] = [
      await page.locator('[data-station="Geo"] text').boundingBox(),
      await page.locator(".map").boundingBox(),
    ];
    assert.ok(
      name.x > map.x && name.x + name.width < map.x + map.width && name.y > map.y && name.y < map.y + map.height,
    );
    assert.equal(await page.locator('[data-station="Geo"] text').textContent(), "Far Star");
  });
  assert.deepEqual(seen, NOTHING_SEEN);
});

test("on a narrow, dark screen everything fits, and names stay text", NEEDS_BROWSER, async (t) => {
  const name = "<img src=x onerror=alert(1)></script>$x^2$";
  const strait = await readScenario(STRAIT);
  const scenario = {
    ...strait,
    name,
    stations: [{ ...strait.stations[0], id: `${name}!` }],
    ships: [{ ...strait.ships[0], id: name }],
  };
  const path = join(scratchDir(), "page.html");
  await saveExplorer(scenario, path, { notes: name, controls: ["demand"] });
  const { page, seen } = await openFile(t, path, { colorScheme: "dark", viewport: { width: 360, height: 700 } });
  await settled(page);
  await page.getByLabel("Follow a ship").selectOption({ index: 1 });
  assert.equal(await page.locator(".follow li span").textContent(), `${name}! → ${name}`);
  assert.deepEqual(
    [await page.title(), await page.locator("h1").textContent(), await page.locator(".notes").textContent()],
    [name, name, name],
  );
  assert.equal(await page.locator("img, .movable").count(), 0);
  assert.equal(await page.locator(".controls input").count(), 1);
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
  assert.equal(await page.evaluate("getComputedStyle(document.body).backgroundColor"), "rgb(17, 17, 17)");
  assert.deepEqual(seen, NOTHING_SEEN);
});

test(
  "it is alive in JupyterLab, stored small with a picture, and alive again when exported",
  NEEDS_BROWSER,
  async (t) => {
    const dir = scratchProject();
    const path = writeNotebook(join(dir, "study.ipynb"), [
      `import { explore } from "sealane";\nawait explore(${JSON.stringify(STRAIT)});`,
      // Enough to scroll the explorer out of view.
      ...Array.from({ length: 8 }, (_, k) => `// ${k}${"\n".repeat(30)}`),
    ]);
    const run = await sealane(["notebooks", path]);
    assert.equal(run.status, 0, run.output);
    assert.ok(statSync(path).size < 1e6);
    assert.match(readFileSync(path, "utf8"), /image\/png/);

    const work = async (page) => {
      const view = page.frameLocator('iframe[title="Explorer"]');
      const startJ = await settled(view);
      await view.getByLabel("Demand").press("ArrowRight");
      const moreJ = await settled(view);
      assert.ok(moreJ > startJ);
      await drag(page, view.locator('[data-station="Dover"]'), 40, 30);
      assert.notEqual(await settled(view), moreJ);
      await press(view, "Copy YAML");
      await view.getByText("The scenario is copied").waitFor();
      return view;
    };
    const exported = await openFile(t, await exportNotebook(path));
    await work(exported.page);
    assert.deepEqual(exported.seen, NOTHING_SEEN);
    await exported.page.close();

    const { page, seen } = await openPage(t);
    const { url } = await startLab(t, dir, userEnv());
    await page.goto(`${url.origin}/lab/workspaces/explorer/tree/study.ipynb${url.search}&reset`);
    const view = await work(page);
    const label = view.locator(".energy .annotation-text").first();
    const inkOf = () => label.evaluate((text) => text.style.fill);
    const lightInk = await inkOf();
    const scrollTo = (top) => page.locator(".jp-WindowedPanel-outer").evaluate((panel, y) => panel.scrollTo(0, y), top);
    await scrollTo(1e5);
    await page.getByText("// 7").waitFor();
    // Whether JupyterLab takes a cell that is out of view from the layout depends on its windowing mode.
    const setDisplay = (display) => page.locator("iframe").evaluate((frame, to) => (frame.style.display = to), display);
    await setDisplay("none");
    await chooseMenu(page, "Settings", "Theme", "JupyterLab Dark");
    await view.locator('html[data-theme="dark"]').waitFor({ state: "attached" });
    // Longer than a chart waits before it redraws.
    await page.waitForTimeout(1500);
    await setDisplay("block");
    await scrollTo(0);
    await label.and(view.locator(`:not([style*="fill: ${lightInk}"])`)).waitFor({ timeout: 30_000 });

    assert.deepEqual(seen.outsideRequests, []);
  },
);
