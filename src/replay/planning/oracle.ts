import type { SolveOptions } from "../../schedulers/options";
import { play, type Playback } from "../simulation";
import type { World } from "../world/world";
import { plannedOrders, planWhole } from "./message-plan";
import { followPlan } from "./plan";
import { makePlan } from "./planner";

/** The voyage of a planner that is given the true channel and every message beforehand. */
export async function playOracle(world: World, solving: SolveOptions): Promise<Playback> {
  if (!world.hasMessages) return play(world, followPlan(await makePlan(world.oracleProblem(), solving)));
  const plan = await planWhole(world.oracleProblem(), solving);
  return play(world, { plans: 1, decide: ({ slot }) => plannedOrders(plan, slot) });
}
