import { shipInWindow } from "../../model/window";
import { deadlineSlotOf, type Problem, type Ship } from "../../model/problem";
import { shipIndex } from "../../model/roles";
import { directionOfArc, linkOfArc, type Direction, type EtaByLink } from "../../model/schedule";
import { slotBits } from "../shared/direct-links";

/** What is left of a ship's data below this share of it is rounding error. The verifier allows far more. */
const ROUNDING = 1e-10;

/** By direction and ship: what a schedule brings on board, less what it sends on. */
export function netBits(problem: Problem, etaByArc: EtaByLink): Record<Direction, number[]> {
  const net = { down: problem.ships.map(() => 0), up: problem.ships.map(() => 0) };
  for (const [arc, eta] of etaByArc) {
    const link = linkOfArc(problem, arc);
    const bits = eta * slotBits(problem, link);
    const [sender, receiver] = [problem.links.from[link], problem.links.to[link]].map((node) =>
      shipIndex(problem, node),
    );
    if (sender >= 0) net[directionOfArc(problem, arc)][sender] -= bits;
    if (receiver >= 0) net[directionOfArc(problem, arc)][receiver] += bits;
  }
  return net;
}

/** What the ships have on board between two windows. */
export class Cargo {
  private readonly heldBits: number[];
  private readonly unsentBits: number[];
  private readonly meanUploadBits: number;

  constructor(private readonly problem: Problem) {
    this.heldBits = problem.ships.map(({ initialBits = 0 }) => initialBits);
    this.unsentBits = problem.ships.map(({ uploadBits = 0 }) => uploadBits);
    this.meanUploadBits = this.unsentBits.reduce((sum, bits) => sum + bits, 0) / problem.ships.length;
  }

  /** The ships as a window sees them, asking for all that is left. */
  shipsIn(firstSlot: number, slots: number): Ship[] {
    return this.problem.ships.map((ship, j) => {
      const { demandBits, uploadBits = 0 } = ship;
      const isServed = this.heldBits[j] >= demandBits * (1 - ROUNDING);
      const initialBits = Math.max(this.heldBits[j], isServed ? demandBits : 0);
      const unsentBits = this.unsentBits[j] > ROUNDING * (uploadBits || this.meanUploadBits) ? this.unsentBits[j] : 0;
      return shipInWindow({ ...ship, initialBits, uploadBits: unsentBits }, firstSlot, slots);
    });
  }

  /** Whether the ship's data in that direction cannot wait for a window that starts at `nextSlot`. */
  isDue(ship: number, direction: Direction, nextSlot: number): boolean {
    const { problem } = this;
    return nextSlot > (direction === "up" ? problem.slots - 1 : deadlineSlotOf(problem, problem.ships[ship]));
  }

  carry(window: Problem, etaByArc: EtaByLink): void {
    const { down, up } = netBits(window, etaByArc);
    down.forEach((bits, j) => (this.heldBits[j] += bits));
    up.forEach((bits, j) => (this.unsentBits[j] += bits));
  }
}
