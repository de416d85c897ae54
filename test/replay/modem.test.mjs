import assert from "node:assert/strict";
import { test } from "node:test";
import { buildProblem, notesOf, replay } from "../../dist/index.js";
import { loadSetting } from "../../dist/replay/setting.js";
import { Signals } from "../../dist/replay/signals.js";
import { World } from "../../dist/replay/world/world.js";
import { findLink } from "../../dist/model/links.js";
import { assertClose, offshore, smallScenario } from "../scenario/helpers.mjs";
import { ROUGH_SEA, SCENARIO } from "./support.mjs";

const withModem = (modem, changes) => ({ ...SCENARIO, radio: { ...SCENARIO.radio, modem }, ...changes });
const anchored = (modem, distanceM, changes) =>
  smallScenario({
    radio: { modem },
    channel: { model: "free-space", horizon: false },
    ships: [{ id: "A", position: offshore(distanceM), demand: "100 MB" }],
    ...changes,
  });

test("a link far above the ceiling loses nothing to shadowing or a margin, unless only its rate is known", async () => {
  const options = { policy: "margin", spareShare: 0, trials: 3, oracle: false, uncertainty: { shadowing: "2 dB" } };
  const result = await replay(anchored("nr", 500), options);
  assert.equal(result.demandMetShare, 1);
  assertClose(result.energyJ, (10 * 8e8) / (2e6 * 7.4063), 1e-3);
  const fromRates = await replay(await buildProblem(anchored("nr", 500)), options);
  assert.ok(fromRates.energyJ > 1.05 * result.energyJ);
  assert.equal(notesOf(fromRates)[0].code, "snr-unknown");
});

test("links that are 3 dB weaker have the rates of a scenario with 3 dB more noise", async () => {
  for (const modem of ["nr", "nr-table-2"]) {
    const shipDefaults = { powerLevels: ["-6 dB"], amplifierEfficiency: 0.4, circuitPower: 1, receivePower: 2 };
    const scenario = withModem(modem, { channel: { rate: "slot-average", shadowing: { sigma: 3 } }, shipDefaults });
    const setting = await loadSetting(scenario, {});
    const signals = new Signals(setting.problem, setting.radios, setting);
    const { links } = await buildProblem({ ...scenario, radio: { ...scenario.radio, margin: 16 } });
    assert.ok(links.count > 50);
    for (let k = 0; k < links.count; k++) {
      const link = findLink(setting.problem.links, links.slot[k], links.from[k], links.to[k], links.powerW[k]);
      if (link >= 0) assertClose(signals.rateAfterGain(link, -3), links.rateBps[k], 1e-3);
    }
  }
});

test("true rates under fading have the ergodic mean, even for a link that is under the table's first threshold", async () => {
  const time = { duration: "200 min", slot: "1 min" };
  for (const [modem, distanceM] of [
    ["nr", 5000],
    ["nr-table-2", 60_000],
  ]) {
    const uncertainty = { fading: "rayleigh", coherence: "1 s" };
    const { truth } = World.draw(await loadSetting(anchored(modem, distanceM, { time }), { uncertainty }), 0);
    const channel = { model: "free-space", horizon: false, fading: "rayleigh" };
    const { links } = await buildProblem(anchored(modem, distanceM, { channel }));
    assertClose(truth.links.rateBps.reduce((sum, bps) => sum + bps, 0) / 200 / links.rateBps[0], 1, 0.04);
  }
});

test("with a table and power levels, a calm replay is the plan, and replanning beats a fixed plan at sea", async () => {
  const stations = [{ ...SCENARIO.stations[0], powerLevels: ["-3 dB", "-6 dB"], circuitPower: 2 }];
  const scenario = withModem("nr-table-2", { stations, shipDefaults: { receivePower: 1 } });
  const calm = await replay(scenario, { trials: 1, oracle: false });
  assertClose(calm.energyJ / calm.plannedEnergyJ, 1, 1e-9);
  assert.equal(calm.demandMetShare, 1);
  const options = { trials: 3, oracle: false, uncertainty: { ...ROUGH_SEA, dropout: undefined } };
  const [fixed, replanned] = [
    await replay(scenario, options),
    await replay(scenario, { ...options, policy: "replan" }),
  ];
  assert.ok(replanned.shortfallBits < fixed.shortfallBits / 2);
});
