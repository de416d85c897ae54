import assert from "node:assert/strict";
import { test } from "node:test";
import { loadProblem } from "../../dist/formats/load-problem.js";
import { createEnvironment } from "../../dist/replay/index.js";
import { replay } from "../../dist/replay/replay.js";

const STREAM = { direction: "up", size: 1000, every: "3 min", arrivals: "poisson" };
const scenario = (stream, more) => ({
  seed: 4,
  time: { duration: "10 min", slot: "1 min" },
  stations: [{ position: [50, 0] }],
  ships: [{ id: "A", position: [50.05, 0] }],
  streams: [{ ...STREAM, ...stream }],
  ...more,
});
const REDRAWN = { uncertainty: { arrivals: "redrawn" } };
const codesOf = ({ codedNotes }) => codedNotes.filter(({ level }) => level !== "info").map(({ code }) => code);

test("redrawn arrivals have the stream's mean, and each policy and oracle serves its own trial's", async () => {
  const options = { trials: 60, method: "edf" };
  const results = [];
  for (const policy of ["fixed", "margin", "replan"])
    results.push(await replay(scenario({}, REDRAWN), { ...options, policy }));
  const counts = ({ deliveries }) => deliveries.map(({ uploadBits }) => uploadBits / STREAM.size);
  for (const result of results) {
    assert.deepEqual(counts(result), counts(results[0]));
    assert.deepEqual([result.deliveredShare, result.oracleDeliveredShare, codesOf(result)], [1, 1, []]);
  }
  assert.equal(counts(results[0])[0], (await loadProblem(scenario())).messages.length);
  // A message must arise by the start of the last slot, so the mean is 9 min / 3 min.
  const [low, high] = results[0].intervals.deliveredBits;
  assert.ok(low < 3000 && 3000 < high && high - low < 1200, `${low} to ${high}`);
});

test("trials that share their Poisson arrivals say so, unless the user chose that", async () => {
  const codes = async (source, options) => codesOf(await replay(source, { method: "edf", trials: 2, ...options }));
  assert.deepEqual(await codes(scenario()), ["same-arrivals"]);
  assert.deepEqual(codesOf(await createEnvironment(scenario())), ["same-arrivals"]);
  assert.deepEqual(await codes(scenario(), { trials: 1 }), []);
  assert.deepEqual(await codes(scenario(), { uncertainty: { arrivals: "same" } }), []);
  assert.deepEqual(await codes(scenario({ arrivals: "periodic" }, { seed: 1 }), REDRAWN), ["no-effect"]);
  await assert.rejects(replay(await loadProblem(scenario()), REDRAWN), /Only a scenario has streams/);
});

test("an episode's redrawn arrivals follow its seed", async () => {
  const environment = await createEnvironment(scenario({ every: "30 s" }), REDRAWN);
  const releases = async (options) => {
    await environment.reset(options);
    let step;
    for (let slot = 0; slot < 9; slot++) step = await environment.step([]);
    return step.observation.messages.map(({ releaseSlot }) => releaseSlot).join();
  };
  const drawn = [await releases({ seed: 1 }), await releases(), await releases({ seed: 2 })];
  assert.equal(new Set(drawn).size, 3);
  assert.equal(await releases({ seed: 1 }), drawn[0]);
});

test("a stream that happens to make no message still gives the observations and measures of messages", async () => {
  const rare = scenario({ every: "300 d" }, { demand: 5000 });
  const { observation } = await (await createEnvironment(rare)).reset();
  assert.equal(observation.messages[0].id, "demand:A");
  const result = await replay(rare, { trials: 1, method: "edf" });
  assert.deepEqual([result.deliveredShare, result.oracleDeliveredShare], [1, 1]);
});

test("a replay warns of messages that no path could deliver", async () => {
  const far = scenario({}, { ships: [{ id: "A", position: [55, 0] }] });
  assert.ok(codesOf(await replay(far, { trials: 1, method: "edf" })).includes("undeliverable"));
});

test("a policy with no first plan still warns of rates that no modem reaches", async () => {
  const ships = [{ id: "A", position: [50.005, 0] }];
  const plain = { ...scenario(), seed: 1, streams: undefined, ships };
  for (const [source, policy] of [
    [scenario({}, { ships }), "replan"],
    [plain, "lyapunov"],
  ]) {
    const { codedNotes } = await replay(source, { policy, method: "edf", trials: 1 });
    assert.equal(codedNotes.find(({ code }) => code === "beyond-modem")?.level, "serious");
  }
});

test("a budget or a battery that is used up leaves exactly nothing for the next plan", async () => {
  // In floating point, 42 × (15.9 / 42) is under 15.9.
  const joules = 15.9;
  const limits = { energyBudget: joules, shipDefaults: { power: 0.7, battery: { initial: joules } } };
  const environment = await createEnvironment(scenario({ size: "1 GB", arrivals: "periodic" }, limits));
  await environment.reset();
  const { observation } = await environment.step([{ from: "A", to: "BS", eta: 1 }]);
  assert.deepEqual([observation.budgetLeftJ, observation.batteries[0].levelJ], [0, 0]);
});
