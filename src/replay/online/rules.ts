import { InputError } from "../../model/errors";
import { findLink } from "../../model/links";
import { bandNumber, bandsOf, nodeNumbers, unknownBandText } from "../../model/problem";
import { isStation, shipIndex } from "../../model/roles";
import { mainDirection, ownBits, type Direction } from "../../model/schedule";
import type { Order, Past } from "../past";
import type { Forecaster, LinksNow } from "../planning/forecaster";
import { BITS_TOLERANCE } from "../cargo/cargo";
import { MessageRules } from "./message-rules";
import type { Action, ActionRow } from "./types";

export interface Ruling {
  readonly orders: Order[];
  /** Why each row that was dropped or shortened broke a rule. */
  readonly trimmed: string[];
}

/** An order, with the bits that it will carry by the present forecast and by the first. */
interface RequestedLink {
  readonly row: ActionRow;
  readonly order: Order;
  readonly bits: number;
  readonly priorBits: number;
}

/** Holds an action to (2b)-(2e) and (2g), as far as a policy can know them. Earlier rows have priority. */
export class Rules {
  private readonly numbers: Map<string, number>;
  private readonly relayDirection: Direction;
  private readonly messageRules: MessageRules;
  /** What each ship would have gained had the first forecast come true. A plan is right to count on that. */
  private readonly foreseenGainBits: Record<Direction, number[]>;

  constructor(
    private readonly forecaster: Forecaster,
    private readonly trims: boolean,
  ) {
    const { prior } = forecaster;
    this.numbers = nodeNumbers(prior);
    this.messageRules = new MessageRules(prior);
    this.relayDirection = mainDirection(prior);
    this.foreseenGainBits = { down: prior.ships.map(() => 0), up: prior.ships.map(() => 0) };
  }

  apply(action: Action, past: Past, now: LinksNow): Ruling {
    const { prior } = this.forecaster;
    if (!Array.isArray(action))
      throw new InputError("must be an array of { from, to, eta }", `the action in slot ${past.slot}`);
    const freeSubcarriers = bandsOf(prior).map((band) => band.subcarriers);
    const busyShips = new Set<number>();
    /** With messages, rows may share a link. By link: the share of the slot that they are expected to take. */
    const sharedEtas = new Map<string, number>();
    if (past.traffic) this.messageRules.learn(past.traffic);
    const granted: RequestedLink[] = [];
    const trimmed: string[] = [];
    (action as Action).forEach((row, index) => {
      const place = (): string => `the action in slot ${past.slot}, row ${index}`;
      const breaks = (reason: string): undefined => {
        if (!this.trims) throw new InputError(`${reason}. The option trim drops or shortens such rows.`, place());
        trimmed.push(reason);
      };
      this.checkRow(row, past.slot, place);
      const onLink = row.eta === 0 || row.mostBits === 0 ? undefined : this.requestOf(row, past.slot, now, breaks);
      const request = onLink && past.traffic ? this.withMessages(onLink, past.slot, breaks) : onLink;
      if (!request) return;
      const { from, to, band, direction, powerW, plannedEta } = request.order;
      const link = [from, to, band, powerW].join();
      if (sharedEtas.has(link)) {
        const eta = sharedEtas.get(link)! + plannedEta;
        if (eta > 1 + BITS_TOLERANCE)
          breaks(`the rows of ${row.from} → ${row.to} add up to an eta of ${eta}, over 1 (2e)`);
        sharedEtas.set(link, eta);
        return void granted.push(request);
      }
      if (busyShips.has(from) || busyShips.has(to)) {
        return breaks(`${busyShips.has(from) ? row.from : row.to} has one radio and is already on a link (2b)`);
      }
      if (freeSubcarriers[band] === 0) {
        const { id, subcarriers } = bandsOf(prior)[band];
        return breaks(`all ${subcarriers} subcarriers${id && ` of band ${id}`} are taken (2c)`);
      }
      if (!past.traffic && !this.isCovered(request, past)) {
        const heldBits = past.heldBits[direction][shipIndex(prior, from)];
        breaks(`${row.from} would send ${Math.round(request.bits)} bits, but holds ${Math.round(heldBits)} (2g)`);
        // A sender that has any data stops by itself when it runs dry.
        if (heldBits === 0) return;
      }
      freeSubcarriers[band]--;
      for (const node of [from, to]) if (!isStation(prior, node)) busyShips.add(node);
      if (past.traffic) sharedEtas.set(link, plannedEta);
      granted.push(request);
    });
    for (const request of granted) {
      if (past.traffic) this.messageRules.grant(request.row, request.order);
      else this.foresee(request, past.slot);
    }
    return { orders: granted.map(({ order }) => order), trimmed };
  }

