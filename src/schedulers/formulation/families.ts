// Each family of constraints, written once. The relaxation over paths, `exact` and the export are all made from these.
import { bandsOf, type Problem } from "../../model/problem";
import type { LimitPrice } from "../../model/result";
import { allNodes, isStation } from "../../model/roles";

/** What an account may be charged. */
export type Rule =
  | { readonly per: "slot"; readonly most: number }
  | { readonly per: "voyage"; readonly least: number; readonly most: number }
  /** Charges are drawn from a stock, which is refilled in each slot up to its capacity and must never be under 0. */
  | { readonly per: "stock"; readonly initial: number; readonly capacity: number; refillIn(slot: number): number };

/** One thing that is limited, such as one ship's radio or one buoy's battery. */
export interface Account {
  /** For people: a node's or a band's id, or a constraint's name. */
  readonly name: string;
  readonly rule: Rule;
  /** A typical amount. Rows are divided by it, since solvers' tolerances are absolute. */
  readonly unit: number;
  /** Names its rows in an exported model. */
  rowName(slot: number): string;
}

/** By link: which account it is charged to, and how much. Without a column, that is account 0 and an amount of 1. */
export interface Charge {
  readonly accountOf?: Uint16Array | Uint8Array;
  readonly amountOf?: Float64Array;
}

export interface Family {
  readonly kind: "radio" | "subcarriers" | LimitPrice["kind"];
  /**
   * `seats`: a used link is charged in full, however small its η. `airtime`: a link is charged in proportion to its η.
   * `held`: a node is charged for each bit that it holds for others after a slot, and its number is its account.
   */
  readonly counts: "seats" | "airtime" | "held";
  readonly charges: readonly Charge[];
  /** Whether sending more can help to meet it. Detours, and data that never arrives, may then pay. */
  readonly rewardsSending?: boolean;
  /** By account number. A number without an account is not limited. */
  readonly accounts: readonly (Account | undefined)[];
}

/** A tiny limit is its own unit, down to this share of what a link adds to it. HiGHS refuses entries far over 10¹². */
const LEAST_UNIT = 1e-12;

/** The families that limit this problem. Interference between links would be one more that counts seats. */
export function familiesOf(problem: Problem): Family[] {
  return [radios, subcarriers, batteries, storage, budget, ownConstraints].flatMap((family) => family(problem));
}

/** (2b): a ship is on at most one link in a slot. */
function radios(problem: Problem): Family {
  const accounts = allNodes(problem).map(({ id }, node): Account | undefined =>
    isStation(problem, node)
      ? undefined
      : { name: id, rule: { per: "slot", most: 1 }, unit: 1, rowName: (slot) => `radio_${node}_${slot}` },
  );
  const { from, to } = problem.links;
  return { kind: "radio", counts: "seats", charges: [{ accountOf: to }, { accountOf: from }], accounts };
}

/** (2c): a used link takes one of its band's subcarriers. */
function subcarriers(problem: Problem): Family {
  const bands = bandsOf(problem);
  const accounts = bands.map(({ id, subcarriers: most }, band): Account => ({
    name: id,
    rule: { per: "slot", most },
    unit: 1,
    rowName: (slot) => `subcarriers_${slot}${bands.length > 1 ? `_b${band}` : ""}`,
  }));
  return { kind: "subcarriers", counts: "seats", charges: [{ accountOf: problem.links.band }], accounts };
}

