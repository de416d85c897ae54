import { deadlineSlotOf, type Problem } from "./problem";
import { linkNumbers, type ScheduleInput } from "./schedule";

export interface Violation {
  /** 2b: one link a ship; 2c: N links a slot; 2d: the link exists; 2e: η in [0, 1]; 2f: demand; 2g: buffer ≥ 0. */
  readonly constraint: "2b" | "2c" | "2d" | "2e" | "2f" | "2g";
  readonly slot: number;
  /** Absent for (2c), which concerns the whole slot. */
  readonly ship?: string;
  /** For (2f) and (2g). */
  readonly missingBits?: number;
  readonly message: string;
}

export interface Verdict {
  readonly feasible: boolean;
  readonly energyJ: number;
  readonly violations: readonly Violation[];
}

const ETA_TOLERANCE = 1e-6;
/** A ship may lack this share of its own demand, so a large neighbour cannot hide a small ship's shortfall. */
const DEMAND_TOLERANCE = 1e-6;
/** Rounding error grows with the data that passed through a buffer. */
const THROUGHPUT_TOLERANCE = 1e-9;

/** Checks (2b)-(2g) and adds up (2a). It shares no logic with any scheduler. Rows with η = 0 are ignored. */
export function verify(problem: Problem, schedule: ScheduleInput): Verdict {
  const { links, ships, slotSeconds } = problem;
  const violations: Violation[] = [];
  const report = (violation: Violation): void => {
    violations.push({
      ...violation,
      message: `(${violation.constraint}) slot ${violation.slot}: ${violation.message}`,
    });
  };

  const usedInSlot = Array.from({ length: problem.slots }, (): { link: number; eta: number }[] => []);
  linkNumbers(problem, schedule).forEach((link, row) => {
    const { slot, from, to, eta, powerW } = schedule[row];
    if (eta === 0) return;
    if (link < 0) {
      const level = powerW === undefined ? "" : ` at ${powerW} W`;
      report({ constraint: "2d", slot, ship: to, message: `there is no link from ${from} to ${to}${level}` });
    } else if (!(typeof eta === "number" && eta > 0 && eta <= 1 + ETA_TOLERANCE)) {
      report({ constraint: "2e", slot, ship: to, message: `eta of ${from} → ${to} is ${eta}, outside 0 to 1` });
    } else {
      usedInSlot[slot].push({ link, eta });
    }
  });

  const heldBits = ships.map((ship) => ship.initialBits ?? 0);
  const receivedBits = [...heldBits];
  const meanDemandBits = ships.reduce((sum, ship) => sum + ship.demandBits, 0) / ships.length;
  const slackBits = (j: number): number =>
    Math.min(
      DEMAND_TOLERANCE * meanDemandBits,
      DEMAND_TOLERANCE * ships[j].demandBits + THROUGHPUT_TOLERANCE * receivedBits[j],
    );
  const dueInSlot = Array.from({ length: problem.slots }, (): number[] => []);
  ships.forEach((ship, j) => dueInSlot[deadlineSlotOf(problem, ship)].push(j));
  const shortShips = new Set<number>();
  let energyJ = 0;

  usedInSlot.forEach((used, slot) => {
    if (used.length > problem.subcarriers) {
      report({ constraint: "2c", slot, message: `${used.length} links share ${problem.subcarriers} subcarriers` });
    }
    const linksOfShip = new Map<number, number>();
    const senders: number[] = [];
    for (const { link, eta } of used) {
      const bits = links.rateBps[link] * eta * slotSeconds;
      energyJ += links.powerW[link] * eta * slotSeconds;
      const sender = links.from[link] - problem.stations.length;
      const receiver = links.to[link] - problem.stations.length;
      heldBits[receiver] += bits;
      receivedBits[receiver] += bits;
      linksOfShip.set(receiver, (linksOfShip.get(receiver) ?? 0) + 1);
      if (sender < 0) continue;
      heldBits[sender] -= bits;
      linksOfShip.set(sender, (linksOfShip.get(sender) ?? 0) + 1);
      senders.push(sender);
    }
    for (const [j, count] of linksOfShip) {
      if (count > 1)
        report({ constraint: "2b", slot, ship: ships[j].id, message: `${ships[j].id} is on ${count} links` });
    }
    for (const j of new Set(senders)) {
      if (heldBits[j] >= -slackBits(j)) continue;
      const message = `${ships[j].id} sends ${formatBits(-heldBits[j])} bits more than it holds`;
      report({ constraint: "2g", slot, ship: ships[j].id, missingBits: -heldBits[j], message });
    }
    const pastDeadline = senders.filter((j) => deadlineSlotOf(problem, ships[j]) < slot);
    for (const j of [...dueInSlot[slot], ...pastDeadline]) {
      const missingBits = ships[j].demandBits - heldBits[j];
      if (missingBits <= slackBits(j) || shortShips.has(j)) continue;
      shortShips.add(j);
      const message = `${ships[j].id} lacks ${formatBits(missingBits)} of its ${formatBits(ships[j].demandBits)} bits`;
      report({ constraint: "2f", slot, ship: ships[j].id, missingBits, message });
    }
  });
  return { feasible: violations.length === 0, energyJ, violations };
}

function formatBits(bits: number): string {
  return bits < 1 ? String(Number(bits.toPrecision(3))) : Math.round(bits).toLocaleString("en-US");
}
