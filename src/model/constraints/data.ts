import { deadlineSlotOf, type Problem, type Ship } from "../problem";
import { shipIndex } from "../roles";
import type { Direction } from "../schedule";
import { formatBits, violation, type Use, type Uses, type Violation } from "./violation";

/** A ship may lack this share of its own data, so a large neighbour cannot hide a small ship's shortfall. */
const DEMAND_TOLERANCE = 1e-6;
/** Rounding error grows with the data that passed through a buffer. */
const THROUGHPUT_TOLERANCE = 1e-9;

/** (2f) and (2g) for the ships' data: each holds its demand from its deadline on, and sends only what it holds. */
export function checkDownloads(problem: Problem, uses: Uses): Violation[] {
  const { ships } = problem;
  const buffers = new Buffers(problem, "down", (ship) => ship.demandBits);
  ships.forEach((ship, j) => buffers.receive(j, ship.initialBits ?? 0));
  const dueInSlot = shipsBySlot(problem, (ship) => deadlineSlotOf(problem, ship));
  const shortShips = new Set<number>();
  return uses.flatMap((used, slot) => {
    const senders = buffers.carry(used);
    const violations = buffers.overdrawn(senders, slot);
    const pastDeadline = senders.filter((j) => deadlineSlotOf(problem, ships[j]) < slot);
    for (const j of [...dueInSlot[slot], ...pastDeadline]) {
      const { id, demandBits } = ships[j];
      const missingBits = demandBits - buffers.heldBits[j];
      if (missingBits <= buffers.slackBits(j) || shortShips.has(j)) continue;
      shortShips.add(j);
      const words = `${id} lacks ${formatBits(missingBits)} of its ${formatBits(demandBits)} bits`;
      violations.push(violation({ constraint: "2f", slot, ship: id, missingBits }, words));
    }
    return violations;
  });
}

/** (2f) and (2g) for the shore's data: a ship sends only what it holds, and holds none at the end. */
export function checkUploads(problem: Problem, uses: Uses): Violation[] {
  const { ships, slots } = problem;
  const buffers = new Buffers(problem, "up", (ship) => ship.uploadBits ?? 0);
  const readyInSlot = shipsBySlot(problem, (ship) => ship.uploadSlot ?? 0);
  const violations = uses.flatMap((used, slot) => {
    for (const j of readyInSlot[slot]) buffers.receive(j, ships[j].uploadBits ?? 0);
    return buffers.overdrawn(buffers.carry(used), slot);
  });
  ships.forEach(({ id }, j) => {
    const missingBits = buffers.heldBits[j];
    if (missingBits <= buffers.slackBits(j)) return;
    const words = `${id} still holds ${formatBits(missingBits)} bits for the shore`;
    violations.push(violation({ constraint: "2f", slot: slots - 1, ship: id, direction: "up", missingBits }, words));
  });
  return violations;
}

/** What each ship holds of one direction's data. */
class Buffers {
  readonly heldBits: number[];
  private readonly receivedBits: number[];
  private readonly ownBits: number[];
  private readonly meanOwnBits: number;

  constructor(
    private readonly problem: Problem,
    private readonly direction: Direction,
    ownBitsOf: (ship: Ship) => number,
  ) {
    this.ownBits = problem.ships.map(ownBitsOf);
    this.meanOwnBits = this.ownBits.reduce((sum, bits) => sum + bits, 0) / problem.ships.length;
    this.heldBits = problem.ships.map(() => 0);
    this.receivedBits = problem.ships.map(() => 0);
  }

  slackBits(j: number): number {
    const ownSlackBits = DEMAND_TOLERANCE * this.ownBits[j] + THROUGHPUT_TOLERANCE * this.receivedBits[j];
    return Math.min(DEMAND_TOLERANCE * this.meanOwnBits, ownSlackBits);
  }

  receive(j: number, bits: number): void {
    this.heldBits[j] += bits;
    this.receivedBits[j] += bits;
  }

  /** Moves one slot's data, and returns the ships that sent. */
  carry(used: readonly Use[]): number[] {
    const { problem } = this;
    const { from, to, rateBps } = problem.links;
    const senders = new Set<number>();
    for (const { link, eta, direction } of used) {
      if (direction !== this.direction) continue;
      const bits = rateBps[link] * eta * problem.slotSeconds;
      const sender = shipIndex(problem, from[link]);
      const receiver = shipIndex(problem, to[link]);
      if (receiver >= 0) this.receive(receiver, bits);
      if (sender < 0) continue;
      this.heldBits[sender] -= bits;
      senders.add(sender);
    }
    return [...senders];
  }

  overdrawn(senders: readonly number[], slot: number): Violation[] {
    const isUp = this.direction === "up";
    return senders.flatMap((j) => {
      const missingBits = -this.heldBits[j];
      if (missingBits <= this.slackBits(j)) return [];
      const ship = this.problem.ships[j].id;
      const words = `${ship} sends ${formatBits(missingBits)} bits more ${isUp ? "towards the shore " : ""}than it holds`;
      return violation({ constraint: "2g", slot, ship, ...(isUp && { direction: "up" }), missingBits }, words);
    });
  }
}

function shipsBySlot(problem: Problem, slotOf: (ship: Ship) => number): number[][] {
  const bySlot = Array.from({ length: problem.slots }, (): number[] => []);
  problem.ships.forEach((ship, j) => bySlot[slotOf(ship)].push(j));
  return bySlot;
}
