import { deliveryMeasures, type DeliveryMeasures, judgesDelivery } from "../analysis/delivery";
import { kindOf, sumOf, usedLinks } from "../analysis/used-links";
import { checkedProblem } from "../model/checked-problem";
import { counted, figure, someIds, timeSpan } from "../text/wording";
import { boundLabel, measureOf, priceText, VALUE_KINDS } from "../text/objective";
import { percentText, quantityText } from "../text/units";
import { hasDownloads, hasUploads, type Message, type Problem, type Ship } from "../model/problem";
import type { LimitPrice, Result, Step } from "../model/result";
import { allNodes, linkKind, roleOf, type LinkKind, type Role } from "../model/roles";
import { directionOfMessage, objectiveOf, seeksPlainEnergy } from "../model/traffic";
import type { Verdict } from "../model/verify";
import type { ReplayResult } from "../replay/types";

/** Labelled texts, for the terminal and the notebook alike. A fact that does not apply is undefined. */
export type Facts = Record<string, string | undefined>;

const energyText = (energyJ?: number): string | undefined =>
  energyJ === undefined ? undefined : quantityText(energyJ, "J");

const STOPPED_BY = {
  gap: undefined,
  effort: "the search finished its planned work, so a longer time limit would change nothing",
  "time-limit": "at the time limit",
  abort: "interrupted; this is the best schedule so far",
};

const STATUS_TEXT = {
  optimal: "optimal, verified",
  feasible: "feasible, verified",
  infeasible: "infeasible: it is proved that no schedule exists",
  stuck: "stuck: the method ran out of moves, though a schedule may exist",
  "not-found": "not-found: the method found no schedule, though one may exist",
};

const OBJECTIVE_TEXT = {
  throughput: "throughput: the most data delivered, each bit times its message's weight",
  fairness: "fairness: the largest share of its data that every ship has delivered",
  delay: "delay: the least mean delay of a bit",
};

/** Of each kind of limit that nodes have. `prices.limits` holds them all. */
const MOST_PRICES_SHOWN = 3;

const KIND_TEXT = { downlink: "from a station", uplink: "to a station", relay: "between ships" };

export function problemFacts(source: Problem): Facts {
  const problem = checkedProblem(source);
  const { ships, slots, slotSeconds, subcarriers, bands, links, messages = [] } = problem;
  const roles = allNodes(problem).map((_, node) => roleOf(problem, node));
  const ofRole = (role: Role): string => {
    const count = roles.filter((other) => other === role).length;
    return role === "aircraft" ? `${count} aircraft` : counted(count, role);
  };
  const inAll = (bits: (ship: Ship) => number): string => quantityText(sumOf(ships, bits) / 8, "B");
  return {
    Nodes: [...new Set(roles)].map(ofRole).join(", "),
    Slots: `${slots} of ${timeSpan(slotSeconds)}, with ${counted(subcarriers, "subcarrier")}`,
    Bands: bands?.map((band) => `${band.id} (${band.subcarriers})`).join(", "),
    Links: linksText(links.count, (link) => linkKind(problem, link)),
    Demand:
      hasDownloads({ ships }) || !(hasUploads({ ships }) || messages.length > 0)
        ? inAll((ship) => ship.demandBits)
        : undefined,
    Uploads: hasUploads({ ships }) ? inAll((ship) => ship.uploadBits ?? 0) : undefined,
    Messages: messages.length > 0 ? messagesText(messages) : undefined,
    Limits: limitsText(problem) || undefined,
    Objective: objectiveText(problem),
  };
}

function messagesText(messages: readonly Message[]): string {
  const ways = { down: "from the shore", up: "to the shore", across: "between ships" };
  const parts = Object.entries(ways).flatMap(([way, words]) => {
    const count = messages.filter((message) => (directionOfMessage(message) ?? "across") === way).length;
    return count > 0 ? `${figure(count)} ${words}` : [];
  });
  return `${parts.join(", ")}; ${quantityText(sumOf(messages, ({ bits }) => bits) / 8, "B")} in all`;
}

