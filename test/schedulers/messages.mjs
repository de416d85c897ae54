// Small seeded problems with messages, and with every sort of limit.
import { createProblem } from "../../dist/model/index.js";
import { seededRandom } from "../../dist/model/random.js";

/** Two stations and four ships on random links in two bands. `changes` replace keys of the problem. */
export function drawMessageProblem(seed, changes = {}) {
  const stream = seededRandom(seed, "message problems");
  const whole = (count) => stream.index(count);
  const sometimes = (keys) => (whole(3) === 0 ? keys : {});
  const slots = 6;
  const account = () => ({
    ...sometimes({ battery: { initialJ: whole(3), capacityJ: 3, harvestW: whole(3) / 4 } }),
    ...sometimes({ receivePowerW: 0.25 }),
    ...sometimes({ energyWeight: 2 }),
  });
  const stations = ["BS", "BS2"].map((id) => ({ id, powerW: 4, ...account() }));
  const ships = ["A", "B", "C", "D"].map((id) => ({
    ...{ id, powerW: 1, demandBits: 0, ...account() },
    ...sometimes({ storageBits: whole(6) }),
    ...(whole(6) === 0 && { demandBits: 3, uploadBits: 2, uploadSlot: 2 }),
  }));
  const nodes = [...stations, ...ships];
  const links = [];
  for (let slot = 0; slot < slots; slot++)
    for (const from of nodes)
      for (const to of nodes)
        if (from !== to && (ships.includes(from) || ships.includes(to)) && whole(3) === 0)
          links.push({ slot, from: from.id, to: to.id, band: "ab"[whole(2)], rateBps: 2 + whole(12) });
  const messages = Array.from({ length: 5 }, (_, k) => {
    const [first, releaseSlot] = [whole(4), whole(slots - 2)];
    const [one, other] = [ships[first].id, ships[(first + 1 + whole(3)) % 4].id];
    const ends = [{ to: one }, { from: one }, { from: one, to: other }][whole(3)];
    const deadlineSlot = Math.min(slots - 1, releaseSlot + 1 + whole(5));
    return { id: `m${k}`, ...ends, bits: 1 + whole(10), releaseSlot, deadlineSlot, weight: 1 + whole(3) };
  });
  const stationTime = { name: "station time", coefficient: (link) => Number(link.from === "BS"), atMost: 0.5 };
  return createProblem({
    ...{ slots, slotSeconds: 1, stations, ships, links, messages, objective: "throughput" },
    bands: ["a", "b"].map((id) => ({ id, subcarriers: 1 })),
    ...sometimes({ energyBudgetJ: 4 + whole(10) }),
    ...sometimes({ constraints: [stationTime] }),
    ...changes,
  });
}
