import { note } from "../model/notes";
import { seededRandom } from "../model/random";
import { counted, figure, prefixed, rangeOf, someIds } from "../text/wording";
import type { Settings } from "./definition/schema";
import type { OpenVoyage } from "./fleet/fleet";
import { capacityBits, fairBits, shoreRates, type Flow, type ShoreRates } from "./links/shore-rates";
import type { Steps } from "./steps";
import { DEFAULT_SEED } from "./voyage/equipment";
import type { Voyage } from "./voyage/voyage";

const DEFAULT_FAIR_SHARE = 0.4;

/** Gives a demand and an upload to each ship that has none of its own, by the scenario's rules. */
export function* withDemands(settings: Settings, open: OpenVoyage): Steps<Voyage> {
  const voyage = { ...open, ships: open.ships.map((ship) => ({ ...ship, demandBits: 0 })) };
  const notes = [...open.notes];
  const sendsAshore = settings.upload !== undefined || open.ships.some((ship) => ship.uploadBits);

  function* amountsOf(flow: Flow, rule: Settings[Flow]): Steps<number[]> {
    const own = open.ships.map((ship) => ship[`${flow}Bits`]);
    if (!rule && !own.some(Boolean)) return own.map(() => 0);
    const rates = yield* shoreRates(voyage, flow);
    const { bits, words } = ruledBits(voyage, flow, rule ?? { perShip: 0 }, rates, settings.seed ?? DEFAULT_SEED);
    const amounts = own.map((ownBits, j) => ownBits ?? Math.floor(bits[j]));
    const ruled = amounts.filter((_, j) => own[j] === undefined);
    if (rule && ruled.length > 0) {
      const range = rangeOf(ruled, (amount) => prefixed(amount / 8, "B"));
      notes.push(
        note(
          "demand",
          `${flow === "demand" ? "Demand" : "Upload"} of ${counted(ruled.length, "ship")}: ${range} each, ${words}.`,
        ),
      );
    }
    // A ship that a rule passes over for this reason is named too.
    const isAsked = (j: number): boolean => amounts[j] > 0 || (rule !== undefined && own[j] === undefined);
    const unreached = open.ships.filter((_, j) => isAsked(j) && rates.ratesBps[j].every((rateBps) => rateBps === 0));
    if (unreached.length > 0)
      notes.push(note("demand", unreachedNote(voyage, flow, someIds(unreached.map((ship) => ship.id)))));
    return amounts;
  }

  // A study of uploads or of messages has no demands unless it asks for them.
  const demands = yield* amountsOf("demand", settings.demand ?? (sendsAshore || open.messages ? undefined : {}));
  const uploads = yield* amountsOf("upload", settings.upload);
  if (sendsAshore && !open.messages && !demands.some(Boolean))
    notes.push(note("demand", "No ship has a demand, so data only goes ashore."));
  return {
    ...open,
    ships: open.ships.map((ship, j) => ({ ...ship, demandBits: demands[j], uploadBits: uploads[j] })),
    notes,
  };
}

/** What the rule gives each ship, and the rule in words. */
function ruledBits(
  voyage: Voyage,
  flow: Flow,
  rule: NonNullable<Settings[Flow]>,
  rates: ShoreRates,
  seed: number,
): { bits: number[]; words: string } {
  const { perShip, load, fairShare = DEFAULT_FAIR_SHARE, spread = 0 } = rule;
  const weights = voyage.ships.map(({ id, kind }) =>
    kind ? 0 : 1 + spread * seededRandom(seed, flow, id).uniform(-1, 1),
  );
  if (perShip !== undefined) return { bits: weights.map((weight) => weight * perShip), words: `from ${flow}.perShip` };
  if (load !== undefined) {
    const totalWeight = weights.reduce((sum, weight) => sum + weight);
    const totalBits = load * capacityBits(voyage, rates);
    return {
      bits: weights.map((weight) => (totalBits * weight) / totalWeight),
      words: `in all ${figure(100 * load)}% of what the subcarriers carry at the median shore rate (${flow}.load)`,
    };
  }
  const shares = weights.map((weight) => weight * fairShare);
  return {
    bits: fairBits(voyage, rates, shares),
    words: `${figure(100 * fairShare)}% of what each is sure to get from an equal share of the subcarriers (${flow}.fairShare)`,
  };
}

function unreachedNote({ stations }: Voyage, flow: Flow, ids: string): string {
  const hasBoth = stations.some((station) => station.satellite) && stations.some((station) => !station.satellite);
  if (hasBoth)
    return `No shore station ${flow === "demand" ? "reaches" : "hears"} ${ids} in time. That leaves satellites and relays.`;
  if (flow === "upload")
    return `No station hears ${ids} in time. Only relays can carry an upload from there. The method joint plans that, but three-step does not.`;
  return `No station reaches ${ids} in time. Only relays can meet a demand there. The method joint plans that, but three-step does not.`;
}
