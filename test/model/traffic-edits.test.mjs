import assert from "node:assert/strict";
import { test } from "node:test";
import { checkedProblem } from "../../dist/model/checked-problem.js";
import { editProblem, notesOf, verify } from "../../dist/model/index.js";
import { copyOfProblem, restoreProblem } from "../../dist/schedulers/isolation.js";
import { allLinks } from "../formats/support.mjs";
import { twoWayResult } from "./network.mjs";
import { harbour, MESSAGES } from "./traffic.mjs";

/** A number that differs from link to link, so that a column out of step shows. */
const tag = ({ slot, from, to, band = "" }) =>
  1e6 * slot + [...`${from}>${to}>${band}`].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 999983, 0);
const RULES = { constraints: [{ name: "tag", coefficient: (link) => -tag(link), atMost: 0 }], cost: tag };
const texts = (problem, wanted) => notesOf(problem).flatMap(({ code, text }) => (code === wanted ? text : []));

function assertInStep(problem, firstSlot = 0) {
  const tags = allLinks(problem).map((link) => tag({ ...link, slot: link.slot + firstSlot }));
  assert.ok(tags.length > 0);
  assert.deepEqual([...problem.linkCost], tags);
  assert.deepEqual(
    [...problem.constraints[0].coefficients],
    tags.map((value) => -value),
  );
}

test("every edit keeps the coefficients and costs with their links", () => {
  const problem = harbour(RULES);
  assertInStep(problem);
  for (const edits of [{ ships: ["C", "A"] }, { stations: ["BS2", "BS"] }, { relays: ["B"] }, { powerLevels: false }])
    assertInStep(editProblem(problem, edits));
  assertInStep(editProblem(problem, { window: { firstSlot: 1, slots: 2 }, ships: ["B", "A"] }), 1);
  assertInStep(checkedProblem({ ...problem, ships: problem.ships.slice(1).reverse() }));
  const banded = editProblem(twoWayResult().problem, RULES);
  assertInStep(checkedProblem({ ...banded, bands: [...banded.bands].reverse() }));
  assert.throws(
    () => verify({ ...problem, links: editProblem(problem, { relays: false }).links }, []),
    /constraints\[0\].*editProblem/,
  );
  assert.throws(() => verify({ ...harbour(), cost: tag }, []), /cost: .*editProblem/);
  assert.throws(() => verify({ ...harbour(), constraints: RULES.constraints }, []), /editProblem/);
});

test("a function sees each link once, with its power and band", () => {
  const { problem } = twoWayResult();
  const seen = [];
  const edited = editProblem(problem, { cost: (link) => seen.push(link) });
  verify(editProblem(edited, { relays: false }), []);
  assert.deepEqual(seen, allLinks(problem));
  assert.deepEqual(seen[0], { slot: 0, from: "A", to: "BS", rateBps: 10, powerW: 1, band: "shore" });
  assert.equal("linkCost" in editProblem(edited, { cost: null }), false);
});

test("constraints add to those that are there, and a repeated name replaces", () => {
  const one = (name, atMost) => ({ name, coefficient: () => 1, atMost });
  const first = harbour({ constraints: [one("a", 1), one("b", 2)] });
  const second = editProblem(first, { constraints: [one("c", 3), one("a", 4)] });
  const limits = ({ constraints }) => constraints.map(({ name, atMost }) => name + atMost).join();
  assert.deepEqual([limits(first), limits(second)], ["a1,b2", "a4,b2,c3"]);
  assert.equal(limits(editProblem(first, { constraints: [{ ...first.constraints[1], atMost: 9 }] })), "a1,b9");
});

test("a window moves, cuts and drops messages and harvests, and says so", () => {
  const battery = { initialJ: 1, harvestW: [1, 2, 3, 4] };
  const problem = harbour({ messages: MESSAGES, nodes: { BS: { battery }, C: { battery } }, energyBudgetJ: 5 });
  const cut = editProblem(problem, { window: { firstSlot: 2 } });
  assert.deepEqual(cut.messages, [MESSAGES[1], { ...MESSAGES[2], releaseSlot: 0 }, { ...MESSAGES[3], releaseSlot: 0 }]);
  assert.deepEqual(
    [cut.stations[0].battery.harvestW, cut.ships[2].battery.harvestW],
    [
      [3, 4],
      [3, 4],
    ],
  );
  assert.deepEqual(
    texts(cut, "window-cut").map((text) => text.split(": ")[1]),
    ["chart.", "log, call.", "energyBudgetJ.", "BS, C."],
  );
  const early = editProblem(problem, { window: { slots: 1 } });
  assert.deepEqual(early.messages, [{ ...MESSAGES[0], deadlineSlot: 0 }, MESSAGES[1]]);
  assert.deepEqual(texts(editProblem(problem, { relays: false }), "window-cut"), []);
});

test("dropping a ship drops its messages, and a spread that leaves them is refused", () => {
  const problem = harbour({ messages: MESSAGES });
  assert.deepEqual(
    editProblem(problem, { ships: ["A", "C"] }).messages.map(({ id }) => id),
    ["chart", "log"],
  );
  assert.throws(
    () => verify({ ...problem, ships: problem.ships.slice(1) }, []),
    /messages\[0\].to: "A" is no ship.*editProblem/,
  );
});

