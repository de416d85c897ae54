import { power } from "../../model/math";
import { deadlineSlotOf, type Problem } from "../../model/problem";
import type { Failure, Result } from "../../model/result";
import { linkKind, shipIndex } from "../../model/roles";
import type { SolveOptions } from "../../schedulers/options";
import { solve } from "../../schedulers/solve";
import { withRates } from "../rates";
import { planOf, type VoyagePlan } from "./plan";
import { needsOf, reachBits, type Need } from "./reach";

/** A ship whose demand is out of reach is asked these shares of what it could get, so that it yields to the others. */
const REACH_SHARES = [0.9, 0.4, 0];
const CAUTIONS = [1, 0.3];
/** Each cut goes further than the shortfall asks, or the next attempt would sit on the very edge. */
const FIRST_CUT = 0.05;
const MOST_CUTS = 5;

/**
 * A plan for every demand if one is found, and otherwise for as much as can be: a voyage goes on either way.
 * It keeps `reserveSlots` in hand if there is room for that.
 */
export async function makePlan(problem: Problem, options: SolveOptions, reserveSlots = 0): Promise<VoyagePlan> {
  const needs = needsOf(problem);
  const [needed, reach] = [needs.map(({ bits }) => bits), reachBits(problem)];
  const isHopeless = needed.map((bits, k) => bits > reach[k] * (1 + 1e-9));
  const shares = reach.some((bits, k) => isHopeless[k] && bits > 0) ? REACH_SHARES : [0];
  let asked = needed;
  let result!: Result;
  const succeeds = async (believed: Problem): Promise<boolean> => {
    const ships = [...believed.ships];
    needs.forEach(({ ship: j, direction, bits }, k) => {
      if (asked[k] === bits) return;
      const demandBits = (ships[j].initialBits ?? 0) + asked[k];
      ships[j] = { ...ships[j], ...(direction === "down" ? { demandBits } : { uploadBits: asked[k] }) };
    });
    result = await solve({ ...believed, ships }, options);
    // A solve that was cut short is no fair plan.
    options.signal?.throwIfAborted();
    return !result.failure;
  };

  for (const caution of reserveSlots > 0 ? [...CAUTIONS, 0] : [0]) {
    const believed = caution > 0 ? withReserve(problem, reserveSlots, caution) : problem;
    const believedReach = reachBits(believed);
    if (needed.some((bits, k) => !isHopeless[k] && bits > believedReach[k] * (1 + 1e-9))) continue;
    for (const share of shares) {
      asked = needed.map((bits, k) => (isHopeless[k] ? share * believedReach[k] : bits));
      if (await succeeds(believed)) return planOf(result, !isHopeless.includes(true));
    }
  }
  for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
    asked = cut(problem, needs, asked, result.failure!, FIRST_CUT * 2 ** cuts);
    if (await succeeds(problem)) break;
  }
  return planOf(result, false);
}

/** Asks less for the ships that stand in the way, so that the others are still served in full. */
function cut(
  { ships }: Problem,
  needs: readonly Need[],
  asked: readonly number[],
  { shortfalls, diagnosis }: Failure,
  extra: number,
): number[] {
  const binding = shortfalls.filter(({ ship }) => diagnosis?.bindingShips.includes(ship));
  const standing = binding.length > 0 ? binding : shortfalls;
  return asked.map((bits, k) => {
    const own = standing.find(
      ({ ship, direction = "down" }) => ship === ships[needs[k].ship].id && direction === needs[k].direction,
    );
    const missingBits = standing.length === 0 ? 0 : own?.missingBits;
    return missingBits === undefined ? bits : Math.max(0, bits * (1 - extra) - missingBits);
  });
}

/**
 * A plan that ends in a ship's last slot cannot make up for a bad one. So the rates of its last `reserveSlots` are
 * taken to ramp down towards zero: the plan uses them only if it must, and then counts on little of what they carry.
 * A `caution` below 1 flattens the ramp.
 */
function withReserve(problem: Problem, reserveSlots: number, caution: number): Problem {
  const { links, ships } = problem;
  // The ship that a link serves: its sender if it ends ashore, and else its receiver. Uplinks have a last slot of their own.
  const isUplink = (link: number): boolean => linkKind(problem, link) === "uplink";
  const shipOf = (link: number): number => shipIndex(problem, isUplink(link) ? links.from[link] : links.to[link]);
  const [lastIn, lastOut] = [ships.map(() => 0), ships.map(() => 0)];
  for (let link = 0; link < links.count; link++) {
    if (isUplink(link)) lastOut[shipOf(link)] = links.slot[link];
    else if (links.slot[link] <= deadlineSlotOf(problem, ships[shipOf(link)])) lastIn[shipOf(link)] = links.slot[link];
  }
  return withRates(problem, (link) => {
    const slotsLeft = (isUplink(link) ? lastOut : lastIn)[shipOf(link)] - links.slot[link] + 1;
    const isReserved = slotsLeft > 0 && slotsLeft <= reserveSlots;
    return links.rateBps[link] * (isReserved ? power(slotsLeft / (reserveSlots + 1), caution) : 1);
  });
}
