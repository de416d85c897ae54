import { SHORE, type Formulation } from "./formulation";

/** After this many slots of its life, nearly any ship could hold all of a message, so the count stops. */
const COUNTED_SLOTS = 12;

/**
 * The most of a commodity that a link can carry in any schedule. A fast link carries no more than its sender can have
 * gathered since the release, on one link in each slot. Both relaxations are much tighter for knowing this.
 */
export class Reach {
  /** By commodity, slot of its life and place: the most that can be there as the slot begins. */
  private readonly heldBits: (Float64Array[] | undefined)[] = [];

  constructor(private readonly formulation: Formulation) {}

  mostBits(commodity: number, link: number): number {
    const { problem, commodities, placeOf } = this.formulation;
    const { links, slotSeconds } = problem;
    const { bits, releaseSlot } = commodities[commodity];
    const held = (this.heldBits[commodity] ??= this.gather(commodity))[links.slot[link] - releaseSlot];
    return Math.min(links.rateBps[link] * slotSeconds, held ? held[placeOf[links.from[link]]] : bits);
  }

  private gather(commodity: number): Float64Array[] {
    const { problem, commodities, placeOf } = this.formulation;
    const { links, slotSeconds } = problem;
    const { source, bits, releaseSlot, deadlineSlot } = commodities[commodity];
    const bySlot = [new Float64Array(placeOf.length)];
    bySlot[0][source] = bits;
    for (let slot = releaseSlot; slot < deadlineSlot && bySlot.length < COUNTED_SLOTS; slot++) {
      const [held, gained] = [bySlot.at(-1)!, new Float64Array(placeOf.length)];
      for (let link = links.slotStart[slot]; link < links.slotStart[slot + 1]; link++) {
        const to = placeOf[links.to[link]];
        const moved = Math.min(links.rateBps[link] * slotSeconds, held[placeOf[links.from[link]]]);
        gained[to] = to === SHORE ? gained[to] + moved : Math.max(gained[to], moved);
      }
      const next = gained.map((more, place) => Math.min(bits, held[place] + more));
      // From here on, the whole message is as good a limit as any.
      if (next.every((most) => most === 0 || most === bits)) break;
      bySlot.push(next);
    }
    return bySlot;
  }
}
