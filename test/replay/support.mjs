import { createProblem } from "../../dist/model/index.js";

/** Four ships for twelve slots: small, but with relays worth using. */
export const SCENARIO = {
  time: { duration: "1 h", slot: "5 min" },
  radio: { subcarriers: 2 },
  stations: [{ position: [50, 0] }],
  traffic: { ships: 4, offshore: ["12 km", "38 km"] },
  demand: { load: 0.3 },
};

export const ROUGH_SEA = {
  fading: "rician",
  shadowing: "3 dB",
  delay: "5 min",
  pace: "5%",
  offLane: "500 m",
  dropout: { probability: 0.3, duration: "10 min" },
};

/** A problem with one-second slots, from `[slot, from, to, rateBps]` rows and each ship's own keys. */
export function problemOf(slots, ships, rows) {
  return createProblem({
    ...{ slots, slotSeconds: 1, subcarriers: 2, stations: [{ id: "BS", powerW: 10 }] },
    ships: Object.entries(ships).map(([id, keys]) => ({ id, powerW: 1, ...keys })),
    links: rows.map(([slot, from, to, rateBps]) => ({ slot, from, to, rateBps })),
  });
}
