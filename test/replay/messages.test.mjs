import assert from "node:assert/strict";
import { test } from "node:test";
import { deliveryMeasures } from "../../dist/analysis/delivery.js";
import { loadProblem } from "../../dist/formats/load-problem.js";
import { createProblem, editProblem, verify } from "../../dist/model/index.js";
import { Vectors } from "../../dist/replay/environment/vectors.js";
import { createEnvironment } from "../../dist/replay/index.js";
import { replay } from "../../dist/replay/replay.js";
import { solve } from "../../dist/schedulers/index.js";
import { harbour } from "../model/traffic.mjs";
import { drawMessageProblem } from "../schedulers/messages.mjs";
import { ROUGH_SEA, SCENARIO } from "./support.mjs";

const POLICIES = ["fixed", "margin", "replan", "lyapunov"];
const OBJECTIVES = ["throughput", "fairness", "energy", "delay"];
const near = (a, b, label) => assert.ok(Math.abs(a - b) <= 1e-6 * Math.abs(b) + 1e-9, `${label}: ${a} is not ${b}`);
const everyLink = ({ links }) => links.map((link) => ({ ...link, eta: 1 }));

async function stepThrough(environment, policy) {
  const steps = [await environment.reset({ seed: 1 })];
  while (!steps.at(-1).terminated) steps.push(await environment.step(policy(steps.at(-1).observation)));
  return steps;
}

/** The result of one trial, and what was sent in it. */
async function recorded(problem, options) {
  let record;
  const result = await replay(problem, { trials: 1, oracle: false, ...options }, (one) => (record = one));
  return { result, schedule: record.schedule };
}

test("stepping a plan gives the verifier's value, and the rewards add up to it", async () => {
  const stepped = Object.fromEntries(OBJECTIVES.map((objective) => [objective, 0]));
  for (let seed = 1; seed <= 120; seed++) {
    const objective = OBJECTIVES[seed % 4];
    const drawn = drawMessageProblem(seed, { objective });
    // Fewer messages can more often all be delivered.
    const problem = { ...drawn, messages: drawn.messages.slice(0, seed % 4 < 2 ? 5 : 2) };
    const plan = await solve(problem, seed <= 4 ? { targetGap: 0.3 } : { method: "earliest-arrival" });
    if (plan.failure) continue;
    const inSlot = ({ slot }) => plan.schedule.filter((row) => row.slot === slot);
    const steps = await stepThrough(await createEnvironment(problem), inSlot);
    const [{ info }, verdict] = [steps.at(-1), verify(problem, plan.schedule)];
    near(info.value, verdict.value, `value, seed ${seed}`);
    near(info.energyJ, verdict.energyJ, `energy, seed ${seed}`);
    near(info.deliveredShare, deliveryMeasures(plan).deliveredShare, `share, seed ${seed}`);
    const scale = { energy: -1, delay: -deliveryMeasures(plan).deliveredBits }[objective] ?? 1;
    const rewards = steps.reduce((sum, { reward = 0 }) => sum + reward, 0);
    near(rewards, scale * verdict.value, `rewards, seed ${seed}`);
    stepped[objective]++;
  }
  for (const objective of OBJECTIVES) assert.ok(stepped[objective] >= 3, objective);
});

test("changing a future arrival changes no earlier observation, vector, reward or forecast", async () => {
  for (let seed = 1; seed <= 24; seed++) {
    const problem = drawMessageProblem(seed, { objective: OBJECTIVES[seed % 4] });
    const early = problem.messages.filter(({ releaseSlot }) => releaseSlot < 3);
    const futures = [[], [{ id: "late", from: "A", bits: 1e6, releaseSlot: 3, weight: 9 }]];
    const [one, other] = await Promise.all(
      futures.map(async (future) => {
        const environment = await createEnvironment({ ...problem, messages: [...early, ...future] }, { trim: true });
        const steps = await stepThrough(environment, everyLink);
        const vectors = new Vectors(environment.forecast, environment.hasMessages);
        const { forecast, shortfallJPerBit } = environment;
        const encoded = steps.slice(0, 3).map(({ observation }) => vectors.encode(observation));
        return { past: { forecast, shortfallJPerBit, encoded, steps: steps.slice(0, 3) }, next: steps[3].observation };
      }),
    );
    assert.deepEqual(other.past, one.past);
    assert.equal(other.next.messages.length, one.next.messages.length + 1);
  }
});

test("what any policy sends passes the verifier, and does not depend on later messages", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const problem = drawMessageProblem(seed, { objective: OBJECTIVES[seed % 4] });
    const late = { id: "late", to: "B", bits: 20, releaseSlot: 4 };
    for (const policy of [...POLICIES, everyLink]) {
      const options = { policy, method: seed === 1 && policy === "replan" ? "joint" : "earliest-arrival", trim: true };
      const { result, schedule } = await recorded(problem, options);
      const verdict = verify(problem, schedule);
      const broken = verdict.violations.filter(({ constraint }) => constraint !== "2f");
      assert.deepEqual(broken, [], `${result.policy}, seed ${seed}`);
      if (problem.objective !== "delay") near(result.value, verdict.value, `${result.policy}, seed ${seed}`);
      const other = await recorded({ ...problem, messages: [...problem.messages, late] }, options);
      const before = (rows) => rows.filter(({ slot }) => slot < late.releaseSlot);
      assert.deepEqual(before(other.schedule), before(schedule));
    }
  }
});