function batteries(problem: Problem): Family | [] {
  const { links, slotSeconds } = problem;
  const nodes = allNodes(problem);
  if (!nodes.some(({ battery }) => battery)) return [];
  const accounts = nodes.map(({ id, battery, powerW, receivePowerW = 0 }, node): Account | undefined => {
    if (!battery) return undefined;
    const { initialJ: initial, capacityJ: capacity = Infinity, harvestW = 0 } = battery;
    const refillIn = (slot: number): number => slotSeconds * (typeof harvestW === "number" ? harvestW : harvestW[slot]);
    const unit = slotSeconds * (powerW || receivePowerW) || 1;
    const rowName = (slot: number): string => `battery_${node}_${slot}`;
    return { name: id, rule: { per: "stock", initial, capacity, refillIn }, unit, rowName };
  });
  const charges = [{ accountOf: links.from, amountOf: joulesByLink(problem, () => [1, 0]) }];
  if (nodes.some(({ battery, receivePowerW }) => battery && receivePowerW))
    charges.push({ accountOf: links.to, amountOf: joulesByLink(problem, () => [0, 1]) });
  return { kind: "battery", counts: "airtime", charges, accounts };
}

function storage(problem: Problem): Family | [] {
  if (problem.ships.every(({ storageBits }) => storageBits === undefined)) return [];
  const slotBits = problem.slotSeconds * meanMagnitude(problem.links.rateBps);
  const accounts = allNodes(problem).map((holder, node): Account | undefined => {
    const most = "storageBits" in holder ? holder.storageBits : undefined;
    if (most === undefined) return undefined;
    const unit = Math.max(Math.min(most || Infinity, slotBits), LEAST_UNIT * slotBits);
    return { name: holder.id, rule: { per: "slot", most }, unit, rowName: (slot) => `storage_${node}_${slot}` };
  });
  return { kind: "storage", counts: "held", charges: [], accounts };
}

function budget(problem: Problem): Family | [] {
  const { energyBudgetJ } = problem;
  if (energyBudgetJ === undefined) return [];
  return sumOverLinks("budget", "energyBudgetJ", "budget", weightedJoules(problem), -Infinity, energyBudgetJ);
}

function ownConstraints({ constraints = [] }: Problem): Family[] {
  return constraints.map(({ name, coefficients, atLeast = -Infinity, atMost = Infinity }, index) =>
    sumOverLinks("constraint", name, `constraint_${index}`, coefficients, atLeast, atMost),
  );
}

function sumOverLinks(
  kind: Family["kind"],
  name: string,
  rowName: string,
  amountOf: Float64Array,
  least: number,
  most: number,
): Family {
  const smallestLimit = Math.min(Math.abs(least) || Infinity, Math.abs(most) || Infinity);
  const largestAmount = amountOf.reduce((largest, amount) => Math.max(largest, Math.abs(amount)), 0);
  const unit = Math.max(Math.min(meanMagnitude(amountOf), smallestLimit), LEAST_UNIT * largestAmount);
  const account: Account = { name, rule: { per: "voyage", least, most }, unit, rowName: () => rowName };
  const rewardsSending = least > 0 || amountOf.some((amount) => amount < 0);
  return { kind, counts: "airtime", charges: [{ amountOf }], rewardsSending, accounts: [account] };
}

/** By link: the weighted energy of a whole slot. */
export function weightedJoules(problem: Problem): Float64Array {
  const weights = allNodes(problem).map(({ energyWeight = 1 }) => energyWeight);
  return joulesByLink(problem, (from, to) => [weights[from], weights[to]]);
}

/** By link: the energy of a whole slot, with one weight on the sender's part and another on the receiver's. */
function joulesByLink(problem: Problem, weightsOf: (from: number, to: number) => [number, number]): Float64Array {
  const { from, to, powerW } = problem.links;
  const receivePowerW = allNodes(problem).map((node) => node.receivePowerW ?? 0);
  return powerW.map((watts, link) => {
    const [ofSender, ofReceiver] = weightsOf(from[link], to[link]);
    const receivingW = Math.min(watts, receivePowerW[to[link]]);
    return problem.slotSeconds * (ofSender * (watts - receivingW) + ofReceiver * receivingW);
  });
}

/** The mean size of the values that are not 0, or 1 if there are none. */
export function meanMagnitude(values: Float64Array): number {
  let [sum, count] = [0, 0];
  for (const value of values) [sum, count] = [sum + Math.abs(value), count + Number(value !== 0)];
  return sum / count || 1;
}