  /** A row that makes no sense is a mistake in the program, and is never trimmed. */
  private checkRow(row: ActionRow, slot: number, place: () => string): void {
    const refuse = (reason: string): never => {
      throw new InputError(reason, place());
    };
    if (typeof row?.eta !== "number" || Number.isNaN(row.eta)) refuse("it needs from, to, and a number as eta");
    for (const id of [row.from, row.to])
      if (!this.numbers.has(id)) refuse(`${JSON.stringify(id)} is no station or ship, so there is no such link (2d)`);
    if (row.slot !== undefined && row.slot !== slot) refuse(`it is for slot ${row.slot}`);
    if (row.mostBits !== undefined && !(row.mostBits >= 0))
      refuse(`mostBits must be 0 or more, but is ${row.mostBits}`);
    if (this.forecaster.hasMessages && [row.message ?? []].flat().some((id) => typeof id !== "string"))
      refuse("message must be the id of a message, or a list of ids");
    if (bandNumber(this.forecaster.prior, row.band) < 0) refuse(unknownBandText(this.forecaster.prior, row.band));
  }

  /** A link is allowed if the first forecast or the present one has it, so that a plan can be stepped through any trial. */
  private requestOf(
    row: ActionRow,
    slot: number,
    now: LinksNow,
    breaks: (reason: string) => undefined,
  ): RequestedLink | undefined {
    const { prior } = this.forecaster;
    const [from, to, band] = [this.numbers.get(row.from)!, this.numbers.get(row.to)!, bandNumber(prior, row.band)];
    const priorLink = findLink(prior.links, slot, from, to, row.powerW, band);
    const link = now.first < now.end ? findLink(now.links, now.links.slot[now.first], from, to, row.powerW, band) : -1;
    if (link < 0 && priorLink < 0) {
      return breaks(
        `there is no link from ${row.from} to ${row.to}${row.powerW === undefined ? "" : ` at ${row.powerW} W`} (2d)`,
      );
    }
    const only = isStation(prior, from) ? "down" : isStation(prior, to) ? "up" : undefined;
    // A message has its own ends, whatever a row says of its direction.
    const named = this.forecaster.hasMessages && row.message !== undefined ? undefined : row.direction;
    const direction = named ?? only ?? this.relayDirection;
    if (direction !== (only ?? (direction === "up" ? "up" : "down"))) {
      return breaks(`the link from ${row.from} to ${row.to} cannot have the direction "${direction}" (2d)`);
    }
    const isInRange = row.eta > 0 && row.eta <= 1 + BITS_TOLERANCE;
    if (!isInRange) breaks(`eta is ${row.eta}, outside 0 to 1 (2e)`);
    if (row.eta < 0) return undefined;

    const { mostBits = Infinity } = row;
    const eta = isInRange ? row.eta : 1;
    const bitsAt = (rateBps: number): number => Math.min(rateBps * eta * prior.slotSeconds, mostBits);
    const priorRateBps = priorLink < 0 ? 0 : prior.links.rateBps[priorLink];
    const rateBps = (link >= 0 && now.rateOf(link)) || priorRateBps;
    const powerW = link < 0 ? prior.links.powerW[priorLink] : now.links.powerW[link];
    const plannedEta = Math.min(eta, mostBits / (rateBps * prior.slotSeconds));
    return {
      row,
      order: { from, to, band, direction, powerW, eta, plannedEta, mostBits },
      bits: bitsAt(rateBps),
      priorBits: bitsAt(priorRateBps),
    };
  }

  /** A row with nothing to carry takes no subcarrier. */
  private withMessages(
    request: RequestedLink,
    slot: number,
    breaks: (reason: string) => undefined,
  ): RequestedLink | undefined {
    const { row, order, bits } = request;
    const manifest = this.messageRules.manifestOf(row, order, slot);
    if ("breach" in manifest) return breaks(manifest.breach);
    const { messages, heldBits } = manifest;
    const plannedEta = heldBits < bits * (1 - BITS_TOLERANCE) ? (order.plannedEta * heldBits) / bits : order.plannedEta;
    return messages.length === 0 ? undefined : { ...request, order: { ...order, messages, plannedEta } };
  }

  private isCovered({ order: { from, direction }, bits, priorBits }: RequestedLink, past: Past): boolean {
    const sender = shipIndex(this.forecaster.prior, from);
    if (sender < 0 || bits <= past.heldBits[direction][sender] * (1 + BITS_TOLERANCE)) return true;
    return priorBits > 0 && priorBits <= this.foreseenBits(sender, direction, past.slot) * (1 + BITS_TOLERANCE);
  }

  private foreseenBits(ship: number, direction: Direction, slot: number): number {
    return ownBits(this.forecaster.prior.ships[ship], direction, slot) + this.foreseenGainBits[direction][ship];
  }

  private foresee({ order: { from, to, direction }, priorBits }: RequestedLink, slot: number): void {
    const [sender, receiver] = [from, to].map((node) => shipIndex(this.forecaster.prior, node));
    const bits = sender < 0 ? priorBits : Math.min(priorBits, this.foreseenBits(sender, direction, slot));
    if (sender >= 0) this.foreseenGainBits[direction][sender] -= bits;
    if (receiver >= 0) this.foreseenGainBits[direction][receiver] += bits;
  }
}
