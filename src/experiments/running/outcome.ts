// The numbers that a run leaves in results.csv.
import { arrivalOf, measuresOfArrivals } from "../../analysis/delivery";
import { dataPaths, type DataPath } from "../../analysis/paths";
import { totals, totalsByNode } from "../../analysis/totals";
import { sumOf, type Scheduled } from "../../analysis/used-links";
import type { Problem, Ship } from "../../model/problem";
import type { Result } from "../../model/result";
import { namesMessages, ownerOf } from "../../model/traffic";
import type { ReplayResult } from "../../replay/types";
import { valueKindOf } from "../../text/objective";
import { DELIVERY_COLUMNS, type Outcome } from "../definition/row";
import { hashOfValue } from "./hashing";
import type { Workload } from "./store";

/** As in the verifier, a ship may lack this share of its data. */
const DEMAND_TOLERANCE = 1e-6;

const OF_SCHEDULE = [
  "relayShare",
  "occupancy",
  "mostShipEnergyJ",
  "meanDeliverySeconds",
  "worstDeliverySeconds",
  "relayFairness",
  ...DELIVERY_COLUMNS,
] as const;
export type ScheduleMeasures = Pick<Outcome, (typeof OF_SCHEDULE)[number]>;

export function outcomeOfResult(result: Result): Outcome {
  const { problem, status, energyJ, lowerBoundJ, gap, value, bound, failure } = result;
  const facts = { status, energyJ, lowerBoundJ, gap, value, bound, ...ofProblem(problem, energyJ) };
  if (failure) return { ...facts, message: failure.message };
  return { ...facts, ...measuresOfSchedule(result) };
}

export function measuresOfSchedule(result: Scheduled): ScheduleMeasures {
  const { problem } = result;
  const { relayShare, occupancy } = totals(result);
  const paths = dataPaths(result);
  const delivery = measuresOfArrivals(problem, paths.map(arrivalOf));
  const listed = new Set<unknown>(problem.messages?.map(({ id }) => id));
  const ofDemands = paths.filter(({ message }) => !listed.has(message));
  const deliverySeconds = deliverySlots(problem, ofDemands).map((slots) => slots * problem.slotSeconds);
  const spentJ = totalsByNode(result)
    .slice(problem.stations.length)
    .map(({ energyJ }) => energyJ);
  const forwardedBits = byShip(
    problem,
    paths.flatMap(({ relays, bits }) => relays.map((relay) => [relay, bits] as const)),
  );
  return {
    relayShare,
    occupancy,
    mostShipEnergyJ: Math.max(...spentJ),
    ...(deliverySeconds.length > 0 && {
      meanDeliverySeconds: sumOf(deliverySeconds, Number) / deliverySeconds.length,
      worstDeliverySeconds: Math.max(...deliverySeconds),
    }),
    relayFairness: jainIndex(forwardedBits),
    ...Object.fromEntries(DELIVERY_COLUMNS.map((name) => [name, delivery[name]])),
  };
}

export function outcomeOfReplay(result: ReplayResult, problem: Problem, trials: readonly ScheduleMeasures[]): Outcome {
  const { energyJ, demandMetShare, shortfallBits, oracleEnergyJ, oracleDemandMetShare } = result;
  const measures = { demandMetShare, shortfallBits, oracleDemandMetShare };
  const means = OF_SCHEDULE.flatMap((name) => {
    const values = trials.flatMap((trial) => trial[name] ?? []);
    return values.length > 0 ? [[name, sumOf(values, Number) / values.length]] : [];
  });
  if (result.isFeasible)
    return {
      status: "replayed",
      energyJ,
      oracleEnergyJ,
      ...(namesMessages(problem)
        ? { value: result.value, oracleValue: result.oracleValue }
        : { value: energyJ, oracleValue: oracleEnergyJ }),
      ...measures,
      ...Object.fromEntries(means),
      ...ofProblem(problem, energyJ),
    };
  // The energy of a plan that never covered the demand would flatter the mean.
  const message = "No plan met every demand, on the forecast or in any trial.";
  return { status: "not-found", ...measures, ...ofProblem(problem), message };
}

