import { InputError } from "./errors";

/** The largest problem that Sealane holds. Nodes and bands must fit the narrow columns of `Links`. */
export const PROBLEM_LIMITS = {
  bands: 256,
  stations: 1_000,
  ships: 20_000,
  slots: 200_000,
  shipSlots: 20_000_000,
  links: 60_000_000,
  messages: 20_000,
  constraints: 100,
  coefficients: 200_000_000,
};

const SHRINK: Record<keyof typeof PROBLEM_LIMITS, string> = {
  bands: "Let distant stations share a band.",
  stations: "Keep only the stations near the traffic.",
  ships: "Serve fewer ships, or a smaller area.",
  slots: "Use longer slots or a shorter time span.",
  shipSlots: "Serve fewer ships, or use longer slots or a shorter time span.",
  links: "Use longer slots, fewer ships or a higher minimum rate.",
  messages: "Merge messages that share their ends and their life, or use a shorter time span.",
  constraints: "Limit a node's energy with its battery, which needs no constraint.",
  coefficients: "Each constraint has one for every link, so use fewer constraints or fewer links.",
};

/** Refuses a size past the limits. Call it before allocating anything of that size. */
export function checkProblemSize(
  size: Partial<Record<Exclude<keyof typeof PROBLEM_LIMITS, "shipSlots">, number>>,
  place?: string,
): void {
  const counts = { ...size, shipSlots: (size.ships ?? 0) * (size.slots ?? 0) };
  for (const key of Object.keys(PROBLEM_LIMITS) as (keyof typeof PROBLEM_LIMITS)[]) {
    const count = counts[key] ?? 0;
    if (count <= PROBLEM_LIMITS[key]) continue;
    const [found, limit] = [count, PROBLEM_LIMITS[key]].map((value) => value.toLocaleString("en-US"));
    const what = key === "shipSlots" ? "ships × slots" : key;
    throw new InputError(`${found} ${what} is over the limit of ${limit}. ${SHRINK[key]}`, place);
  }
}

/** Of one sender, full power included. */
export const MOST_POWER_LEVELS = 32;