function limitsText(problem: Problem): string {
  const { ships, energyBudgetJ, constraints = [] } = problem;
  const batteries = allNodes(problem).filter(({ battery }) => battery).length;
  const stores = ships.filter(({ storageBits }) => storageBits !== undefined).length;
  return [
    batteries > 0 && `a battery on ${counted(batteries, "node")}`,
    stores > 0 && `storage on ${counted(stores, "ship")}`,
    energyBudgetJ !== undefined && `a budget of ${energyText(energyBudgetJ)}`,
    constraints.length > 0 && `your own: ${someIds(constraints.map(({ name }) => `"${name}"`))}`,
  ]
    .filter(Boolean)
    .join("; ");
}

/** The least plain energy goes without saying. */
function objectiveText(problem: Problem): string | undefined {
  if (seeksPlainEnergy(problem)) return undefined;
  const objective = objectiveOf(problem);
  return objective === "energy" ? `the least ${measureOf(problem).label.toLowerCase()}` : OBJECTIVE_TEXT[objective];
}

export function resultFacts(result: Result): Facts {
  const { problem, failure, stoppedBy, value, bound = result.lowerBoundJ } = result;
  const { label, text } = measureOf(problem);
  const used = failure ? undefined : usedLinks(result);
  const gap = result.status === "optimal" && result.gap !== undefined ? 0 : result.gap;
  return {
    Method: result.method,
    Status: STATUS_TEXT[result.status],
    Why: failure?.message,
    Objective: objectiveText(problem),
    ...(seeksPlainEnergy(problem)
      ? { Energy: energyText(result.energyJ) }
      : { [label]: value === undefined ? undefined : text(value) }),
    "Energy by step": result.stepEnergyJ?.map(energyText).join(" → ") || undefined,
    [boundLabel(problem)]: bound === undefined ? undefined : `${text(bound)}, which no schedule can beat`,
    Gap: gap === undefined ? undefined : `${percentText(gap)} between this schedule and the bound`,
    // A key keeps its first place, so the plain energy stays above its bound.
    Energy: energyText(result.energyJ),
    ...(used && judgesDelivery(problem) && deliveryFacts(deliveryMeasures(result))),
    ...priceFacts(problem, result.prices?.limits ?? []),
    "Links used": used && linksText(used.length, (row) => kindOf(used[row])),
    "Can be served": failure?.diagnosis && shareText(failure.diagnosis),
    Stopped: stoppedBy && STOPPED_BY[stoppedBy],
    "Solve time": quantityText(Number(result.solveSeconds.toPrecision(2)), "s"),
  };
}

function deliveryFacts(measures: DeliveryMeasures): Facts {
  const { deliveredShare, completedShare, throughputBps, meanDelaySeconds, p95DelaySeconds } = measures;
  return {
    Delivered: `${percentText(deliveredShare)} of the data; ${percentText(completedShare)} of the messages whole`,
    Throughput: quantityText(throughputBps, "bit/s"),
    Delay: meanDelaySeconds
      ? `mean ${timeSpan(meanDelaySeconds)}, 95th percentile ${timeSpan(p95DelaySeconds!)}`
      : undefined,
  };
}

/** The prices of the limits that bind, the highest first. */
function priceFacts(problem: Problem, limits: readonly LimitPrice[]): Facts {
  const binding = limits.filter(({ price }) => price > 0).sort((a, b) => b.price - a.price);
  const ofKind = (wanted: LimitPrice["kind"]): LimitPrice[] => binding.filter(({ kind }) => kind === wanted);
  const byNode = (kind: LimitPrice["kind"]): string | undefined => {
    const texts = ofKind(kind).map((limit) => `${limit.name}: ${priceText(problem, limit)}`);
    const more = texts.length > MOST_PRICES_SHOWN ? `; and ${texts.length - MOST_PRICES_SHOWN} more` : "";
    return texts.slice(0, MOST_PRICES_SHOWN).join("; ") + more || undefined;
  };
  const [budget] = ofKind("budget");
  return {
    ...Object.fromEntries(ofKind("constraint").map((limit) => [`Price of "${limit.name}"`, priceText(problem, limit)])),
    "Price of the budget": budget && priceText(problem, budget),
    "Price of batteries": byNode("battery"),
    "Price of storage": byNode("storage"),
    Prices: limits.length > 0 && binding.length === 0 ? "all 0: loosening a limit would gain nothing" : undefined,
  };
}