export function workloadOf({ ships, messages = [] }: Problem): Workload {
  const ids = ships.flatMap(({ id, kind }) => (kind ? [] : [id]));
  const totalBits =
    sumOf(ships, ({ demandBits, uploadBits = 0 }) => demandBits + uploadBits) + sumOf(messages, ({ bits }) => bits);
  return { ships: ids.length, fleetHash: hashOfValue(ids.sort()), totalBits };
}

/** A message for a ship counts as demand, and one for the shore as an upload. */
export function ofProblem(problem: Problem, energyJ?: number): Partial<Outcome> {
  const { ships, links, messages = [] } = problem;
  const owners = new Set(messages.map(ownerOf));
  const served = ships.filter(
    ({ id, demandBits, uploadBits = 0 }) => demandBits + uploadBits > 0 || owners.has(id),
  ).length;
  return {
    demandBits:
      sumOf(ships, ({ demandBits }) => demandBits) + sumOf(messages, ({ to, bits }) => (to === undefined ? 0 : bits)),
    uploadBits:
      sumOf(ships, ({ uploadBits = 0 }) => uploadBits) +
      sumOf(messages, ({ to, bits }) => (to === undefined ? bits : 0)),
    valueKind: valueKindOf(problem),
    linkCount: links.count,
    energyJPerShip: energyJ === undefined || served === 0 ? undefined : energyJ / served,
  };
}

/** For each demand and each upload, the slots from when the data is ready until all of it has arrived to stay, or the voyage ends. */
function deliverySlots({ ships, slots: allSlots }: Problem, paths: readonly DataPath[]): number[] {
  const [down, up] = [false, true].map((isUp) => paths.filter((path) => (path.direction === "up") === isUp));
  const slotsUntil = (own: readonly DataPath[], { id }: Ship, dueBits: number, slackBits: number): number => {
    const arrivals = own
      .filter(({ ship }) => ship === id)
      .map(({ slots, bits }) => ({ slot: slots[slots.length - 1], bits }));
    let slots = 0;
    for (const { slot, bits } of arrivals.sort((a, b) => a.slot - b.slot)) {
      if (dueBits <= slackBits) break;
      dueBits -= bits;
      slots = slot + 1;
    }
    return dueBits <= slackBits ? slots : allSlots;
  };
  return ships.flatMap((ship) => {
    const { id, demandBits, initialBits = 0, uploadBits = 0, uploadSlot = 0 } = ship;
    const keptBits = initialBits - sumOf(down, ({ origin, bits }) => (origin === id ? bits : 0));
    return [
      ...(demandBits > 0 ? [slotsUntil(down, ship, demandBits - keptBits, DEMAND_TOLERANCE * demandBits)] : []),
      ...(uploadBits > 0 ? [slotsUntil(up, ship, uploadBits, DEMAND_TOLERANCE * uploadBits) - uploadSlot] : []),
    ];
  });
}

/** Sums amounts by ship, in the order of `ships`. Those of stations are dropped. */
function byShip({ ships }: Problem, amounts: readonly (readonly [id: string, amount: number])[]): number[] {
  const sums = new Map<string, number>();
  for (const [id, amount] of amounts) sums.set(id, amount + (sums.get(id) ?? 0));
  return ships.map(({ id }) => sums.get(id) ?? 0);
}

/** (Σx)² / (n Σx²): 1 where all carry the same, and 1/n where one carries all. */
function jainIndex(values: readonly number[]): number | undefined {
  const squares = sumOf(values, (value) => value ** 2);
  return squares > 0 ? sumOf(values, Number) ** 2 / (values.length * squares) : undefined;
}
