// The optimum of a very small problem with messages, written plainly from the rules. It imports nothing from the product.
// It has its own simplex method, and branches on the links that compete for a radio or a subcarrier.

const NOISE = 1e-9;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Minimises costs · x over x ≥ 0 and rows { a, most } that say a · x ≤ most. Gives x, or undefined if there is none. */
function simplex(costs, rows) {
  // A dictionary: each line is a basic variable, then come the two objectives. Column n is the first phase's variable.
  const [n, m] = [costs.length, rows.length];
  const lines = [...rows.map(({ a, most }) => [...a, -1, most]), [...costs, 0, 0], [...costs.map(() => 0), 1, 0]];
  const [basic, free] = [rows.map((_, i) => n + i), [...costs.keys(), -1]];
  const pivot = (r, c) => {
    const inverse = 1 / lines[r][c];
    const scaled = (lines[r] = lines[r].map((value, j) => (j === c ? inverse : value * inverse)));
    lines.forEach((line, i) => {
      const factor = line[c];
      if (i === r || factor === 0) return;
      line[c] = 0;
      for (let j = 0; j < line.length; j++) line[j] -= factor * scaled[j];
    });
    [basic[r], free[c]] = [free[c], basic[r]];
  };
  const least = (items, before) => items.reduce((best, item) => (before(item, best) < 0 ? item : best), items[0]);
  // The steepest cost first, and then Bland's rule, which cannot cycle.
  const minimise = (objective) => {
    for (let step = 0; ; step++) {
      const entering = [...free.keys()].filter((j) => lines[objective][j] < -NOISE && free[j] >= 0);
      if (entering.length === 0) return;
      const c = least(entering, (j, k) => (step < 100 ? lines[objective][j] - lines[objective][k] : free[j] - free[k]));
      const ratio = (i) => Math.max(0, lines[i][n + 1]) / lines[i][c];
      const leaving = [...basic.keys()].filter((i) => lines[i][c] > NOISE);
      pivot(
        least(leaving, (i, k) => (Math.abs(ratio(i) - ratio(k)) < 1e-12 ? basic[i] - basic[k] : ratio(i) - ratio(k))),
        c,
      );
    }
  };
  if (rows.some(({ most }) => most < 0)) {
    pivot(
      least([...rows.keys()], (i, k) => rows[i].most - rows[k].most),
      n,
    );
    minimise(m + 1);
    const r = basic.indexOf(-1);
    if (r >= 0 && lines[r][n + 1] > NOISE) return undefined;
    if (r >= 0)
      pivot(
        r,
        least([...free.keys()], (j, k) => Math.abs(lines[r][k]) - Math.abs(lines[r][j])),
      );
  }
  minimise(m);
  return costs.map((_, j) => (basic.includes(j) ? lines[basic.indexOf(j)][n + 1] : 0));
}