/** Far is reached only through Relay, whose battery holds 1 J. A second message comes while the first is on Relay. */
function strait() {
  const link = (slot, from, to) => ({ slot, from, to, rateBps: 10 });
  return createProblem({
    ...{ slots: 4, slotSeconds: 1, subcarriers: 1, stations: [{ id: "BS", powerW: 10 }] },
    ships: [
      { id: "Relay", powerW: 1, demandBits: 0, battery: { initialJ: 1 }, storageBits: 8 },
      { id: "Far", powerW: 1, demandBits: 0 },
    ],
    messages: [
      { id: "first", to: "Far", bits: 6 },
      { id: "second", to: "Far", bits: 4, releaseSlot: 1, weight: 5 },
    ],
    links: [link(0, "BS", "Relay"), link(1, "BS", "Relay"), link(2, "Relay", "Far")],
  });
}

test("replan goes on from the parts on a relay, and delivers what it can when not all can be", async () => {
  // The first slot is the cheaper one, so the first message is on Relay when the second comes.
  const cheapFirst = editProblem(strait(), { cost: (link) => (link.slot === 1 ? 2 : 1) });
  const { result, schedule } = await recorded(cheapFirst, { policy: "replan", oracle: true });
  assert.deepEqual([schedule[0].slot, schedule[0].message], [0, "first"]);
  near(result.deliveredShare, 0.8, "Relay's storage holds 8 of the 10 bits");
  assert.deepEqual([result.isFeasible, result.oracleGap, result.trials[0].plans], [false, undefined, 2]);
});

test("the oracle knows every arrival, and so keeps its budget for the message that counts", async () => {
  const messages = [
    { id: "chat", to: "A", bits: 10, deadlineSlot: 0 },
    { id: "alarm", to: "B", bits: 10, releaseSlot: 2, weight: 4 },
  ];
  const problem = harbour({ messages, objective: "throughput", energyBudgetJ: 15 });
  const result = await replay(problem, { policy: "replan", trials: 1 });
  near(result.value, 10 + 4 * 5, "value");
  near(result.oracleValue, 5 + 4 * 10, "oracle");
  near(result.oracleGap, 1 / 3, "gap");
  assert.deepEqual([result.objective, result.isFeasible], ["throughput", true]);
});

test("an action is refused for a message that is not there, and a link stops when its battery is empty", async () => {
  const environment = await createEnvironment(strait());
  const { observation } = await environment.reset();
  const first = { id: "first", to: "Far", bits: 6, releaseSlot: 0, deadlineSlot: 3, weight: 1 };
  assert.deepEqual(observation.messages, [{ ...first, deliveredBits: 0, parts: [{ bits: 6 }] }]);
  assert.deepEqual(observation.batteries, [{ id: "Relay", levelJ: 1 }]);
  const feed = (message, eta = 1) => ({ from: "BS", to: "Relay", eta, message });
  for (const id of ["second", "none"]) await assert.rejects(environment.step([feed(id)]), /no message .* released/);
  await assert.rejects(environment.step([feed(7)]), /must be the id of a message/);
  await environment.step([feed("first", 0.5)]);
  const full = await environment.step([feed(["second", "first"])]);
  assert.equal(full.observation.ships[0].heldBits, 8);

  const nodes = { A: { battery: { initialJ: 0.25, harvestW: 0.25 } } };
  const weak = await createEnvironment(harbour({ nodes, messages: [{ id: "log", from: "A", bits: 10 }] }));
  await weak.reset();
  await assert.rejects(weak.step([{ from: "B", to: "BS", eta: 1, message: "log" }]), /B holds nothing of message log/);
  const { observation: after } = await weak.step([{ from: "A", to: "BS", eta: 1 }]);
  assert.deepEqual([after.messages[0].deliveredBits, after.batteries[0].levelJ], [5, 0]);
});

test("a scenario's listed messages are foreseen and its streams are not, in a rough sea too", async () => {
  const ship = (await loadProblem(SCENARIO)).ships[0].id;
  const scenario = {
    ...SCENARIO,
    demand: undefined,
    stations: [{ position: [50, 0], battery: { initial: "20 kJ", harvest: "2 W" } }],
    objective: "throughput",
    messages: [{ from: ship, size: "1 MB", release: "30 min" }],
    streams: [{ direction: "down", size: "20 MB", every: "20 min", life: "20 min", arrivals: "poisson" }],
  };
  const { forecast } = await createEnvironment(scenario);
  assert.deepEqual(
    forecast.messages.map(({ from }) => from),
    [ship],
  );
  for (const policy of POLICIES) {
    const options = { policy, method: "earliest-arrival", trials: 2, uncertainty: ROUGH_SEA };
    const { deliveredShare, oracleDeliveredShare, p95DelaySeconds } = await replay(scenario, options);
    assert.ok(deliveredShare > 0.4 * oracleDeliveredShare && deliveredShare <= 1, `${policy}: ${deliveredShare}`);
    assert.ok(p95DelaySeconds >= 300 && p95DelaySeconds <= 1800);
  }
});

test("a seed has an effect on Poisson arrivals, so a sweep over seeds gives no warning", async () => {
  const warns = async (arrivals) => {
    const { codedNotes } = await loadProblem({
      ...{ seed: 2, time: SCENARIO.time, stations: SCENARIO.stations, buoys: [{ id: "Buoy", position: [50.05, 0] }] },
      streams: [{ direction: "up", ships: ["Buoy"], size: "1 MB", every: "10 min", arrivals }],
    });
    return codedNotes.some(({ code }) => code === "no-effect");
  };
  assert.deepEqual([await warns("periodic"), await warns("poisson")], [true, false]);
});
