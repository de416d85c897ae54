// Seeded benchmark problems with messages, batteries, storage and other objectives, on the sea and radio of problems.mjs.
import { ProblemBuilder } from "../dist/model/problem-builder.js";
import { gainBetween, MIN_RATE_BPS, noiseWAt, randomStream, rateBpsAt } from "./sea.mjs";

// down, up, peer: messages for each ship from the shore, to the shore, and to another ship.
// life: the time from a message's release to its deadline, as a share of the voyage.
// load: all messages, as a share of what the subcarriers carry on direct links.
// budget: the energy budget, as a share of what the direct links would spend.
const MEDIUM = { ships: 30, slots: 240, slotSeconds: 60, subcarriers: 10, down: 0, up: 0, peer: 0 };
const TINY = { ships: 5, slots: 14, slotSeconds: 600, subcarriers: 2 };
const KINDS = {
  updates: { objective: "energy", down: 4, up: 2, life: 0.3, load: 0.25 },
  peers: { objective: "energy", down: 1, peer: 2, life: 0.5, load: 0.12 },
  limited: { objective: "energy", down: 2, life: 0.7, load: 0.3, hasLimits: true },
  video: { objective: "throughput", up: 6, life: 0.2, load: 1.6, mostWeight: 5, hasLimits: true },
  fair: { objective: "fairness", down: 2, life: 0.5, load: 1.6 },
  prompt: { objective: "delay", down: 3, life: 0.5, load: 0.2, budget: 0.85 },
};
export const TRAFFIC = Object.fromEntries(
  Object.entries(KINDS).flatMap(([name, kind]) => {
    const medium = { ...MEDIUM, ...kind };
    const fewer = { down: Math.min(medium.down, 2), up: Math.min(medium.up, 2), peer: Math.min(medium.peer, 1) };
    return [
      [name, medium],
      [`${name}-tiny`, { ...medium, ...TINY, ...fewer, life: Math.max(kind.life, 0.5) }],
    ];
  }),
);

const NOISE_W = noiseWAt(20);
const STATION_RECEIVE_GAIN = 4;
const MAST = { node: 0, x: 0, y: 0, heightM: 100, powerW: 10 };
const SHIP_POWER_W = 1;

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** `messageFactor` gives that many times the messages, each that much smaller, so that the load stays the same. */
export function trafficProblem(name, seed = 1, { messageFactor = 1 } = {}) {
  const kind = TRAFFIC[name];
  const { slots, slotSeconds, subcarriers, objective, budget, hasLimits } = kind;
  const uniform = randomStream(seed);
  const voyageSeconds = slots * slotSeconds;
  const fleet = Array.from({ length: kind.ships }, (_, k) => ({
    id: `S${k + 1}`,
    offshoreM: uniform(4000, 45000),
    abeamSeconds: uniform(0.2, 0.8) * voyageSeconds,
    speedMps: uniform(3, 7) * (uniform(0, 1) < 0.5 ? -1 : 1),
    downBps: new Array(slots).fill(0),
    upBps: new Array(slots).fill(0),
  }));

  let expectedLinks = 0;
  forEachLink(kind, fleet, (slot, from, to, rateBps) => {
    expectedLinks++;
    if (from === MAST.node) fleet[to - 1].downBps[slot] = rateBps;
    if (to === MAST.node) fleet[from - 1].upBps[slot] = rateBps;
  });
  const { messages, directJ } = drawMessages(kind, fleet, uniform, messageFactor);
  const allBits = sum(messages.map(({ bits }) => bits));
  const drawLimits = () => ({
    storageBits: Math.round((uniform(0.2, 1) * allBits) / fleet.length / 2),
    battery: {
      initialJ: Math.round(uniform(0, 0.03) * voyageSeconds),
      capacityJ: Math.round(0.04 * voyageSeconds),
      harvestW: Math.round(uniform(0, kind.up ? 400 : 40)) / 1000,
    },
    ...(objective === "energy" && { energyWeight: 2 }),
  });
  const header = {
    slots,
    slotSeconds,
    subcarriers,
    objective,
    ...(budget && { energyBudgetJ: Math.round(budget * directJ) }),
    stations: [{ id: "BS", powerW: MAST.powerW }],
    ships: fleet.map(({ id }) => ({ id, powerW: SHIP_POWER_W, demandBits: 0, ...(hasLimits && drawLimits()) })),
    messages,
  };
  const builder = new ProblemBuilder(header, { expectedLinks });
  forEachLink(kind, fleet, (...link) => builder.add(...link));
  return builder.build();
}

function forEachLink({ slots, slotSeconds, up, peer }, fleet, visit) {
  for (let slot = 0; slot < slots; slot++) {
    const ships = fleet.map(({ speedMps, abeamSeconds, offshoreM }, k) => {
      const x = speedMps * ((slot + 0.5) * slotSeconds - abeamSeconds);
      return { node: k + 1, x, y: offshoreM, heightM: 20, powerW: SHIP_POWER_W };
    });
    const offer = (from, to, noiseW) => {
      const rateBps = rateBpsAt((from.powerW * gainBetween(from, to)) / noiseW);
      if (rateBps >= MIN_RATE_BPS) visit(slot, from.node, to.node, rateBps);
    };
    if (up || peer) for (const ship of ships) offer(ship, MAST, NOISE_W / STATION_RECEIVE_GAIN);
    for (const ship of ships) for (const sender of [MAST, ...ships]) if (sender !== ship) offer(sender, ship, NOISE_W);
  }
}

/** A message is sized by the direct links in its life. It is left out where they are missing for too much of it. */
function drawMessages(kind, fleet, uniform, messageFactor) {
  const { slots, slotSeconds, subcarriers, load, mostWeight } = kind;
  const lifeSlots = Math.round(kind.life * slots);
  const routes = ["down", "up", "peer"].flatMap((route) => Array(Math.round(kind[route] * messageFactor)).fill(route));
  const messages = [];
  let directJ = 0;
  for (const [j, ship] of fleet.entries()) {
    for (const route of routes) {
      const releaseSlot = Math.floor(uniform(0, slots - lifeSlots + 1));
      const other = fleet[(j + 1 + Math.floor(uniform(0, fleet.length - 1))) % fleet.length];
      const [size, weight] = [uniform(0.5, 1.5), Math.ceil(uniform(0, mostWeight ?? 1))];
      const { ends, legs } = {
        down: { ends: { to: ship.id }, legs: [ship.downBps] },
        up: { ends: { from: ship.id }, legs: [ship.upBps] },
        peer: { ends: { from: ship.id, to: other.id }, legs: [ship.upBps, other.downBps] },
      }[route];
      const legsBps = legs.map((ratesBps) => ratesBps.slice(releaseSlot, releaseSlot + lifeSlots));
      const neededSlots = route === "peer" ? lifeSlots : lifeSlots / 2;
      if (legsBps.some((ratesBps) => ratesBps.filter(Boolean).length < neededSlots)) continue;
      const meanBps = Math.min(...legsBps.map((ratesBps) => sum(ratesBps) / lifeSlots));
      const seconds = (size * load * subcarriers * (slots * slotSeconds)) / (fleet.length * routes.length);
      directJ += seconds * (route === "down" ? MAST.powerW : SHIP_POWER_W);
      messages.push({
        id: `m${messages.length + 1}`,
        ...ends,
        bits: Math.round(meanBps * seconds),
        releaseSlot,
        deadlineSlot: releaseSlot + lifeSlots - 1,
        ...(mostWeight && { weight }),
      });
    }
  }
  return { messages, directJ };
}
