import assert from "node:assert/strict";
import { test } from "node:test";
import { resolveScenario } from "../../dist/scenario/build-problem.js";
import { scenarioParts } from "../../dist/explorer/parts.js";
import { scenarioFiles } from "../../dist/scenario/definition/read-scenario.js";
import { buildProblem, readScenario } from "../../dist/scenario/index.js";
import { solve } from "../../dist/schedulers/index.js";
import { assertClose, offshore, scratchFile, smallScenario, warningsOf } from "./helpers.mjs";

const at = (id, distanceM = 5000, more = {}) => ({ id, position: offshore(distanceM), ...more });
const passing = (id, from, until, distanceM = 6000) => ({
  id,
  timetable: [from, until].map((time) => ({ time, position: offshore(distanceM) })),
});
const stream = (changes) => ({ direction: "up", size: "1 MB", every: "4 min", life: "3 min", ...changes });
const lives = (messages) => messages.map(({ releaseSlot, deadlineSlot }) => [releaseSlot, deadlineSlot]);

test("a periodic stream replaces the default demand, and serves a ship only during its voyage", async () => {
  const ships = [at("A"), passing("B", "3 min", "7 min")];
  const problem = await buildProblem(smallScenario({ ships, buoys: [at("Buoy")], streams: [stream()] }));
  assert.deepEqual(lives(problem.messages.filter(({ from }) => from === "A")), [
    [0, 2],
    [4, 6],
    [8, 9],
  ]);
  assert.deepEqual(
    problem.messages.filter(({ from }) => from !== "A"),
    [{ id: "stream1:B:1", from: "B", bits: 8e6, releaseSlot: 4, deadlineSlot: 6, weight: 1 }],
  );
  assert.ok(problem.ships.every(({ demandBits }) => demandBits === 0));
  assert.ok(problem.links.to.includes(0));
  assert.equal(warningsOf(problem), "");
});

test("a ship's Poisson arrivals depend on the seed, and not on other ships or the size", async () => {
  const arrivals = async (changes, size = "1 MB") => {
    const streams = [stream({ arrivals: "poisson", every: "30 s", size })];
    const { messages } = await resolveScenario(
      smallScenario({ time: { duration: "5 h", slot: "1 min" }, streams, ...changes }),
    );
    assert.ok(messages.every((message) => message.stream === "stream1"));
    return lives(messages.filter(({ from }) => from === "A"));
  };
  const alone = await arrivals({});
  assertClose(alone.length, 598, 4 * Math.sqrt(598));
  assert.deepEqual(await arrivals({ ships: [at("Z"), at("A")] }, "5 kB"), alone);
  assert.notDeepEqual(await arrivals({ seed: 2 }), alone);
});

test("too many messages are refused with their count", async () => {
  const refusal = (arrivals) => buildProblem(smallScenario({ streams: [stream({ every: "1 ms", arrivals })] }));
  await assert.rejects(refusal("periodic"), /streams\[0\]\.every.*make 540,001 messages.*limit of 20,000/);
  await assert.rejects(refusal("poisson"), /about 540,000 messages/);
});

test("a table gives the same messages as a list, and its faults are named by line", async () => {
  const ships = [at("A"), at("007")];
  const messages = [
    { id: "chart", to: "A", size: "2 MB", release: "06:01:30", deadline: "5 min", weight: 2.5 },
    { from: "007", to: "A", size: 1000 },
  ];
  const listed = (await buildProblem(smallScenario({ ships, messages }))).messages;
  assert.deepEqual(lives(listed), [
    [2, 4],
    [0, 9],
  ]);
  const file = scratchFile("with-table.json", JSON.stringify(smallScenario({ ships, messages: "messages.csv" })));
  const load = async (table) => {
    scratchFile("messages.csv", table);
    return (await buildProblem(await readScenario(file))).messages;
  };
  const table = "ID;From;To;Size;Release;Deadline;Weight\nchart;shore;A;2 MB;06:01:30;5 min;2,5\n;007;A;1000;;;\n";
  assert.deepEqual(await load(table), listed);
  const fromR = '"","id","from","to","size","release","deadline","weight"\n"1","chart",NA,"A",16e6,90,300,2.5\n';
  assert.deepEqual(await load(`${fromR}"2",NA,"007","A",1000,NA,NaN,NA\n`), listed);
  assert.deepEqual(scenarioFiles(await readScenario(file)), [scratchFile("messages.csv")]);
  await assert.rejects(load("to,size\nA,1 MB\nBS,1 MB\n"), /messages\.csv, line 3, to.*is a station/);
  await assert.rejects(load("to,size\n"), /no message/);
  await assert.rejects(load("to,size,deadline (min)\nA,1 MB,5\n"), /"deadline \(min\)" is no column/);
});

test("the notes count the messages that no path could deliver", async () => {
  // Far hears only Near, so its data takes two slots.
  const scenario = smallScenario({
    channel: { range: "6 km" },
    ships: [at("Near"), at("Far", 10_000)],
    messages: ["1 min", "2 min"].flatMap((deadline) => [
      { id: `down ${deadline}`, to: "Far", size: 1, deadline },
      { id: `up ${deadline}`, from: "Far", size: 1, deadline },
      { id: `across ${deadline}`, from: "Far", to: "Near", size: 1, deadline },
    ]),
  });
  const noteOf = async (objective) =>
    (await buildProblem({ ...scenario, objective })).codedNotes.find(({ text }) => text.includes("No path"));
  assert.match((await noteOf("delay")).text, /2 of 6 messages in time: down 1 min, up 1 min\./);
  assert.equal((await noteOf("delay")).code, "undeliverable");
  assert.equal((await noteOf("throughput")).level, "info");
});

