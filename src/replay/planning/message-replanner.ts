// The policies that plan, for problems with messages. None can plan for a message before it is known.
import { bandsOf, nodeIds, type Problem } from "../../model/problem";
import { isStation, nodeAt } from "../../model/roles";
import { messagesOf, objectiveOf } from "../../model/traffic";
import type { SolveOptions } from "../../schedulers/options";
import { BITS_TOLERANCE } from "../cargo/cargo";
import { Traffic } from "../cargo/traffic";
import type { Controller, Order, Past, PlanFacts } from "../past";
import { withRates } from "../rates";
import { isCertain } from "../uncertainty";
import type { Forecaster } from "./forecaster";
import { planMessages, plannedOrders, type MessagePlan } from "./message-plan";
import { RESERVE_SHARE } from "./replanner";

/** A plan lasts only until the next release, and with few messages the bound is seldom closer than this. */
const REPLAN_GAP = 0.05;

/** Gives the messages of a slot that the forecast did not have. */
function surpriseFinder(prior: Problem) {
  const foreseen = new Set(messagesOf(prior).map(({ id }) => id));
  return ({ traffic }: Past) => traffic!.released.filter(({ id }) => !foreseen.has(id));
}

function optionsIn(slot: number, options: SolveOptions): SolveOptions {
  return slot === 0 ? options : { ...options, targetGap: REPLAN_GAP };
}

/**
 * `fixed` and `margin`: it hears of each new message, and of nothing else. It then plans again from where its plans would
 * have got to on the `believed` links. One of these serves all trials that have the same messages.
 */
export class OpenLoopPlanner implements Controller {
  plans = 0;
  readonly planned = { energyJ: 0, isComplete: true };
  private readonly expected: Traffic;
  private readonly surprisesIn: ReturnType<typeof surpriseFinder>;
  private readonly ordersBySlot: Order[][] = [];
  private plan!: MessagePlan;

  constructor(
    private readonly believed: Problem,
    private readonly options: SolveOptions,
  ) {
    this.expected = new Traffic(believed);
    this.surprisesIn = surpriseFinder(believed);
  }

  async decide(past: Past): Promise<Order[]> {
    return (this.ordersBySlot[past.slot] ??= await this.advance(past));
  }

  private async advance(past: Past): Promise<Order[]> {
    const { believed: prior, expected } = this;
    const { slot } = past;
    const surprises = this.surprisesIn(past);
    expected.release(surprises);
    if (slot === 0 || surprises.length > 0) {
      const linksUpTo = (endSlot: number): Problem =>
        withRates(prior, (link) => prior.links.rateBps[link], slot, endSlot - slot);
      const outlook = { prior, slot, traffic: expected.state().traffic, linksUpTo };
      this.plan = await planMessages(outlook, optionsIn(slot, this.options));
      this.plans++;
      this.planned.isComplete &&= this.plan.isComplete;
    }
    for (const { order, bits } of this.plan.bySlot.get(slot) ?? []) {
      expected.send(order, bits / order.eta / prior.slotSeconds);
      this.planned.energyJ += order.powerW * order.eta * prior.slotSeconds;
    }
    expected.endSlot();
    return plannedOrders(this.plan, slot);
  }
}

/** `replan`: the rolling horizon, from the real parts of messages, batteries and budget. */
export class MessageReplanner implements Controller {
  plans = 0;
  planned?: PlanFacts;
  private readonly surprisesIn: ReturnType<typeof surpriseFinder>;
  private plan!: MessagePlan;
  /** By message: what the plan says has arrived by now, and what it has still to bring. */
  private progress = new Map<string, { expectedBits: number; comingBits: number }>();
  private nextPlanSlot = 1;
  private silentShips = "";
  private hasBeenSurprised = false;

  constructor(
    private readonly forecaster: Forecaster,
    private readonly everySlots: number,
    private readonly options: SolveOptions,
  ) {
    this.surprisesIn = surpriseFinder(forecaster.prior);
  }

  async decide(past: Past): Promise<Order[]> {
    const isSurprised = this.surprisesIn(past).length > 0;
    this.hasBeenSurprised ||= isSurprised;
    if (this.hasStrayed(past) || isSurprised || past.slot === 0) await this.replan(past, isSurprised);
    const loads = this.plan.bySlot.get(past.slot) ?? [];
    for (const { message, bits } of loads.filter(({ arrives }) => arrives)) {
      this.progress.get(message)!.expectedBits += bits;
      this.progress.get(message)!.comingBits -= bits;
    }
    // A link has its subcarrier for the whole slot anyway, so it goes on until the planned bits are through.
    const orders = loads.map(({ order }) => ({ ...order, eta: 1 }));
    const isAllForeseen = !this.hasBeenSurprised && isCertain(this.forecaster.errors);
    return isAllForeseen ? orders : [...orders, ...this.inSpareTime(orders, past)];
  }

