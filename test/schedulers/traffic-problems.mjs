// Very small random problems with messages and every sort of limit, as `createProblem` and the oracle take them.

export const OBJECTIVES = ["energy", "throughput", "fairness", "delay"];

/** The objective goes round with the seed. */
export function drawTraffic(seed) {
  let state = (seed * 2654435761) % 2147483647;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const pick = (...list) => list[Math.floor(list.length * random())];
  const between = (least, most) => Math.round(100 * (least + (most - least) * random())) / 100;
  const sometimes = (chance, make) => (random() < chance ? make() : {});
  const some = (count, make) => Array.from({ length: count }, (_, k) => make(k));

  const objective = OBJECTIVES[seed % OBJECTIVES.length];
  const [slots, slotSeconds] = [pick(2, 3, 3, 4), pick(1, 2)];
  const mostBits = slotSeconds * (objective === "energy" || objective === "delay" ? 1.5 : 8);
  const bands = some(pick(1, 1, 2), (k) => ({ id: `band${k}`, subcarriers: pick(1, 2) }));
  const battery = () => ({
    initialJ: between(0, 3),
    ...sometimes(0.6, () => ({ capacityJ: between(3, 4) })),
    ...sometimes(0.7, () => ({
      harvestW: pick(
        between(0, 1),
        some(slots, () => pick(0, between(0, 3))),
      ),
    })),
  });
  const node = (id, powerW) => ({
    id,
    powerW,
    ...sometimes(0.25, () => ({ battery: battery() })),
    ...sometimes(0.2, () => ({ receivePowerW: between(0.1, 0.5) })),
    ...sometimes(0.2, () => ({ energyWeight: pick(0, 0.5, 3) })),
  });
  const stations = some(pick(1, 1, 2), (k) => node(`B${k}`, 4));
  const ships = some(pick(2, 3, 3), (k) => ({
    ...node(`S${k}`, 1),
    demandBits: 0,
    ...sometimes(0.12, () => ({ demandBits: between(0.1, mostBits), deadlineSlot: slots - pick(1, 2) })),
    ...sometimes(0.12, () => ({ uploadBits: between(0.1, mostBits), uploadSlot: pick(0, 1) })),
    ...sometimes(0.35, () => ({ storageBits: pick(0, between(0, 1), between(0, 2)) })),
  }));
  const pairs = [...stations, ...ships].flatMap((from) =>
    [...stations, ...ships]
      .filter((to) => to !== from && [from, to].some((end) => ships.includes(end)))
      .map((to) => [from, to]),
  );
  // The oracle's time grows quickly with the number of links.
  const density = Math.min(0.8, pick(12, 16, 20) / (slots * pairs.length));
  const links = some(slots, (slot) =>
    pairs.flatMap(([from, to]) => {
      if (random() > density) return [];
      const rateBps = pick(between(0.3, 2), between(1, 6));
      const link = { slot, from: from.id, to: to.id, band: pick(...bands).id };
      const levels = pick(
        [[1, 1]],
        [[1, 1]],
        [[1, 1]],
        [[1, 1]],
        [[1, 1]],
        [[0, 1]],
        [
          [1, 1],
          [0.25, 0.5],
        ],
      );
      return levels.map(([ofPower, ofRate]) => ({
        ...link,
        rateBps: ofRate * rateBps,
        powerW: ofPower * from.powerW + (to.receivePowerW ?? 0),
      }));
    }),
  ).flat();
  const messages = some(pick(1, 2, 2, 3), (k) => {
    const [from, to] = pick(...pairs);
    return {
      id: `m${k}`,
      ...(ships.includes(from) && { from: from.id }),
      ...(ships.includes(to) && { to: to.id }),
      bits: between(0.1, mostBits),
      ...sometimes(0.3, () => ({ releaseSlot: pick(0, 1) })),
      ...sometimes(0.5, () => ({ deadlineSlot: Math.max(1, slots - pick(1, 2)) })),
      ...sometimes(0.5, () => ({ weight: pick(0.5, 2, 5) })),
    };
  });
  const byLink = (draw) => {
    const keyOf = ({ slot, from, to }) => `${slot} ${from} ${to}`;
    const values = new Map(links.map((link) => [keyOf(link), draw()]));
    return (link) => values.get(keyOf(link));
  };
  const constraints = some(pick(0, 0, 1, 1, 2), (k) => {
    const least = pick(0, 0, -2);
    const limits = pick(
      { atMost: between(least / 4, 2) },
      { atMost: between(0, 2) },
      { atLeast: between(least, 1.5) },
      { atLeast: 0.5, atMost: 1 },
    );
    return { name: `rule${k}`, coefficient: byLink(() => pick(0, between(least, 2))), ...limits };
  });
  return {
    ...{ slots, slotSeconds, bands, stations, ships, links, messages, objective, constraints },
    ...sometimes(0.25, () => ({ energyBudgetJ: between(0.5, 8) })),
    ...sometimes(objective === "energy" ? 0.3 : 0, () => ({
      cost: byLink(() => pick(0, between(0, 5), between(0, 5))),
    })),
  };
}

/** The same problem with every amount of data multiplied. Only the value of throughput changes. */
export function withBitsTimes(description, factor) {
  const scaled = (item) =>
    Object.fromEntries(
      Object.entries(item).map(([key, value]) => [key, /^bits$|Bits$|Bps$/.test(key) ? factor * value : value]),
    );
  const { ships, links, messages } = description;
  return { ...description, ships: ships.map(scaled), links: links.map(scaled), messages: messages.map(scaled) };
}