test("batteries, storage, weights and the budget reach the problem", async () => {
  const harvest = { peak: "2 W", sunrise: "20:00", sunset: "04:00" };
  const problem = await buildProblem(
    smallScenario({
      time: { start: "2026-06-01T00:00Z", duration: "48 h", slot: "1 h" },
      stations: [{ position: offshore(0), energyWeight: 0.1, battery: { initial: "1 kWh" } }],
      shipDefaults: { storage: "1 MB", battery: { capacity: "2 kJ", harvest: "5 mW" } },
      buoys: [
        at("Given", 900, { battery: { initial: 0, harvest } }),
        at("Local", 900, { battery: { initial: 0, harvest: { peak: 1 } } }),
      ],
      objective: "fairness",
      energyBudget: "1 Wh",
    }),
  );
  const { stations, ships, objective, energyBudgetJ } = problem;
  assert.deepEqual([objective, energyBudgetJ, stations[0].energyWeight], ["fairness", 3600, 0.1]);
  assert.deepEqual(stations[0].battery, { initialJ: 3.6e6 });
  assert.deepEqual(
    [ships[0].battery, ships[0].storageBits],
    [{ initialJ: 2000, capacityJ: 2000, harvestW: 0.005 }, 8e6],
  );
  const [given, local] = ships.slice(1).map(({ battery }) => battery.harvestW);
  assert.deepEqual(given.slice(4, 20), Array(16).fill(0));
  // Two half sine waves of 8 hours.
  assertClose(
    given.reduce((sum, powerW) => sum + powerW),
    (2 * 2 * 8 * 2) / Math.PI,
    1e-9,
  );
  // At 7°E, the sun is highest at 11:32 UTC.
  assert.equal(local.slice(0, 24).indexOf(Math.max(...local.slice(0, 24))), 11);
});

test("faults in messages, streams and batteries name their key", async () => {
  for (const [changes, pattern] of [
    [{ streams: [stream({ life: "30 s" })] }, /streams\[0\]\.life.*a slot is 1 min/],
    [{ streams: [stream({ ships: ["B"] })] }, /streams\[0\]\.ships\[0\].*"B" is none/],
    [{ messages: [{ size: 1 }] }, /messages\[0\]\.to/],
    [{ messages: [{ to: "A", size: 1, release: "70 s", deadline: "170 s" }] }, /No whole slot/],
    [{ shipDefaults: { battery: { initial: 2, capacity: 1 } } }, /battery\.initial.*more than its capacity/],
    [
      { shipDefaults: { battery: { initial: 2, harvest: { peak: 1, sunset: "18:00" } } } },
      /both "sunrise" and "sunset"/,
    ],
    [{ shipDefaults: { battery: { capacity: "2 Ah" } } }, /is no energy/],
  ])
    await assert.rejects(buildProblem(smallScenario(changes)), pattern);
});

test("the explorer refuses a scenario with a stream", async () => {
  await assert.rejects(scenarioParts(smallScenario({ streams: [stream()] }), "scenario"), /explorer.*has messages/);
});

test("a slip in a battery, a receiver or an id is named at its own key", async () => {
  const harvest = { peak: "1 W", sunrise: 6, sunset: 18 };
  for (const [changes, error] of [
    [{ shipDefaults: { battery: { initial: 0, harvest } } }, /harvest\.sunrise: Must be a clock time/],
    [{ shipDefaults: { receivePower: "-90 dBm" } }, /receivePower: This is the power that a receiver draws/],
    [{ messages: [{ id: "stream1:A:1", to: "A", size: 1 }] }, /messages\[0\]\.id: The stream "stream1"/],
  ])
    await assert.rejects(buildProblem(smallScenario({ ships: [at("A")], streams: [stream()], ...changes })), error);
});

test("a message whose life ends with the time planned is not told to live longer", async () => {
  const ships = [at("A", 9000), at("B", 18_000)];
  const streams = [stream({ every: "9 min", life: "1 h" })];
  const problem = await buildProblem(smallScenario({ ships, streams, channel: { range: "10 km" } }));
  assert.match(warningsOf(problem), /1 of 4 messages in time: stream1:B:2\..*Release them earlier/);
});

test("with messages, initial data is never said to be shared, and weights that count for nothing are named", async () => {
  const ships = [at("A", 5000, { initial: "1 MB" })];
  const problem = await buildProblem(smallScenario({ ships, streams: [stream(), stream({ weight: 2 })] }));
  assert.match(warningsOf(problem), /ships\[0\]\.initial has no effect/);
  const warnings = async (objective) => (await solve({ ...problem, objective }, { method: "edf" })).notes?.join() ?? "";
  assert.match(await warnings("delay"), /weights have no effect on the objective delay/);
  assert.doesNotMatch(await warnings("throughput"), /weights|goes to other ships/);
});

test("a message finds a ship whose number pandas wrote as a decimal, and an early release is named", async () => {
  const messages = [
    { to: "235000001.0", size: 8, release: "00:10" },
    { from: "NA", size: 8 },
  ];
  const problem = await buildProblem(smallScenario({ ships: [at("235000001"), at("NA")], messages }));
  assert.deepEqual(
    problem.messages.map(({ from, to }) => from ?? to),
    ["235000001", "NA"],
  );
  assert.match(warningsOf(problem), /released before the time planned wait for its start: message1\./);
});
