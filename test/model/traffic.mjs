import { createProblem, verify } from "../../dist/model/index.js";

const NODES = ["BS", "BS2", "A", "B", "C"];

/** Two stations and three ships that all hear each other. A link carries 10 bits in a slot of 1 s. */
export function harbour({ nodes = {}, ...changes } = {}) {
  const pairs = NODES.flatMap((from) => NODES.map((to) => ({ from, to })));
  const links = pairs.filter(({ from, to }) => from !== to && !(from.startsWith("BS") && to.startsWith("BS")));
  return createProblem({
    slots: 4,
    slotSeconds: 1,
    subcarriers: 2,
    stations: ["BS", "BS2"].map((id) => ({ id, powerW: 10, ...nodes[id] })),
    ships: ["A", "B", "C"].map((id) => ({ id, powerW: 1, demandBits: 0, ...nodes[id] })),
    links: [0, 1, 2, 3].flatMap((slot) => links.map((link) => ({ slot, ...link, rateBps: 10 }))),
    ...changes,
  });
}

/** Rows from lines such as "0 BS A 0.5 chart". */
export function rows(...lines) {
  return lines.map((line) => {
    const [slot, from, to, eta, message] = line.split(" ");
    return { slot: Number(slot), from, to, eta: Number(eta), ...(message && { message }) };
  });
}

export const MESSAGES = [
  { id: "chart", to: "A", bits: 4, deadlineSlot: 1 },
  { id: "news", to: "B", bits: 3, weight: 2 },
  { id: "log", from: "C", bits: 5, releaseSlot: 1 },
  { id: "call", from: "C", to: "B", bits: 2, releaseSlot: 1 },
];

/** Data goes down, up and across. A relays the news, and the call passes through the shore. It takes 10 J. */
export const SCHEDULE = rows(
  "0 BS A 0.4 chart",
  "0 BS A 0.3 news",
  "1 A B 0.3 news",
  "1 C BS 0.5 log",
  "1 C BS 0.2 call",
  "2 BS2 B 0.2 call",
);

export function harbourResult(changes = {}, schedule = SCHEDULE) {
  const problem = harbour({ messages: MESSAGES, ...changes });
  const { energyJ, value } = verify(problem, schedule);
  const powered = schedule.map((row) => ({ ...row, powerW: row.from.startsWith("BS") ? 10 : 1 }));
  const { objective = "energy" } = problem;
  return { problem, schedule: powered, method: "hand", status: "feasible", objective, energyJ, value, solveSeconds: 0 };
}
