import type { Problem } from "../../model/problem";
import { toSchedule, type Schedule } from "../../model/schedule";
import { serveSlotBySlot, type ServiceRequest } from "../shared/slot-by-slot";
import { Download } from "./download";

/** In each slot, the N waiting ships with the best station rate are served. No look-ahead and no relays. */
export function greedy(problem: Problem): Schedule {
  const download = new Download(problem);
  return toSchedule(problem, download.toOriginal(serveSlotBySlot(download.problem)));
}

/** Waiting ships in reach of a station take turns, N in each slot, whatever their channels. */
export function roundRobin(problem: Problem): Schedule {
  const download = new Download(problem);
  const count = problem.ships.length;
  let next = 0;
  const turnOf = ({ ship }: ServiceRequest): number => (ship - next + count) % count;
  const inTurn = (requests: ServiceRequest[]): ServiceRequest[] => requests.sort((a, b) => turnOf(a) - turnOf(b));
  const etaByLink = serveSlotBySlot(download.problem, inTurn, ({ ship }) => (next = ship + 1));
  return toSchedule(problem, download.toOriginal(etaByLink));
}
