import { sumOf } from "../../model/math";
import { hasUploads, nodeIds } from "../../model/problem";
import { isStation, shipIndex } from "../../model/roles";
import { DIRECTIONS } from "../../model/schedule";
import type { Controller, Past, TrafficState } from "../past";
import type { Forecaster, LinksNow } from "../planning/forecaster";
import { Rules, type Ruling } from "./rules";
import type { Action, Observation, OfferedLink } from "./types";

/** One voyage as an online policy meets it: pasts become observations, and actions become orders. */
export class OnlineView {
  private readonly rules: Rules;
  private readonly ids: string[];
  private readonly namesDirection: boolean;
  private past!: Past;
  private now!: LinksNow;

  constructor(
    private readonly forecaster: Forecaster,
    trim: boolean,
  ) {
    this.rules = new Rules(forecaster, trim);
    this.ids = nodeIds(forecaster.prior);
    this.namesDirection = forecaster.hasMessages || hasUploads(forecaster.prior);
  }

  observe(past: Past): Observation {
    const { prior } = this.forecaster;
    const { down, up } = past.heldBits;
    this.past = past;
    const missingBits = prior.ships.map(({ id, demandBits }, j) =>
      past.traffic
        ? sumOf(past.traffic.waiting, ({ to, bits, deliveredBits }) => (to === id ? bits - deliveredBits : 0))
        : Math.max(0, demandBits - down[j]),
    );
    const ships = prior.ships.map(({ id }, j) => {
      const isSilent = past.reports[j]?.silentSinceSlot !== undefined;
      return { id, heldBits: down[j], missingBits: missingBits[j], uploadBits: up[j], isSilent };
    });
    const links = past.slot < prior.slots ? this.offeredLinks(past) : [];
    return { slot: past.slot, ships, links, ...(past.traffic && this.observeTraffic(past.traffic)) };
  }

  /** For the slot that was last observed. A refusal changes nothing, so the caller may try again. */
  ordersFor(action: Action): Ruling {
    return this.rules.apply(action, this.past, this.now);
  }

  private observeTraffic({ waiting, batteryJ, budgetLeftJ }: TrafficState): Partial<Observation> {
    return {
      // A copy, so that the policy cannot change what its action is checked against.
      messages: structuredClone(waiting),
      batteries: batteryJ.flatMap((levelJ, node) => (levelJ === undefined ? [] : { id: this.ids[node], levelJ })),
      ...(budgetLeftJ !== undefined && { budgetLeftJ }),
    };
  }

  private offeredLinks(past: Past): OfferedLink[] {
    const { prior } = this.forecaster;
    this.now = this.forecaster.now(past);
    const { links, first, end, rateOf } = this.now;
    const measuredBps = measurementFinder(past.measurements);
    const offered: OfferedLink[] = [];
    for (let link = first; link < end; link++) {
      const from = links.from[link];
      const to = links.to[link];
      const band = links.band[link];
      const sender = shipIndex(prior, from);
      for (const direction of DIRECTIONS) {
        // A message between ships may pass through the shore.
        const mayGoAshore = past.traffic !== undefined && isStation(prior, to) && past.heldBits.down[sender] > 0;
        const hasData = sender < 0 ? direction === "down" : mayGoAshore || past.heldBits[direction][sender] > 0;
        const rateBps = hasData && (direction === "up" || !isStation(prior, to)) ? rateOf(link) : 0;
        if (rateBps === 0) continue;
        const row: { -readonly [Key in keyof OfferedLink]: OfferedLink[Key] } = {
          from: this.ids[from],
          to: this.ids[to],
          powerW: links.powerW[link],
          rateBps,
          measuredBps: measuredBps(from, to, band),
        };
        if (prior.bands) row.band = prior.bands[band].id;
        if (this.namesDirection) row.direction = direction;
        offered.push(row);
      }
    }
    return offered;
  }
}

/** Measurements are in the order of links, so one pass serves a slot's links in theirs. */
function measurementFinder(measurements: Past["measurements"]): (from: number, to: number, band: number) => number {
  let next = 0;
  return (from, to, band) => {
    for (; next < measurements.length; next++) {
      const one = measurements[next];
      const order = one.to - to || one.from - from || one.band - band;
      if (order >= 0) return order === 0 ? one.rateBps : 0;
    }
    return 0;
  };
}

export function onlineController(
  forecaster: Forecaster,
  policy: (observation: Observation) => Action | Promise<Action>,
  trim: boolean,
): Controller {
  const view = new OnlineView(forecaster, trim);
  return { plans: 0, decide: async (past) => view.ordersFor(await policy(view.observe(past))).orders };
}
