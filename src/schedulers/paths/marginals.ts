// The relaxation's prices, by the things that a reader knows: messages, slots, radios and limits.
import { bandsOf, hasUploads } from "../../model/problem";
import type { LimitPrice, Prices } from "../../model/result";
import type { Family } from "../formulation/families";
import type { Formulation } from "../formulation/formulation";
import type { Master } from "./master";

export interface Marginals {
  /** By commodity: what one more bit of it would cost. Where it may stay undelivered, what its group pays for one. */
  readonly perBit: Float64Array;
  readonly accounts: readonly AccountPrices[];
}

export interface AccountPrices {
  readonly kind: Family["kind"];
  readonly name: string;
  /** What one unit more would gain, for each row that begins in this slot. */
  readonly bySlot: Float64Array;
}

const BITS_PER_MB = 8e6;

export function marginalsOf(master: Master): Marginals {
  const { ledger } = master;
  const { thresholds, rewards, shareWeight } = master.prices();
  const scale = 1 / (shareWeight || 1);
  const accounts = ledger.accounts.map((account, number) => {
    const bySlot = new Float64Array(account ? ledger.formulation.problem.slots : 0);
    return { kind: ledger.familyOf[number].kind, name: account?.name ?? "", bySlot };
  });
  for (const row of master.limits.all())
    accounts[row.account].bySlot[row.firstSlot] += scale * Math.abs(master.priceOf(row));
  return {
    perBit: thresholds.map((threshold, commodity) => scale * (threshold + rewards[commodity])),
    accounts: accounts.filter(({ bySlot }) => bySlot.length > 0),
  };
}

export function pricesForUsers({ problem, commodities }: Formulation, { perBit, accounts }: Marginals): Prices {
  const byBand = accounts.filter(({ kind }) => kind === "subcarriers").map(({ bySlot }) => [...bySlot]);
  const byId = new Map(commodities.map(({ id }, commodity) => [id, BITS_PER_MB * perBit[commodity]]));
  const ofShips = (kind: string): number[] => problem.ships.map(({ id }) => byId.get(`${kind}:${id}`) ?? 0);
  return {
    subcarrierJ: byBand.reduce((most, prices) => most.map((price, slot) => Math.max(price, prices[slot]))),
    demandJPerMB: ofShips("demand"),
    ...(problem.bands && { subcarrierJByBand: bandsOf(problem).map((_, band) => byBand[band]) }),
    ...(hasUploads(problem) && { uploadJPerMB: ofShips("upload") }),
    limits: limitPrices(accounts),
  };
}

export function limitPrices(accounts: readonly AccountPrices[]): LimitPrice[] {
  return accounts.flatMap(({ kind, name, bySlot }) =>
    kind === "radio" || kind === "subcarriers" ? [] : { kind, name, price: bySlot.reduce((sum, price) => sum + price) },
  );
}

/** Those of a problem in which nothing binds. */
export function noMarginals({ problem, commodities, families }: Formulation): Marginals {
  const bySlot = new Float64Array(problem.slots);
  return {
    perBit: new Float64Array(commodities.length),
    accounts: families.flatMap(({ kind, accounts }) =>
      accounts.flatMap((account) => (account ? { kind, name: account.name, bySlot } : [])),
    ),
  };
}
