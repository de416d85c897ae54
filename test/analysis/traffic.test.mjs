import assert from "node:assert/strict";
import { test } from "node:test";
import {
  bufferLevels,
  compare,
  dataPaths,
  relayLoads,
  totalsByShip,
  totalsBySlot,
  usedLinks,
} from "../../dist/analysis/index.js";
import { problemFacts, resultFacts } from "../../dist/pages/summaries.js";
import { plots } from "../../dist/plots/index.js";
import { assertClose } from "../formats/support.mjs";
import { harbourResult, rows, SCHEDULE } from "../model/traffic.mjs";

const result = harbourResult();
/** The news stays on its relay, and the call ashore. */
const stranded = harbourResult(
  { objective: "throughput" },
  rows("0 BS A 0.4 chart", "0 BS A 0.3 news", "1 C BS 0.2 call"),
);
const spentJ = (row) => row.stationEnergyJ + row.relayEnergyJ + row.uplinkEnergyJ;

test("the rows of one link count as one used link", () => {
  const links = usedLinks(result).map(({ from, to, bits, messages, direction }) => [
    from,
    to,
    bits,
    messages,
    direction,
  ]);
  assert.deepEqual(links, [
    ["BS", "A", 7, ["chart", "news"], "down"],
    ["A", "B", 3, ["news"], "down"],
    ["C", "BS", 7, ["log", "call"], undefined],
    ["BS2", "B", 2, ["call"], undefined],
  ]);
  const bySlot = totalsBySlot(result).map(
    ({ stationLinks, relayLinks, uplinks }) => `${stationLinks}${relayLinks}${uplinks}`,
  );
  assert.deepEqual(bySlot, ["100", "011", "100", "000"]);
  assert.throws(
    () => usedLinks({ ...result, schedule: rows("0 BS A 0.4") }),
    /schedule\[0\]: this row names no message/,
  );
});

test("each message has its paths, and its energy is charged to its owner even if it never arrives", () => {
  const paths = dataPaths(result).map(({ message, ship, relays, station, peer, slots }) => [
    message,
    ship,
    relays,
    station,
    peer,
    slots,
  ]);
  assert.deepEqual(paths, [
    ["chart", "A", [], undefined, undefined, [0]],
    ["news", "B", ["A"], undefined, undefined, [0, 1]],
    ["log", "C", [], "BS", undefined, [1]],
    ["call", "C", [], "BS", "B", [1, 2]],
  ]);
  assert.deepEqual(relayLoads(result), [{ relay: "A", ship: "B", bits: 3 }]);
  const bits = (source) =>
    totalsByShip(source).map((row) => [row.demandBits, row.uploadBits, row.peerBits, row.deliveredBits]);
  assert.deepEqual(bits(result), [
    [4, 0, 0, 4],
    [3, 0, 0, 3],
    [0, 5, 2, 7],
  ]);
  totalsByShip(result).forEach((row, ship) => assertClose(spentJ(row), [4, 3.3, 2.7][ship]));
  assert.deepEqual(
    dataPaths(stranded).map(({ message }) => message),
    ["chart"],
  );
  assert.deepEqual(
    bits(stranded).map((row) => row[3]),
    [4, 0, 0],
  );
  totalsByShip(stranded).forEach((row, ship) => assertClose(spentJ(row), [4, 3, 0.2][ship]));
  assert.deepEqual(
    compare([result, stranded]).map(({ relayShare, occupancy }) => [relayShare, occupancy]),
    [
      [3 / 14, 4 / 8],
      [0, 2 / 8],
    ],
  );
});

test("buffers fill at a release, and lose what is late", () => {
  const levels = (source, direction) =>
    bufferLevels(source, direction)
      .map((level) => Object.values(level).join(" "))
      .sort();
  assert.deepEqual(levels(result, "down"), ["A 0 7", "A 1 4", "B 1 3", "B 2 5", "C 1 0"]);
  assert.deepEqual(levels(stranded, "down"), ["A 0 7", "A 3 4", "C 1 0"]);
  assert.deepEqual(levels(stranded, "up"), ["C 1 5", "C 3 0"]);
});

