import { sendingPowerW, type Terminal } from "../voyage/voyage";
import type { LinkBudget } from "./link-budget";

/**
 * Writes the tuned pair's rate at each of the sender's levels into `ratesBps`, with 0 for a level not worth keeping,
 * and returns how many are kept. A level is dominated if a faster one spends no more energy on a bit: that one sends
 * the same data in less of the slot. It is also dominated if a lower one is as fast, as at a modem's ceiling.
 * Full power always stays, since some methods know no other.
 */
export function undominatedRates(
  budget: LinkBudget,
  sender: Terminal,
  receiver: Terminal,
  ratesBps: Float64Array,
): number {
  const { powerLevelsW } = sender;
  let kept = 0;
  let lastKept = -1;
  let leastJPerBit = Infinity;
  for (let level = powerLevelsW.length - 1; level >= 0; level--) {
    const rateBps = budget.rateBps(powerLevelsW[level]);
    const jPerBit = (sendingPowerW(sender, powerLevelsW[level]) + receiver.receivePowerW) / rateBps;
    const isKept = jPerBit < leastJPerBit;
    ratesBps[level] = isKept ? rateBps : 0;
    if (isKept) {
      if (kept > 1 && rateBps >= ratesBps[lastKept]) ratesBps[lastKept] = 0;
      else kept++;
      leastJPerBit = jPerBit;
      lastKept = level;
    }
  }
  return kept;
}
