// What each thread of `linksInThreads` runs.
import { workerData } from "piscina";
import type { Links } from "../../model/links";
import { ProblemBuilder } from "../../model/problem-builder";
import type { Voyage } from "../voyage/voyage";
import { LinkBudget } from "./link-budget";
import type { SlotRange } from "./threads";
import { addLinksOfSlot, headerOf } from "./voyage-problem";

const voyage = workerData as Voyage;
const header = headerOf(voyage);
const budget = new LinkBudget(voyage);

/** The links of some slots of the thread's voyage. */
export function linksOfRange({ first, end }: SlotRange): Links {
  const builder = new ProblemBuilder(header, { file: voyage.file });
  for (let slot = first; slot < end; slot++) addLinksOfSlot(slot, budget, builder);
  return builder.build().links;
}
