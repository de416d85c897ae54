// Why a problem with messages has no schedule. It seeks the largest share of every message that can be delivered at once.
import { nodeIds } from "../../model/problem";
import type { Diagnosis, Failure, LimitPrice, Shortfall } from "../../model/result";
import { ownerOf, scheduleOf, type Formulation } from "../formulation/formulation";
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
  const { perBit, accounts } = shares.marginals ?? { perBit: new Float64Array(commodities.length), accounts: [] };
  const ids = nodeIds(problem);
  const flows = shares.best && !shares.best.fallsShort ? shares.best.flows : [];
  const deliveredBits = deliveredBy(formulation, flows);
  const shareUpperBound = Math.min(1, Math.max(0, -shares.bound));
  const isLimitsAlone = -shares.bound < -PROOF_MARGIN;

  // Where the relaxation delivers everything, only whole seats stand in the way, and its prices blame nothing.
  const hasPrices = shareUpperBound < 1 - PROOF_MARGIN;
  const weights = commodities.map(({ bits }, k) => {
    if (hasPrices) return isLimitsAlone ? 0 : bits * perBit[k];
    return goal.deliversAll ? Math.max(0, 1 - PROOF_MARGIN - deliveredBits[k] / bits) : 0;
  });
  const heaviest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  const binding = [...commodities.keys()]
    .filter((commodity) => weights[commodity] > LEAST_PRICE * heaviest)
    .sort((a, b) => weights[b] - weights[a])
    .map((commodity) => commodities[commodity]);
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
    shareUpperBound,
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

  const percent = (share: number, round: (value: number) => number): string => `${round(share * 1000) / 10}%`;
  const atMost = shareUpperBound < 1 ? ` and at most ${percent(shareUpperBound, Math.ceil)}` : "";
  const named = (label: string, names: readonly (string | number)[]): string | false =>
    names.length > 0 && `${label}: ${listSome(names)}.`;
  const sentences = [
    verdict,
    isLimitsAlone
      ? "The limits cannot all be kept, whatever is delivered."
      : goal.deliversAll &&
        `The share of every message that can be delivered at once is at least ${percent(diagnosis.servedShare, Math.floor)}${atMost}.`,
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
    goal.deliversAll &&
      shareUpperBound < 1 &&
      !isLimitsAlone &&
      'To deliver what can be, set the objective to "throughput".',
  ];
  return { message: sentences.filter(Boolean).join(" "), shortfalls, diagnosis };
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
