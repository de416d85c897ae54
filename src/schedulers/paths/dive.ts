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
  /** The most steps. Default: as many as it takes. */
  readonly steps?: number;
}

/** A link that is needed this much is not in doubt. */
const SURE_NEED = 0.97;
/** A rough solution needs many links this little. */
const ROUGH_NOISE = 0.05;
/** The second step seats at least this share of what the first did, and that floor then rises. */
const LEAST_PACE = 0.15;
const BLUR = 0.15;

/** Starts from the relaxation's last solution. Returns whether it came to an end under the cutoff. */
export function* dive(
  relaxation: Relaxation,
  { pace, effort, random, cutoff = Infinity, steps = Infinity }: DiveOptions,
): Task<boolean> {
  const { master, seating } = relaxation;
  const isRough = effort.iterations !== undefined;
  let leastQuota = 0;
  for (let step = 0; step < steps && master.cost < cutoff; step++) {
    const blurred = (need: number): number => need + (random && need < SURE_NEED ? BLUR * random.uniform(-1, 1) : 0);
    const needs = master.needByLink();
    // Later steps can leave an early seat unused.
    if (isRough) for (const link of seating.all()) if ((needs.get(link) ?? 0) < ROUGH_NOISE) seating.unseat(link);
    const wanted = [...needs]
      .filter(([link, need]) => need > (isRough ? ROUGH_NOISE : 0) && !seating.has(link))
      .map(([link, need]) => ({ link, need, rank: blurred(need) }))
      .sort((a, b) => b.rank - a.rank);
    if (wanted.length === 0) return true;
    const inDoubt = wanted.filter(({ need }) => need < SURE_NEED).length;
    // Without a floor, the last few links would take as many steps as all the others.
    leastQuota = Math.max((1 + pace) * leastQuota, LEAST_PACE * pace * inDoubt);
    let quota = Math.max(pace * inDoubt, leastQuota);
    const isLast = isRough && inDoubt <= quota;
    for (const { link, need } of wanted)
      if (seating.fits(link) && (need >= SURE_NEED || quota-- > 0)) seating.seat(link);
    yield* relaxation.solve(effort);
    if (isLast) return true;
  }
  return false;
}
