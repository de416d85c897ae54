// Why a problem with messages has no schedule. It seeks the largest share of every message that can be delivered at once.
import { nodeIds } from "../../model/problem";
import type { Diagnosis, Failure, LimitPrice, Shortfall } from "../../model/result";
import { messagesOf } from "../../model/traffic";
import { undeliverable } from "../../model/undeliverable";
import { ownerOf, scheduleOf, type Commodity, type Formulation } from "../formulation/formulation";
import { listSome } from "../shared/shortfalls";
import { deliveredBy, loadsOf } from "./ledger";
import { limitPrices, type AccountPrices } from "./marginals";
import type { PathSearch } from "./search";

/** A share must be this far under 1 to prove anything, since the verifier forgives a tenth of that. */
const PROOF_MARGIN = 1e-5;
/** A price under this share of the largest of its sort is noise. */
const LEAST_PRICE = 1e-3;
const LIMIT_WORDS = {
  battery: "the battery of ",
  storage: "the storage of ",
  budget: "",
  constraint: "the constraint ",
};

/** The same problem, with that share as its goal. */
export function forLargestShare(formulation: Formulation): Formulation {
  const groups = formulation.commodities.map(({ bits }, commodity) => ({
    members: [commodity],
    bits,
    deliveredBits: 0,
  }));
  return { ...formulation, goal: { deliversAll: false, groups } };
}

/** Whether the search for the largest share has proved that the problem has no schedule. */
export function provesInfeasible({ goal }: Formulation, shares: PathSearch): boolean {
  return -shares.bound < (goal.deliversAll ? 1 : 0) - PROOF_MARGIN;
}

export function describeFailure(formulation: Formulation, verdict: string, shares?: PathSearch): Failure {
  if (!shares?.marginals && !shares?.best) return { message: verdict, shortfalls: [] };
  const { problem, commodities, goal } = formulation;
  const accounts = shares.marginals?.accounts ?? [];
  const ids = nodeIds(problem);
  const flows = shares.best && !shares.best.fallsShort ? shares.best.flows : [];
  const deliveredBits = deliveredBy(formulation, flows);
  const isLimitsAlone = -shares.bound < -PROOF_MARGIN;
  const pathless = goal.deliversAll && !isLimitsAlone ? withoutPaths(formulation) : [];
  const binding = pathless.length > 0 ? pathless : mostLimiting(formulation, shares, deliveredBits);
  const priced = limitPrices(accounts).filter(({ price }) => price > 0);
  const limits = priced.length === 0 && shares.best?.fallsShort ? limitsThatNeedSending(formulation) : priced;
  const slotsOf = (kind: AccountPrices["kind"]): { name: string; slots: number[] }[] =>
    accounts
      .filter((account) => account.kind === kind)
      .map(({ name, bySlot }) => ({ name, slots: [...bySlot.keys()].filter((slot) => bySlot[slot] > 1e-7) }))
      .filter(({ slots }) => slots.length > 0);
  const bands = slotsOf("subcarriers");
  const diagnosis: Diagnosis = {
    servedShare: commodities.reduce((least, { bits }, k) => Math.min(least, deliveredBits[k] / bits), 1),
    schedule: scheduleOf(formulation, loadsOf(flows)),
    shareUpperBound: pathless.length > 0 ? 0 : Math.min(1, Math.max(0, -shares.bound)),
    bindingShips: [...new Set(binding.map((commodity) => ids[ownerOf(commodity)]))],
    bindingSlots: [...new Set(bands.flatMap(({ slots }) => slots))].sort((a, b) => a - b),
    ...(problem.bands && { bindingBands: bands.map(({ name: band, slots }) => ({ band, slots })) }),
    bindingRadios: slotsOf("radio").map(({ name: ship, slots }) => ({ ship, slots })),
    bindingMessages: binding.map(({ id }) => id),
    bindingLimits: limits.map(({ name }) => name),
  };
  const shortfalls = commodities.flatMap((commodity, k): Shortfall | [] => {
    const missingBits = commodity.bits - deliveredBits[k];
    if (!goal.deliversAll || missingBits <= 1e-6 * commodity.bits) return [];
    return { ship: ids[ownerOf(commodity)], message: commodity.id, missingBits };
  });

  const named = (label: string, names: readonly (string | number)[]): string | false =>
    names.length > 0 && `${label}: ${listSome(names)}.`;
  const isAboutMessages = goal.deliversAll && !isLimitsAlone;
  const sentences = [
    verdict,
    isLimitsAlone && "The limits cannot all be kept, whatever is delivered.",
    isAboutMessages &&
      (pathless.length > 0 ? "Some messages have no path within their life." : shareSentence(diagnosis)),
    goal.deliversAll && named("Messages to blame", diagnosis.bindingMessages!),
    named(
      "Limits to blame",
      limits.map(({ kind, name }) => LIMIT_WORDS[kind] + name),
    ),
    named("Slots short of subcarriers", diagnosis.bindingSlots),
    named(
      "Ships held back by having only one radio",
      diagnosis.bindingRadios.map(({ ship }) => ship),
    ),
    isAboutMessages && diagnosis.shareUpperBound < 1 && 'To deliver what can be, set the objective to "throughput".',
  ];
  return { message: sentences.filter(Boolean).join(" "), shortfalls, diagnosis };
}

/** One of them is enough to hold the share at 0, so the prices would blame only that one. */
function withoutPaths({ problem, commodities }: Formulation): Commodity[] {
  const lost = new Set(undeliverable(problem, messagesOf(problem)).map(({ id }) => id));
  return commodities.filter(({ id }) => lost.has(id));
}

/** The commodities that limit the share, the most limiting first. */
function mostLimiting(
  { commodities, goal }: Formulation,
  { bound, marginals }: PathSearch,
  deliveredBits: Float64Array,
): Commodity[] {
  if (-bound < -PROOF_MARGIN) return [];
  // Where the relaxation delivers everything, only whole seats stand in the way, and its prices blame nothing.
  const weights = commodities.map(({ bits }, k) => {
    if (-bound < 1 - PROOF_MARGIN) return bits * (marginals?.perBit[k] ?? 0);
    return goal.deliversAll ? Math.max(0, 1 - PROOF_MARGIN - deliveredBits[k] / bits) : 0;
  });
  const heaviest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  return [...commodities.keys()]
    .filter((commodity) => weights[commodity] > LEAST_PRICE * heaviest)
    .sort((a, b) => weights[b] - weights[a])
    .map((commodity) => commodities[commodity]);
}

function shareSentence({ servedShare, shareUpperBound }: Diagnosis): string {
  const [least, most] = [Math.floor(servedShare * 1000) / 10, Math.ceil(shareUpperBound * 1000) / 10];
  const range = `at least ${least}%${shareUpperBound < 1 ? ` and at most ${most}%` : ""}`;
  return `The share of every message that can be delivered at once is ${least === most ? `${least}%` : range}.`;
}

/** Silence keeps every other limit. So if no schedule keeps them all, whatever it delivers, one of these has a part in that. */
function limitsThatNeedSending({ families }: Formulation): Omit<LimitPrice, "price">[] {
  return families.flatMap(({ kind, accounts }) =>
    accounts.flatMap((account) => {
      const needsSending = account?.rule.per === "voyage" && (account.rule.least > 0 || account.rule.most < 0);
      return needsSending && kind !== "radio" && kind !== "subcarriers" ? { kind, name: account.name } : [];
    }),
  );
}