/** Every rule but those of radios and subcarriers. The variables are each message's η on each link, and a last for the fair share. */
function linearProgram(description) {
  const { slots, slotSeconds, stations, ships, links, objective = "energy", constraints = [], cost } = description;
  const nodes = new Map([...stations, ...ships].map((node) => [node.id, node]));
  const placeOf = (id) => (ships.some((ship) => ship.id === id) ? id : undefined);
  const messages = [
    ...(description.messages ?? []),
    ...ships.map(({ id, demandBits, deadlineSlot = slots - 1 }) => ({ to: id, bits: demandBits, deadlineSlot })),
    ...ships.map(({ id, uploadBits, uploadSlot }) => ({
      from: id,
      bits: uploadBits,
      releaseSlot: uploadSlot,
      deadlineSlot: slots - 1,
    })),
  ].filter(({ bits }) => bits > 0);
  const uses = messages.flatMap((message) =>
    links
      .filter(({ slot }) => slot >= (message.releaseSlot ?? 0) && slot <= (message.deadlineSlot ?? slots))
      .filter(({ from }) => placeOf(from) !== message.to)
      .map((link) => ({ message, link, bits: link.rateBps * slotSeconds })),
  );
  const vector = (of, share = 0) => [...uses.map(of), share];
  const rows = [];
  const atMost = (most, of, share) => rows.push({ a: vector(of, share), most });
  const delivered = ({ message, link, bits }) => (placeOf(link.to) === message.to ? bits : 0);
  const spentJ = ({ link }, id) => {
    const { receivePowerW = 0 } = nodes.get(link.to);
    return slotSeconds * ((link.from === id) * (link.powerW - receivePowerW) + (link.to === id) * receivePowerW);
  };
  const weightedJ = (use) => sum([...nodes.values()].map(({ id, energyWeight = 1 }) => energyWeight * spentJ(use, id)));
  const gained = ({ link, bits }, place, receivedBy, sentBy) =>
    bits *
    ((placeOf(link.to) === place && link.slot <= receivedBy) - (placeOf(link.from) === place && link.slot <= sentBy));

  for (const link of links) atMost(1, (use) => Number(use.link === link));
  for (let slot = 0; slot < slots; slot++) {
    for (const message of messages) {
      for (const place of [undefined, ...ships.map(({ id }) => id)]) {
        if (!uses.some(({ message: m, link }) => m === message && link.slot === slot && placeOf(link.from) === place))
          continue;
        atMost(
          place === message.from ? message.bits : 0,
          (use) => (use.message === message) * -gained(use, place, slot - 1, slot),
        );
      }
    }
    for (const { id, storageBits } of ships.filter((ship) => ship.storageBits !== undefined)) {
      const isStored = ({ from, to, deadlineSlot = slots }) => from !== id && to !== id && slot < deadlineSlot;
      atMost(storageBits, (use) => isStored(use.message) * gained(use, id, slot, slot));
    }
    // No run of slots spends more than its harvest and what the battery can hold as the run begins.
    for (const { id, battery } of [...nodes.values()].filter((node) => node.battery)) {
      const { initialJ, capacityJ = Infinity, harvestW = 0 } = battery;
      for (let first = slot, harvestJ = 0; first >= 0; first--) {
        harvestJ += slotSeconds * (harvestW[first] ?? harvestW);
        const inRun = ({ link }) => link.slot >= first && link.slot <= slot;
        atMost(harvestJ + (first === 0 ? initialJ : capacityJ), (use) => inRun(use) * spentJ(use, id));
      }
    }
  }
  atMost(description.energyBudgetJ ?? Infinity, weightedJ);
  for (const { coefficient, atMost: most = Infinity, atLeast = -Infinity } of constraints) {
    atMost(most, ({ link }) => coefficient(link));
    atMost(-atLeast, ({ link }) => -coefficient(link));
  }
  if (objective === "energy" || objective === "delay")
    for (const message of messages) atMost(-message.bits, (use) => (use.message === message) * -delivered(use));
  atMost(1, () => 0, 1);
  for (const { id } of objective === "fairness" ? ships : []) {
    const own = messages.filter(({ from, to }) => (from ?? to) === id);
    if (own.length > 0)
      atMost(0, (use) => own.includes(use.message) * -delivered(use), sum(own.map(({ bits }) => bits)));
  }
  const allBits = sum(messages.map(({ bits }) => bits));
  const costs = {
    energy: vector((use) => (cost ? cost(use.link) : weightedJ(use))),
    delay: vector(
      (use) => (delivered(use) * (use.link.slot + 1 - (use.message.releaseSlot ?? 0)) * slotSeconds) / allBits,
    ),
    throughput: vector((use) => -delivered(use) * (use.message.weight ?? 1)),
    fairness: vector(() => 0, -1),
  }[objective];
  const joules = vector(({ link }) => link.powerW * slotSeconds);
  return { uses, rows: rows.filter(({ most }) => most < Infinity), costs, joules };
}

/** Some of these links that cannot all be used, if there are any. */
function clashIn({ ships, bands }, used) {
  for (const { slot } of used) {
    const together = used.filter((link) => link.slot === slot);
    const groups = [
      ...ships.map(({ id }) => [together.filter(({ from, to }) => from === id || to === id), 1]),
      ...bands.map(({ id, subcarriers }) => [together.filter(({ band }) => band === id), subcarriers]),
    ];
    for (const [group, most] of groups) if (group.length > most) return group.slice(0, most + 1);
  }
  return undefined;
}

function leastCost(description, uses, costs, rows) {
  let best = Infinity;
  const seen = new Set();
  const search = (banned) => {
    const open = [...costs.keys()].filter((j) => !banned.includes(uses[j]?.link));
    if (seen.has(`${open}`)) return;
    seen.add(`${open}`);
    const pick = (values) => open.map((j) => values[j]);
    const binding = rows.filter(({ a, most }) => most < 0 || open.some((j) => a[j] > 0));
    const x = simplex(
      pick(costs),
      binding.map(({ a, most }) => ({ a: pick(a), most })),
    );
    const cost = x ? sum(open.map((j, k) => costs[j] * x[k])) : Infinity;
    if (cost >= best - NOISE) return;
    const clash = clashIn(description, [...new Set(open.flatMap((j, k) => (x[k] > NOISE && uses[j]?.link) || []))]);
    if (clash) for (const link of clash) search([...banned, link]);
    else best = cost;
  };
  search([]);
  return best;
}

/**
 * The best value, and the least energy at that value, or undefined if there is no schedule. It takes what `createProblem`
 * takes, with `bands`, each link's `band` and `powerW`, and numbers of modest size.
 */
export function optimumOf(description) {
  const { uses, rows, costs, joules } = linearProgram(description);
  const cost = leastCost(description, uses, costs, rows);
  if (cost === Infinity) return undefined;
  const energyJ = leastCost(description, uses, joules, [...rows, { a: costs, most: cost + NOISE }]);
  return { value: Math.abs(cost), energyJ };
}
