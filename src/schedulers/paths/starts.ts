// Schedules to start from: the user's own, and the kernel's for the same demands without their limits.
import { labelRows } from "../../model/label-rows";
import { hasDownloads, hasUploads, nodeIds, type Problem, type Ship, type Station } from "../../model/problem";
import { basisOf } from "../../model/problem-builder";
import type { Prices } from "../../model/result";
import { isStation } from "../../model/roles";
import { lastLeg, splitIntoRoutes } from "../../model/routes";
import { linkNumbers, toEtaByLink, toSchedule, type ScheduleInput } from "../../model/schedule";
import { objectiveOf, seeksPlainEnergy } from "../../model/traffic";
import { SHORE, type Formulation } from "../formulation/formulation";
import { joint } from "../joint/joint";
import type { SearchRun } from "../joint/search-run";
import { hasPowerLevels } from "../shared/direct-links";
import { checkScheduleShape } from "../shared/plain-scheduler";
import type { Flow } from "./ledger";

export interface KernelStart {
  readonly rows: ScheduleInput;
  /** Present if it holds for the whole problem, whose limits can only raise the cost. */
  readonly bound?: number;
  readonly prices?: Prices;
}

/** The warm start's rows, as far as their links exist in this problem. */
export function warmRows({ problem, options: { warmStart } }: SearchRun): ScheduleInput | undefined {
  if (warmStart === undefined) return undefined;
  const result = "problem" in warmStart ? warmStart : undefined;
  const rows: unknown = result ? (result.failure?.diagnosis?.schedule ?? result.schedule) : warmStart;
  checkScheduleShape(rows, "warmStart");
  const shifted = rows.map((row) => ({ ...row, slot: row.slot + (result ? problem.slots - result.problem.slots : 0) }));
  const links = linkNumbers(problem, shifted);
  return shifted.filter(({ eta }, row) => links[row] >= 0 && eta > 0);
}

/** For plain demands and uploads at the least cost, the kernel is far quicker. It sees the costs, and none of the limits. */
export async function kernelStart(run: SearchRun, { problem, goal }: Formulation): Promise<KernelStart | undefined> {
  if (problem.messages?.length || objectiveOf(problem) !== "energy") return undefined;
  const { slots, slotSeconds, subcarriers, bands, stations, ships, links } = problem;
  // A pair's levels are told apart by their power, so a cost cannot stand in for it.
  const costsAsPower = !seeksPlainEnergy(problem) && !hasPowerLevels(problem);
  const header = {
    slots,
    slotSeconds,
    subcarriers,
    ...(bands && { bands }),
    stations: stations.map(({ id, powerW }): Station => ({ id, powerW })),
    ships: ships.map(({ id, powerW, demandBits, initialBits = 0, deadlineSlot, uploadBits, uploadSlot }): Ship => {
      return { id, powerW, demandBits: Math.max(0, demandBits - initialBits), deadlineSlot, uploadBits, uploadSlot };
    }),
  };
  const powerW = costsAsPower ? goal.linkCost!.map((cost) => cost / slotSeconds) : links.powerW;
  // The links' own basis names receive powers, which these nodes leave out.
  const plain: Problem = { ...header, links: { ...links, powerW, basis: basisOf(header) } };
  const { targetGap, seed, signal, timeLimitSeconds } = run.options;
  const secondsLeft = timeLimitSeconds && Math.max(1e-3, timeLimitSeconds - run.seconds);
  const { schedule, failure, lowerBoundJ, prices } = await joint(plain, {
    targetGap,
    seed,
    signal,
    timeLimitSeconds: secondsLeft,
  });
  if (failure) return undefined;
  // With messages a link may carry both directions at once, which the kernel forbids.
  const isSameGoal = (costsAsPower || seeksPlainEnergy(problem)) && !(hasDownloads(plain) && hasUploads(plain));
  return { rows: toSchedule(problem, toEtaByLink(plain, schedule)), ...(isSameGoal && { bound: lowerBoundJ, prices }) };
}

/** The paths on which these rows take a message from its source to its sink within its life. */
export function flowsOf({ problem, commodities, placeOf }: Formulation, rows: ScheduleInput): Flow[] {
  const labelled = labelRows(problem, rows);
  const ids = nodeIds(problem);
  const stationIds = new Set(ids.filter((_, node) => isStation(problem, node)));
  const legs = new Map(
    commodities.map(({ id }) => [id, [] as { slot: number; from: string; to: string; bits: number; link: number }[]]),
  );
  linkNumbers(problem, labelled).forEach((link, row) => {
    const { slot, from, to, eta, message = "" } = labelled[row];
    if (link >= 0)
      legs.get(message)?.push({ slot, from, to, link, bits: eta * problem.links.rateBps[link] * problem.slotSeconds });
  });
  return commodities.flatMap(({ id, source, sink, bits, releaseSlot, deadlineSlot }, commodity) => {
    const own = legs
      .get(id)!
      .filter(({ slot }) => slot >= releaseSlot && slot <= deadlineSlot)
      .sort((a, b) => a.slot - b.slot);
    const ownData = source === SHORE ? [] : [{ ship: ids[source], slot: releaseSlot, bits }];
    return splitIntoRoutes(own, stationIds, ownData)
      .filter((route) => placeOf[problem.links.from[route.legs[0].link]] === source)
      .filter((route) => route.legs.find(({ link }) => placeOf[problem.links.to[link]] === sink) === lastLeg(route))
      .map((route) => ({
        path: { commodity, hops: route.legs.map(({ link }) => link), arrives: true },
        bits: route.bits,
      }));
  });
}
