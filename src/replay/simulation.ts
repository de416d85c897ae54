import { Buffers } from "./cargo/buffers";
import type { Airtime, Cargo, ShipDelivery } from "./cargo/cargo";
import { Traffic } from "./cargo/traffic";
import type { Controller, Order, Past } from "./past";
import type { TrafficMeasures } from "./types";
import type { World } from "./world/world";

export interface Playback {
  readonly energyJ: number;
  readonly deliveries: readonly ShipDelivery[];
  readonly traffic?: TrafficMeasures;
}

/** An order as it was carried out. One that carried several messages gives one of these for each. */
export interface Sent extends Airtime {
  readonly slot: number;
  readonly order: Order;
  readonly rateBps: number;
}

/** The one simulator: a voyage in a world, a slot at a time. `replay` and the environment both step it. */
export class Simulation {
  slot = 0;
  energyJ = 0;
  readonly cargo: Cargo;

  constructor(
    private readonly world: World,
    private readonly onSent?: (sent: Sent) => void,
  ) {
    this.cargo = world.hasMessages ? new Traffic(world.problem) : new Buffers(world.truth);
  }

  get isOver(): boolean {
    return this.slot === this.world.truth.slots;
  }

  past(): Past {
    const { slot, world } = this;
    return {
      slot,
      ...this.cargo.state(),
      reports: world.reportsAt(slot),
      measurements: world.measurementsBefore(slot),
    };
  }

  step(orders: readonly Order[]): void {
    const { slot, world } = this;
    for (const order of orders) {
      if (!world.canSend(order.from, slot)) continue;
      const rateBps = world.rateBps(slot, order);
      for (const airtime of this.cargo.send(order, rateBps)) {
        this.energyJ += order.powerW * airtime.eta * world.truth.slotSeconds;
        this.onSent?.({ slot, order, rateBps, ...airtime });
      }
    }
    this.cargo.endSlot();
    this.slot++;
  }

  playback(): Playback {
    return { energyJ: this.energyJ, deliveries: this.cargo.deliveries(), traffic: this.cargo.measures?.() };
  }
}

/** Plays one voyage: in each slot the controller decides from the past, and the world answers. */
export async function play(
  world: World,
  controller: Controller,
  onSlot?: (slot: number) => void,
  onSent?: (sent: Sent) => void,
): Promise<Playback> {
  const simulation = new Simulation(world, onSent);
  while (!simulation.isOver) {
    onSlot?.(simulation.slot);
    simulation.step(await controller.decide(simulation.past()));
  }
  return simulation.playback();
}