  private async replan(past: Past, isSurprised: boolean): Promise<void> {
    const { forecaster } = this;
    const { slot, traffic } = past;
    const linksUpTo = (endSlot: number): Problem => forecaster.ahead(past, endSlot);
    const reserveShare = isCertain(forecaster.errors) ? 0 : RESERVE_SHARE;
    const outlook = { prior: forecaster.prior, slot, traffic: traffic!, linksUpTo };
    const plan = (this.plan = await planMessages(outlook, optionsIn(slot, this.options), reserveShare));
    this.plans++;
    this.planned ??= plan;
    if (isSurprised && !plan.isComplete) this.planned = { ...this.planned, isComplete: false };
    if (slot > 0) this.nextPlanSlot = slot + this.everySlots;
    this.progress = new Map(
      traffic!.waiting.map((one) => [one.id, { expectedBits: one.deliveredBits, comingBits: 0 }]),
    );
    for (const { message, bits, arrives } of [...plan.bySlot.values()].flat()) {
      if (!this.progress.has(message)) this.progress.set(message, { expectedBits: 0, comingBits: 0 });
      if (arrives) this.progress.get(message)!.comingBits += bits;
    }
  }

  /** On the routine, when a radio goes off or on, or when a message is behind with too little planned for it. */
  private hasStrayed({ slot, reports, traffic }: Past): boolean {
    if (isCertain(this.forecaster.errors)) return false;
    const before = this.silentShips;
    this.silentShips = reports.map((report) => report.silentSinceSlot ?? "").join();
    const isStranded = traffic!.waiting.some(({ id, bits, deliveredBits }) => {
      const { expectedBits = 0, comingBits = 0 } = this.progress.get(id) ?? {};
      return expectedBits - deliveredBits > Math.max(BITS_TOLERANCE * bits, comingBits / 2);
    });
    return slot >= this.nextPlanSlot || before !== this.silentShips || isStranded;
  }

  /**
   * A plan may put a message off, knowing nothing of those to come. So where energy is neither sought nor limited, the time
   * and subcarriers that it leaves idle carry waiting messages on direct links, the fastest link first.
   */
  private inSpareTime(planned: readonly Order[], past: Past): Order[] {
    const { prior } = this.forecaster;
    if (objectiveOf(prior) === "energy" || prior.energyBudgetJ !== undefined || prior.constraints?.length) return [];
    const places = nodeIds(prior).map((id, node) => (isStation(prior, node) ? undefined : id));
    const queues = new Map<string, string[]>();
    for (const { id, to, parts } of past.traffic!.waiting) {
      for (const key of parts.map(({ ship }) => JSON.stringify([ship, to])))
        queues.set(key, [...(queues.get(key) ?? []), id]);
    }
    const filling = (route: Pick<Order, "from" | "to" | "band" | "powerW">): Order[] => {
      const { from, to, band, powerW } = route;
      const messages = queues.get(JSON.stringify([places[from], places[to]]));
      const receiver = nodeAt(prior, to);
      if (!messages || nodeAt(prior, from).battery || (receiver.battery && receiver.receivePowerW)) return [];
      const direction = isStation(prior, to) ? "up" : "down";
      return [{ from, to, band, powerW, direction, eta: 1, plannedEta: 0, mostBits: Infinity, messages }];
    };

    const freeSubcarriers = bandsOf(prior).map(({ subcarriers }) => subcarriers);
    const busyShips = new Set<number>();
    const takesSeat = ({ from, to, band }: Order): boolean => {
      if (freeSubcarriers[band] === 0 || busyShips.has(from) || busyShips.has(to)) return false;
      freeSubcarriers[band]--;
      for (const node of [from, to]) if (!isStation(prior, node)) busyShips.add(node);
      return true;
    };
    const onPlannedLinks = planned.filter(takesSeat).flatMap(filling);
    const { links, first, end, rateOf } = this.forecaster.now(past);
    const others = Array.from({ length: end - first }, (_, k) => first + k)
      .flatMap((link) => {
        const route = {
          from: links.from[link],
          to: links.to[link],
          band: links.band[link],
          powerW: links.powerW[link],
        };
        return filling(route).map((order) => ({ order, rateBps: rateOf(link) }));
      })
      .filter(({ rateBps }) => rateBps > 0)
      .sort((a, b) => b.rateBps - a.rateBps);
    return [...onPlannedLinks, ...others.map(({ order }) => order).filter(takesSeat)];
  }
}