test("compare speaks of the objective, with the tightest bound on its side", () => {
  const whole = { ...harbourResult({ objective: "throughput" }), bound: 20 };
  const [first, second] = compare({ first: { ...stranded, bound: 34 }, second: whole });
  assert.deepEqual([first.objective, first.value, first.improvement, first.gap], ["throughput", 4, 0, 0.8]);
  assert.deepEqual(
    [second.improvement, second.gap, second.saving, second.warning],
    [13 / 4, 0.15, undefined, undefined],
  );
  for (const changes of [{ objective: "delay" }, { objective: "throughput", cost: () => 1 }]) {
    const [, other] = compare([whole, harbourResult(changes)]);
    assert.match(other.warning, /another problem/);
    assert.equal(other.gap, undefined);
  }
});

test("summaries give the objective, its bound and the prices of the limits that bind", () => {
  const limits = [
    { kind: "constraint", name: "ferry", price: 2500 },
    { kind: "battery", name: "A", price: 0 },
    { kind: "storage", name: "B", price: 0.5 },
  ];
  const facts = resultFacts({ ...stranded, bound: 5, gap: 0.2, prices: { limits } });
  const shown = Object.entries(facts).flatMap(([label, text]) => (text ? `${label}: ${text}` : []));
  assert.deepEqual(shown.slice(3, 12), [
    "Weighted data: 4 bit",
    "Upper bound: 5 bit, which no schedule can beat",
    "Gap: 20% between this schedule and the bound",
    "Energy: 7.2 J",
    "Delivered: 28.6% of the data; 25% of the messages whole",
    "Throughput: 1 bit/s",
    "Delay: mean 1 s, 95th percentile 1 s",
    'Price of "ferry": 2.5 kbit per unit',
    "Price of storage: B: 4 Mbit per MB",
  ]);
  assert.equal(
    resultFacts({ ...harbourResult({ objective: "delay" }), bound: 1 })["Lower bound"],
    "1 s, which no schedule can beat",
  );
  const { Messages, Demand, Limits } = problemFacts(harbourResult({ energyBudgetJ: 20 }).problem);
  assert.deepEqual(
    [Messages, Demand, Limits],
    ["2 from the shore, 1 to the shore, 1 between ships; 1.75 B in all", undefined, "a budget of 20 J"],
  );
});

test("plots draw each link once, every kind of data, and the objective", () => {
  const total = (figure, key) =>
    figure.data.flatMap((trace) => (trace.type === "bar" ? trace[key] : [])).reduce((a, b) => a + b, 0);
  assertClose(total(plots.energyByShip(result), "y"), 10);
  assertClose(total(plots.linkTimeline(result), "x"), 0.7 + 2 * 0.3 + 0.7 + 0.2);
  assert.deepEqual(plots.relaySankey(result).data[0].node.label.sort(), [
    "A",
    "B",
    "BS",
    "Direct",
    "From ships",
    "via A",
    "via BS",
  ]);
  const convergence = [{ seconds: 1, phase: "dive", lowerBoundJ: 0, energyJ: 10, value: 0.5, bound: 0.625, gap: 0.2 }];
  const fair = { ...harbourResult({ objective: "fairness" }, SCHEDULE), bound: 1, convergence };
  const { data, layout } = plots.convergence(fair);
  const bars = plots.comparison([fair, { ...fair, value: 0.75 }]);
  assert.deepEqual([bars.data[0].x, bars.data[1].name], [[100, 75], "Upper bound, 100%"]);
  assert.deepEqual(
    bars.layout.annotations.map(({ text }) => text),
    ["100%, at the bound", "75%, 25% under"],
  );
  assert.deepEqual(
    [data[0].y, data[1].name, data[1].y, layout.yaxis.title.text],
    [[50], "Upper bound", [62.5], "Least share (%)"],
  );
});
