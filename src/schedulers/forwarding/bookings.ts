import { namesMessages } from "../../model/traffic";
import { arcOf, toSchedule, type EtaByLink, type Schedule } from "../../model/schedule";
import { meanMagnitude, type Account, type Family } from "../formulation/families";
import { scheduleOf, SHORE, type Formulation, type Load } from "../formulation/formulation";

/** Less than this share of a message, or of a typical link's slot, is rounding. */
const DUST_SHARE = 1e-7;

/** What has been charged to one account, and what it can still take. */
class Balance {
  private readonly charged: Float64Array;
  private total = 0;
  /** Of a stock, by slot. It is worked out again after each charge. */
  private stockRoom?: Float64Array;

  constructor(
    private readonly rule: Account["rule"],
    slots: number,
  ) {
    this.charged = new Float64Array(slots);
  }

  room(slot: number): number {
    const { rule } = this;
    if (rule.per === "slot") return rule.most - this.charged[slot];
    if (rule.per === "voyage") return rule.most - this.total;
    return (this.stockRoom ??= this.roomInStock(rule))[slot];
  }

  charge(slot: number, amount: number): void {
    this.charged[slot] += amount;
    this.total += amount;
    this.stockRoom = undefined;
  }

  /** What is in stock in each slot, less what must be kept for the charges of later ones. */
  private roomInStock(rule: Extract<Account["rule"], { per: "stock" }>): Float64Array {
    const gains = this.charged.map((charge, slot) => rule.refillIn(slot) - charge);
    const room = new Float64Array(gains.length);
    for (let slot = 0, level = rule.initial; slot < gains.length; slot++) {
      room[slot] = level + gains[slot];
      level = Math.min(rule.capacity, room[slot]);
    }
    for (let slot = gains.length - 1, kept = 0; slot >= 0; slot--) {
      room[slot] -= kept;
      kept = Math.max(0, kept - gains[slot]);
    }
    return room;
  }
}

/** One of a family's charges, with the balances of that family's accounts. */
type Tariff = Family["charges"][number] & { readonly balances: readonly (Balance | undefined)[] };

/** The routes that a baseline has booked so far, and the room that they leave in every family of constraints. */
export class Bookings {
  /** By commodity: the bits that have no route yet. */
  readonly dueBits: number[];
  private readonly loads: Load[] = [];
  private readonly etas: Float64Array;
  private readonly tariffs: Record<"seats" | "airtime", Tariff[]> = { seats: [], airtime: [] };
  private readonly stores: (readonly (Balance | undefined)[])[] = [];
  private readonly typicalSlotBits: number;
  /** Without messages, a used link carries one direction. By link: 1 for `down`, and 2 for `up`. */
  private readonly ways?: Uint8Array;

  constructor(readonly formulation: Formulation) {
    const { problem, commodities, families } = formulation;
    this.dueBits = commodities.map(({ bits }) => bits);
    this.etas = new Float64Array(problem.links.count);
    this.typicalSlotBits = meanMagnitude(problem.links.rateBps) * problem.slotSeconds;
    if (!namesMessages(problem)) this.ways = new Uint8Array(problem.links.count);
    for (const { counts, charges, accounts } of families) {
      const balances = accounts.map((account) => account && new Balance(account.rule, problem.slots));
      if (counts === "held") this.stores.push(balances);
      else this.tariffs[counts].push(...charges.map((charge) => ({ ...charge, balances })));
    }
  }

  /** So few bits of the commodity are not worth a route. */
  dustBits(commodity: number): number {
    return DUST_SHARE * Math.min(this.formulation.commodities[commodity].bits, this.typicalSlotBits);
  }

  isRouted(commodity: number): boolean {
    return this.dueBits[commodity] <= this.dustBits(commodity);
  }

  /** The bits of a commodity that a link could still carry, were it the only hop. */
  linkRoomBits(link: number, commodity: number): number {
    const slot = this.formulation.problem.links.slot[link];
    if (this.etas[link] === 0) {
      for (const { accountOf, amountOf, balances } of this.tariffs.seats)
        if ((balances[accountOf?.[link] ?? 0]?.room(slot) ?? Infinity) < (amountOf?.[link] ?? 1)) return 0;
    } else if (this.ways && this.ways[link] !== this.wayOf(commodity)) return 0;
    let eta = 1 - this.etas[link];
    for (const { accountOf, amountOf, balances } of this.tariffs.airtime) {
      const [balance, amount] = [balances[accountOf?.[link] ?? 0], amountOf?.[link] ?? 1];
      if (balance && amount > 0) eta = Math.min(eta, balance.room(slot) / amount);
    }
    return eta * this.slotBits(link);
  }

  /** The bits that a place can still hold for others after this slot. */
  storageRoomBits(place: number, slot: number): number {
    let bits = Infinity;
    for (const balances of this.stores) bits = Math.min(bits, balances[place]?.room(slot) ?? Infinity);
    return bits;
  }

  /** Sends what is due, up to `roomBits`, over links that are in order of time. `roomBits` must fit each of them alone. */
  book(commodity: number, hops: readonly number[], roomBits: number): void {
    const { links } = this.formulation.problem;
    const bits = Math.min(this.dueBits[commodity], roomBits, this.sharedRoomBits(hops));
    this.dueBits[commodity] -= bits;
    hops.forEach((link, hop) => {
      const [slot, eta] = [links.slot[link], bits / this.slotBits(link)];
      const charge = (tariffs: readonly Tariff[], share: number): void => {
        for (const { accountOf, amountOf, balances } of tariffs)
          balances[accountOf?.[link] ?? 0]?.charge(slot, share * (amountOf?.[link] ?? 1));
      };
      if (this.etas[link] === 0) charge(this.tariffs.seats, 1);
      charge(this.tariffs.airtime, eta);
      this.etas[link] += eta;
      if (this.ways) this.ways[link] = this.wayOf(commodity);
      this.loads.push({ link, commodity, bits });
      const leavingSlot = hop + 1 < hops.length ? links.slot[hops[hop + 1]] : slot;
      for (const balances of this.stores)
        for (let held = slot; held < leavingSlot; held++) balances[links.to[link]]?.charge(held, bits);
    });
  }

  schedule(): Schedule {
    const { formulation, ways } = this;
    if (!ways) return scheduleOf(formulation, this.loads);
    const etaByLink: EtaByLink = new Map();
    for (const { link } of this.loads)
      etaByLink.set(arcOf(formulation.problem, link, ways[link] === 1 ? "down" : "up"), Math.min(1, this.etas[link]));
    return toSchedule(formulation.problem, etaByLink);
  }

  /** Hops may draw on one battery or budget, so each must fit after those before it. */
  private sharedRoomBits(hops: readonly number[]): number {
    const chargedPerBit = new Map<Balance, number>();
    let bits = Infinity;
    for (const link of hops) {
      for (const { accountOf, amountOf, balances } of this.tariffs.airtime) {
        const [balance, amount] = [balances[accountOf?.[link] ?? 0], amountOf?.[link] ?? 1];
        if (!balance || amount === 0) continue;
        const perBit = (chargedPerBit.get(balance) ?? 0) + amount / this.slotBits(link);
        chargedPerBit.set(balance, perBit);
        bits = Math.min(bits, balance.room(this.formulation.problem.links.slot[link]) / perBit);
      }
    }
    return bits;
  }

  private slotBits(link: number): number {
    const { links, slotSeconds } = this.formulation.problem;
    return links.rateBps[link] * slotSeconds;
  }

  private wayOf(commodity: number): number {
    return this.formulation.commodities[commodity].source === SHORE ? 1 : 2;
  }
}
