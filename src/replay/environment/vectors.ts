import { sumOf } from "../../model/math";
import { bandsOf, hasDownloads, hasUploads, nodeIds, nodeNumbers, type Problem } from "../../model/problem";
import { allNodes, shipIndex } from "../../model/roles";
import type { Direction } from "../../model/schedule";
import type { Action, Observation, OfferedLink, WaitingMessage } from "../online/types";

/** A link sends the data that is due and stops, or for one of these shares of the slot. */
const SHARES = [0.25, 0.5, 0.75, 1];
const FEATURES_PER_SHIP = 4;
/** Of the waiting messages for a ship, and of those on board: the time to the first deadline, and the mean weight. */
const MESSAGE_FEATURES_PER_SHIP = 4;

/**
 * Observations and actions as vectors of a fixed size, which learning libraries need. Each ship chooses a partner,
 * then an amount. Partner 0 is none. The others run over the directions, then the bands, then the nodes.
 * With messages it also chooses a cargo: the ship whose messages its link carries, where 0 is the default of a row.
 */
export class Vectors {
  readonly observationSize: number;
  /** How many values each entry of an action can take: every ship's partner, then its amount, then any cargo. */
  readonly actionSizes: number[];
  /** What each partner but the first stands for. */
  readonly partners: { node: string; band: string; direction: Direction }[];
  private readonly numbers: Map<string, number>;
  private readonly directions: Direction[];
  private readonly bandIds: string[];
  private readonly unitBits: number;
  private readonly unitBps: number;

  constructor(
    private readonly forecast: Problem,
    private readonly hasMessages: boolean,
  ) {
    const { ships, links } = forecast;
    this.numbers = nodeNumbers(forecast);
    // The sizes and units must not tell of the messages to come.
    const goesBothWays = hasMessages || (hasUploads(forecast) && hasDownloads(forecast));
    this.directions = goesBothWays ? ["down", "up"] : hasUploads(forecast) ? ["up"] : ["down"];
    this.bandIds = bandsOf(forecast).map(({ id }) => id);
    this.partners = this.directions.flatMap((direction) =>
      this.bandIds.flatMap((band) => nodeIds(forecast).map((node) => ({ node, band, direction }))),
    );
    const messageFeatures = hasMessages ? ships.length * MESSAGE_FEATURES_PER_SHIP + this.numbers.size + 1 : 0;
    this.observationSize = 1 + ships.length * (FEATURES_PER_SHIP + this.partners.length) + messageFeatures;
    const choices = [this.partners.length, SHARES.length, ...(hasMessages ? [ships.length] : [])];
    this.actionSizes = choices.flatMap((count) => ships.map(() => 1 + count));
    this.unitBps = links.rateBps.reduce((most, rateBps) => Math.max(most, rateBps), 1);
    this.unitBits = hasMessages
      ? this.unitBps * forecast.slotSeconds
      : ships.reduce((most, ship) => Math.max(most, ship.demandBits, ship.uploadBits ?? 0), 1);
  }

  /** Values run from 0 to 1: the time, four for each ship, the rate of each ship with each partner, and any of messages. */
  encode(observation: Observation): { values: Float32Array; mask: Uint8Array } {
    const { ships } = observation;
    const partners = this.partners.length;
    const values = new Float32Array(this.observationSize);
    const mask = new Uint8Array(sumOf(this.actionSizes, (size) => size)).fill(1, ships.length * (1 + partners));
    values[0] = observation.slot / this.forecast.slots;
    ships.forEach(({ missingBits, heldBits, uploadBits, isSilent }, j) => {
      // A relay can hold more than any demand, so buffers are squashed and not cut.
      const [missing, ...squashed] = [missingBits, heldBits, uploadBits].map((bits) => bits / (bits + this.unitBits));
      const features = [this.hasMessages ? missing : missingBits / this.unitBits, ...squashed, Number(isSilent)];
      values.set(features, 1 + FEATURES_PER_SHIP * j);
      mask[j * (1 + partners)] = 1;
    });
    for (const link of observation.links) {
      const [j, partner] = this.placeOf(link);
      if (partner < 0) continue;
      values[1 + FEATURES_PER_SHIP * ships.length + j * partners + partner] = Math.min(1, link.rateBps / this.unitBps);
      mask[j * (1 + partners) + 1 + partner] = 1;
    }
    if (this.hasMessages) {
      const features = this.messageFeatures(observation);
      values.set(features, values.length - features.length);
    }
    return { values, mask };
  }

