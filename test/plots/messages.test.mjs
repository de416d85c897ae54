import assert from "node:assert/strict";
import { test } from "node:test";
import { editProblem } from "../../dist/model/index.js";
import { plots } from "../../dist/plots/index.js";
import { failedResult, handResult, MB } from "./support.mjs";

// "far" goes BS → A → B, but for a quarter that stays on A. "near" goes straight to D, and "lost" is never sent.
const problem = editProblem(handResult().problem, {
  demandBits: 0,
  objective: "throughput",
  battery: { A: { initialJ: 20, capacityJ: 22, harvestW: 0.1 } },
  storageBits: { A: 30 * MB },
  messages: [
    { id: "far", to: "B", bits: 20 * MB },
    { id: "near", to: "D", bits: 5 * MB, releaseSlot: 1, deadlineSlot: 2 },
    { id: "lost", to: "C", bits: 25 * MB, releaseSlot: 4 },
  ],
});
const schedule = handResult()
  .schedule.slice(0, 5)
  .map((row) => ({ ...row, message: row.to === "D" ? "near" : "far" }));
const result = { problem, schedule, method: "by hand" };
const named = ({ data }, wanted) => data.find(({ name }) => name === wanted);

test("each message's bar spans its life and tells its fate, and its hops are marked", () => {
  const figure = plots.messageTimeline(result);
  const bars = ["Delivered", "In part", "Lost"]
    .map((name) => named(figure, name))
    .map(({ y, base, x }) => [y, base, x].flat());
  assert.deepEqual(bars, [
    ["near", 0.5, 2],
    ["far", -0.5, 5],
    ["lost", 3.5, 1],
  ]);
  assert.deepEqual(named(figure, "Between ships").x.sort(), [2, 3]);
  assert.throws(() => plots.messageTimeline(result, { messages: ["nearr"] }), /no message.*near/);
});

test("a route runs from the release through each hop", () => {
  const { x, y } = named(plots.messageRoutes(result), "near");
  assert.deepEqual(
    [x, y],
    [
      [0.5, 0.5, 1.5, null],
      ["BS", "BS", "D", null],
    ],
  );
});

test("the delay's curve ends at the delivered share", () => {
  const [{ x, y }] = plots.delays(result).data;
  assert.deepEqual(
    [x, y],
    [
      [0, 10, 30, 40, 44],
      [0, 10, 30, 40, 40],
    ],
  );
});

test("batteries and storage are drawn against their limits", () => {
  const [battery, storage] = [plots.batteries(result), plots.storage(result)];
  assert.deepEqual(named(battery, "Level").y, [20, 21, 22, 13, 9, 10]);
  assert.deepEqual(named(storage, "Stored").y, [0, 10, 20, 10, 5, 0]);
  assert.deepEqual(
    [named(battery, "Capacity").y, named(storage, "Limit").y],
    [
      [22, 22],
      [30, 30],
    ],
  );
});

test("prices and bottlenecks show the limits and the messages that bind", () => {
  const limits = [
    { kind: "battery", name: "A", price: 5000 },
    { kind: "storage", name: "A", price: 0 },
  ];
  const prices = plots.prices({ ...result, prices: { subcarrierJ: [0, 0, 0, 0, 0], limits } });
  assert.deepEqual([prices.data.length, prices.data[1].y, prices.layout.yaxis2.title.text], [2, [5], "Gain (kbit)"]);
  const failed = failedResult(result);
  Object.assign(failed.failure.diagnosis, { bindingMessages: ["lost"], bindingLimits: ["<A>"] });
  const figure = plots.bottlenecks(failed);
  assert.deepEqual([named(figure, "Message to blame").y, named(figure, "Message to blame").base], [["C"], [3.5]]);
  assert.equal(figure.layout.annotations[0].text, "Limits to blame: &#60;A&#62;");
});
