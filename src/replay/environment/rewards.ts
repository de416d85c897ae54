import { sumOf } from "../../model/math";
import type { Problem } from "../../model/problem";
import { objectiveOf } from "../../model/traffic";
import { weightedJoules } from "../../schedulers/formulation/families";
import type { Observation } from "../online/types";
import type { SlotOutcome } from "./types";

/** Twice what a bit costs on the forecast's dearest link, so that missing it does not pay. */
export function shortfallPriceOf(forecast: Problem, hasMessages: boolean): number {
  const { links, linkCost, slotSeconds } = forecast;
  const costW = hasMessages
    ? (linkCost ?? weightedJoules(forecast)).map((joules) => joules / slotSeconds)
    : links.powerW;
  return 2 * links.rateBps.reduce((most, rateBps, link) => Math.max(most, costW[link] / rateBps), 0);
}

/** Rewards whose sum over an episode follows the objective. `before` is the observation that the slot began with. */
export function defaultReward(
  forecast: Problem,
  shortfallPrice: number,
  outcome: SlotOutcome,
  before: Observation,
): number {
  const { energyJ, valueChange = energyJ, shortfallBits } = outcome;
  switch (objectiveOf(forecast)) {
    case "energy":
      return 0 - valueChange - shortfallPrice * shortfallBits;
    case "delay": {
      // A bit that is dropped is charged the whole voyage, so that dropping does not pay.
      const waitingBits = sumOf(before.messages!, ({ bits, deliveredBits }) => bits - deliveredBits);
      return 0 - (waitingBits + shortfallBits * forecast.slots) * forecast.slotSeconds;
    }
    default:
      return valueChange;
  }
}
