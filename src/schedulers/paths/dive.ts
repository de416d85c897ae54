// From the relaxation to a schedule: seat the links that it uses most, solve again, and repeat.
import type { Random } from "../../model/random";
import type { Task } from "../shared/task";
import type { Effort, Relaxation } from "./relaxation";

export interface DiveOptions {
  /** The share of the links in doubt that each step seats. */
  readonly pace: number;
  readonly effort: Effort;
  /** Blurs the order of the links, so that dives differ. */
  readonly random?: Random;
  /** Give up once the relaxation costs this much. */
  readonly cutoff?: number;
}

/** A link with this η or more is not in doubt. */
const SURE_ETA = 0.97;
const BLUR = 0.15;

/** Starts from the relaxation's last solution. Returns whether it ended with one that uses seated links alone. */
export function* dive(relaxation: Relaxation, { pace, effort, random, cutoff = Infinity }: DiveOptions): Task<boolean> {
  const { master, seating } = relaxation;
  const leastEta = effort.iterations ? 0.05 : 0;
  while (master.cost < cutoff) {
    const wanted = [...master.needByLink()]
      .filter(([link, eta]) => eta > leastEta && !seating.has(link))
      .map(([link, eta]) => ({ link, eta, rank: eta + (random && eta < SURE_ETA ? BLUR * random.uniform(-1, 1) : 0) }))
      .sort((a, b) => b.rank - a.rank);
    if (wanted.length === 0) return true;
    const inDoubt = wanted.filter(({ eta }) => eta < SURE_ETA).length;
    let quota = Math.ceil(pace * inDoubt);
    // Two links of one slot or one commodity may stand in for each other, so the relaxation gets a say between them.
    for (const { link, eta } of wanted) {
      if (!seating.fits(link) || (eta < SURE_ETA && quota-- <= 0)) continue;
      seating.seat(link);
    }
    yield* relaxation.solve(effort);
  }
  return false;
}