test("limits are set for all ships, by id or by a function, and null removes them", () => {
  const limited = editProblem(harbour(), {
    battery: { initialJ: 3 },
    storageBits: ({ id }) => (id === "B" ? 7 : null),
    energyWeight: { BS2: 0, A: 2 },
    objective: "delay",
    energyBudgetJ: 9,
    messages: MESSAGES,
  });
  assert.deepEqual(limited.stations, [
    { id: "BS", powerW: 10 },
    { id: "BS2", powerW: 10, energyWeight: 0 },
  ]);
  assert.deepEqual(
    limited.ships.map(({ battery, storageBits, energyWeight }) => [battery.initialJ, storageBits, energyWeight]),
    [
      [3, undefined, 2],
      [3, 7, undefined],
      [3, undefined, undefined],
    ],
  );
  assert.deepEqual([limited.objective, limited.energyBudgetJ, limited.messages], ["delay", 9, MESSAGES]);
  const freed = editProblem(limited, { battery: null, storageBits: null, energyBudgetJ: null });
  assert.deepEqual(freed.ships.slice(1), harbour().ships.slice(1));
  assert.equal("energyBudgetJ" in freed, false);
});

test("what makes no sense is refused with its place", () => {
  const message = (changes) => ({ messages: [{ id: "m", to: "A", bits: 1, ...changes }] });
  const constraint = (changes) => ({ constraints: [{ name: "c", coefficient: () => 1, atMost: 1, ...changes }] });
  const many = (count, make) => Array.from({ length: count }, (_, index) => make(String(index)));
  const cases = [
    [message({ releaseSlot: 2, deadlineSlot: 1 }), /messages\[0\].deadlineSlot: .*before the release/],
    [message({ deadlineSlot: 4 }), /messages\[0\].deadlineSlot: .*0 to 3/],
    [message({ to: "Z" }), /messages\[0\].to: "Z" is no ship/],
    [message({ from: "BS" }), /messages\[0\].from: "BS" is a station/],
    [message({ from: "A" }), /messages\[0\].to: .*another ship/],
    [message({ to: undefined }), /messages\[0\]: needs "from" or "to"/],
    [message({ bits: 0 }), /messages\[0\].bits/],
    [message({ weight: -1 }), /messages\[0\].weight/],
    [{ ...message({ id: "demand:A" }), demandBits: 1 }, /messages\[0\].id/],
    [{ messages: [null] }, /messages\[0\]: must be an object/],
    [{ messages: many(20_001, (id) => ({ id, to: "A", bits: 1 })) }, /20,001 messages is over the limit of 20,000/],
    [{ objective: "speed" }, /objective: must be one of energy/],
    [{ energyBudgetJ: -1 }, /energyBudgetJ: /],
    [{ battery: { B: { initialJ: -1 } } }, /ships\[1\].battery.initialJ: /],
    [{ battery: { initialJ: 2, capacityJ: 1 } }, /initialJ: must be at most the capacity/],
    [{ battery: { initialJ: 0, harvestW: [1, 2] } }, /harvestW: .*4 slots, but lists 2/],
    [{ battery: { initialJ: 0, harvestW: [1, 2, NaN, 4] } }, /harvestW\[2\]: /],
    [{ battery: 5 }, /ships\[0\].battery: must be an object/],
    [{ storageBits: { BS: 1 } }, /storageBits: there is no ship "BS"/],
    [
      constraint({ coefficient: ({ slot }) => 1 / (slot - 2) }),
      /constraints\[0\].coefficient: .*Infinity for the link "A" → "BS" in slot 2/,
    ],
    [constraint({ coefficient: () => {} }), /constraints\[0\].coefficient: .*undefined/],
    [constraint({ coefficient: 1 }), /constraints\[0\].coefficient: must be a function/],
    [constraint({ atMost: undefined }), /needs atMost or atLeast/],
    [constraint({ atLeast: 2 }), /constraints\[0\].atLeast: /],
    [constraint({ atmost: 2 }), /constraints\[0\]: there is no key "atmost"/],
    [{ constraints: many(101, (name) => ({ name, coefficient: assert.fail, atMost: 1 })) }, /101 constraints is over/],
    [{ cost: () => -1 }, /cost: a cost must be a finite number of 0 or more/],
  ];
  for (const [edits, expected] of cases)
    assert.throws(() => editProblem(harbour(), edits), { name: "InputError", message: expected });
  const receiving = harbour({ nodes: { A: { receivePowerW: 2 } } });
  assert.throws(() => verify({ ...receiving, ships: harbour().ships }, []), /ships\[0\].receivePowerW: /);
});

test("a mistyped key of a message or a battery gets a warning", () => {
  const messages = [{ id: "m", to: "A", bits: 1, deadline: 2 }];
  const battery = { initialJ: 1, harvest: 2 };
  for (const problem of [
    harbour({ messages, nodes: { A: { battery } } }),
    editProblem(harbour(), { messages, battery }),
  ]) {
    const warnings = texts(problem, "unknown-key").join();
    assert.match(warnings, /messages\[0\].deadline .*"deadlineSlot"/);
    assert.match(warnings, /ships\[0\].battery.harvest .*"harvestW"/);
  }
  assert.deepEqual(notesOf(harbour({ messages: MESSAGES, objective: "delay", energyBudgetJ: 1, ...RULES })), []);
});

test("a user's code cannot change the messages, harvests or columns that are verified", () => {
  const make = () =>
    harbour({
      messages: structuredClone(MESSAGES),
      nodes: { A: { battery: { initialJ: 1, harvestW: [1, 2, 3, 4] } } },
      ...RULES,
    });
  const problem = make();
  const saved = copyOfProblem(problem);
  problem.messages[0].bits = problem.ships[0].battery.harvestW[1] = problem.linkCost[0] = 0;
  problem.constraints[0].coefficients[3] = 0;
  assert.equal(restoreProblem(problem, saved), true);
  assert.deepEqual(problem, make());
});
