// Small random problems with uploads and bands.
import assert from "node:assert/strict";
import fc from "fast-check";
import { createProblem, verify } from "../../dist/model/index.js";
import { arbitraryProblem, drawProblem, RATES } from "./problems.mjs";

/** The shapes of `arbitraryProblem`, with one to three bands, and data for the ships, the shore or both. */
export function arbitraryNetwork(limits) {
  const extras = { bands: fc.constantFrom(1, 2, 2, 3), data: fc.constantFrom("down", "up", "both", "both", "both") };
  return fc.tuple(arbitraryProblem(limits), fc.record(extras)).map((parts) => Object.assign({}, ...parts));
}

export function drawNetwork(shape) {
  const { slots, stations, ships, links: columns } = drawProblem(shape);
  let state = shape.seed;
  const random = () => (state = (state * 16807) % 2147483647) / 2147483647;
  const pick = (list) => list[Math.floor(list.length * random())];
  const bands = ["a", "b", "c"].slice(0, shape.bands).map((id) => ({ id, subcarriers: pick([1, shape.subcarriers]) }));
  const ids = [...stations, ...ships].map(({ id }) => id);
  const links = [];
  const add = (link) => {
    const chosen = new Set([pick(bands).id, ...(random() < 0.2 ? [pick(bands).id] : [])]);
    for (const band of chosen) links.push({ ...link, band, rateBps: link.rateBps * pick([1, 1, 1.25]) });
  };
  for (let k = 0; k < columns.count; k++) {
    const [slot, from, to] = [columns.slot[k], ids[columns.from[k]], ids[columns.to[k]]];
    add({ slot, from, to, rateBps: columns.rateBps[k], powerW: columns.powerW[k] });
  }
  for (let slot = 0; slot < slots; slot++) {
    for (const { id: from } of ships) {
      // A link that costs nothing must not carry data that its sender lacks.
      const powerW = shape.hasExtras && random() < 0.15 ? 0 : 1;
      if (random() < 0.75) add({ slot, from, to: pick(stations).id, rateBps: RATES[shape.rates](random), powerW });
    }
  }
  const withUploads = ships.map((ship) => {
    const reachBits = links.reduce(
      (sum, link) => sum + (link.from === ship.id && link.to[0] === "B") * link.rateBps,
      0,
    );
    const uploadBits = random() < 0.3 ? 0 : Math.ceil(0.6 * shape.mostLoad * random() * (reachBits || 1e5));
    const uploadSlot = random() < 0.3 ? Math.floor(slots * random() * random()) : 0;
    const demandBits = shape.data === "up" ? 0 : ship.demandBits;
    return { ...ship, demandBits, ...(shape.data !== "down" && { uploadBits, uploadSlot }) };
  });
  return createProblem({ slots, slotSeconds: 1, bands, stations, ships: withUploads, links });
}

export const FAMILIES = {
  downloads: { arbitrary: arbitraryProblem, draw: drawProblem },
  "uploads and bands": { arbitrary: arbitraryNetwork, draw: drawNetwork },
};

/** The verified energy of an outcome in which no stage failed, or Infinity if it has no schedule. */
export function energyOf(problem, { failure, schedule, notes }) {
  assert.equal(notes, undefined);
  const { feasible, energyJ } = verify(problem, schedule);
  assert.ok(failure || feasible);
  return failure ? Infinity : energyJ;
}