export function stepFacts(step: Step): Facts {
  const overfull = step.overfullSlots.length;
  return {
    Algorithm: String(step.step),
    Energy: energyText(step.energyJ),
    "Links used": String(step.schedule.length),
    Moves: String(step.trace.length),
    Feasible: step.feasible ? "yes" : overfull > 0 ? `no: too many links in ${counted(overfull, "slot")}` : "no",
  };
}

export function verdictFacts({ feasible, energyJ, value = energyJ, violations }: Verdict): Facts {
  return {
    Feasible: feasible ? "yes" : `no: ${counted(violations.length, "violation")}`,
    "Value of the objective": value === energyJ ? undefined : String(Number(value.toPrecision(6))),
    Energy: energyText(energyJ),
  };
}

export function replayFacts(result: ReplayResult): Facts {
  const mean = (measure: keyof ReplayResult["intervals"], text: (value: number) => string | undefined) => {
    const [value, interval] = [result[measure], result.intervals[measure]];
    if (value === undefined) return undefined;
    return interval ? `${text(value)} (95% interval: ${interval.map(text).join(" to ")})` : text(value);
  };
  const valueOf = (name: "value" | "oracleValue"): string | undefined => {
    const measure = result.valueKind && VALUE_KINDS[result.valueKind];
    return measure && result[name] !== undefined ? `${measure.label} ${mean(name, measure.text)}` : undefined;
  };
  return {
    Policy: Number.isNaN(result.plannedEnergyJ) ? result.policy : `${result.policy}, planned by ${result.method}`,
    Trials: `${result.trials.length}, with seed ${result.seed}`,
    "Demands met": mean("demandMetShare", percentText),
    Shortfall: mean("shortfallBits", (bits) => quantityText(bits / 8, "B")),
    "Data delivered in time": mean("deliveredShare", percentText),
    "Delay, mean": mean("meanDelaySeconds", timeSpan),
    "Delay, 95th percentile": mean("p95DelaySeconds", timeSpan),
    Energy: mean("energyJ", energyText),
    Objective: valueOf("value"),
    Oracle: result.oracleEnergyJ === undefined ? undefined : `${result.method}, told each trial's truth beforehand`,
    "Oracle's objective": valueOf("oracleValue"),
    "Distance from the oracle": mean("oracleGap", percentText),
    "Oracle's data delivered": mean("oracleDeliveredShare", percentText),
    "Oracle's demands met": mean("oracleDemandMetShare", percentText),
    "Oracle's energy": mean("oracleEnergyJ", energyText),
  };
}

function linksText(count: number, kindAt: (index: number) => LinkKind): string {
  const counts = { downlink: 0, uplink: 0, relay: 0 };
  for (let index = 0; index < count; index++) counts[kindAt(index)]++;
  const parts = Object.entries(counts).flatMap(([kind, some]) =>
    some > 0 ? `${figure(some)} ${KIND_TEXT[kind as LinkKind]}` : [],
  );
  return count === 0 ? "0" : `${figure(count)}: ${parts.join(", ")}`;
}

function shareText({ servedShare, shareUpperBound }: { servedShare: number; shareUpperBound: number }): string {
  // Rounded outwards, so that both ends stay true.
  const least = percentText(Math.floor(1000 * servedShare) / 1000);
  const most = percentText(Math.ceil(1000 * shareUpperBound) / 1000);
  const range = shareUpperBound < 1 ? `at least ${least} and at most ${most}` : `at least ${least}`;
  return `${least === most ? least : range} of every demand at once`;
}