  /** A partner that is masked counts as none. Links send at full power, and the fastest have priority. */
  decode(choices: readonly number[], { ships, links, messages }: Observation): Action {
    const chosen = new Map<number, OfferedLink>();
    for (const link of links) {
      const [j, partner] = this.placeOf(link);
      // A pair's power levels come in rising order.
      if (partner >= 0 && choices[j] === 1 + partner) chosen.set(j, link);
    }
    return [...chosen]
      .sort(([, a], [, b]) => b.rateBps - a.rateBps)
      .map(([j, link]) => {
        const amount = choices[ships.length + j];
        if (messages) {
          const cargo = ships[choices[2 * ships.length + j] - 1];
          const row = { ...link, eta: SHARES[amount - 1] ?? 1 };
          const sender = shipIndex(this.forecast, this.numbers.get(link.from)!) < 0 ? undefined : link.from;
          const held = messages.filter(({ parts }) => parts.some(({ ship }) => ship === sender));
          // The messages from a ship to the shore count as that ship's.
          const ofCargo = held.filter(({ from, to }) => (to ?? from) === cargo?.id);
          return cargo ? { ...row, message: ofCargo.map(({ id }) => id) } : row;
        }
        const dueBits = link.direction === "up" ? ships[j].uploadBits : ships[j].missingBits;
        return amount === 0 ? { ...link, eta: 1, mostBits: dueBits } : { ...link, eta: SHARES[amount - 1] };
      });
  }

  /** Those of each ship, then the level of each node's battery, then the share of the budget that is left. */
  private messageFeatures({ slot, ships, messages = [], batteries = [], budgetLeftJ }: Observation): number[] {
    const { slots, slotSeconds, energyBudgetJ } = this.forecast;
    const ofQueue = (queue: readonly WaitingMessage[]): number[] => {
      if (queue.length === 0) return [1, 0];
      const weight = sumOf(queue, (message) => message.weight) / queue.length;
      return [(queue[0].deadlineSlot - slot) / slots, weight / (weight + 1)];
    };
    const queues = ships.flatMap(({ id }) => [
      ...ofQueue(messages.filter(({ to }) => to === id)),
      ...ofQueue(messages.filter(({ parts }) => parts.some(({ ship }) => ship === id))),
    ]);
    const levelsJ = new Map(batteries.map(({ id, levelJ }) => [id, levelJ]));
    const levels = allNodes(this.forecast).map(({ id, battery, powerW }) => {
      if (!battery) return 1;
      const levelJ = levelsJ.get(id)!;
      // Without a capacity, a level has no top, so it is squashed by the energy of one slot.
      return levelJ && levelJ / (battery.capacityJ ?? levelJ + powerW * slotSeconds);
    });
    return [...queues, ...levels, budgetLeftJ === undefined ? 1 : budgetLeftJ / (energyBudgetJ || 1)];
  }

  /** The ship that chooses is the receiver of a download, and the sender of an upload. */
  private placeOf({ from, to, band = "", direction = "down" }: OfferedLink): [ship: number, partner: number] {
    const [ship, partner] = direction === "down" ? [to, from] : [from, to];
    const way = this.directions.indexOf(direction);
    const group = way * this.bandIds.length + this.bandIds.indexOf(band);
    return [
      shipIndex(this.forecast, this.numbers.get(ship)!),
      way < 0 ? -1 : group * this.numbers.size + this.numbers.get(partner)!,
    ];
  }
}
