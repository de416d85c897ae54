// The links that hold a seat: their ships' radios and a subcarrier for a slot. The seating always keeps (2b) and (2c).
import { List } from "../base/list";
import { allocate, clear, Integers, integers, Span } from "../base/memory";
import { Link, NO_LINK } from "./link";
import { bands, NO_RADIO, radioCount, seatsInBand, slots } from "./network";

/** By radio. */
export let linkOn: Span<Link> = changetype<Span<Link>>(0);
/** By pool: the seats that are taken, and those that are not. */
export let taken: Integers = integers(0);
export let vacant: Integers = integers(0);
/** A pool's links are at `pool * widest` and the next `taken[pool]` places. */
let seats: Span<Link> = changetype<Span<Link>>(0);
let widest: i32 = 0;
const seated = new List<Link>();

export function makeSeating(): void {
  for (let band = 0; band < bands; band++) widest = max(widest, seatsInBand[band]);
  linkOn = changetype<Span<Link>>(allocate(4 * radioCount()));
  seats = changetype<Span<Link>>(allocate(4 * slots * bands * widest));
  taken = integers(slots * bands);
  vacant = integers(slots * bands);
  clearSeating();
}

export function clearSeating(): void {
  clear<Link>(linkOn, radioCount());
  clear<i32>(taken, slots * bands);
  for (let pool = 0; pool < slots * bands; pool++) vacant[pool] = seatsInBand[pool % bands];
}

export function isSeated(link: Link): bool {
  return linkOn[link.toRadio] === link;
}

export function fits(link: Link): bool {
  return linkOn[link.toRadio] === NO_LINK && linkOn[link.fromRadio] === NO_LINK && vacant[link.pool] > 0;
}

export function seatAt(pool: i32, place: i32): Link {
  return seats[pool * widest + place];
}

export function seat(link: Link): void {
  seats[link.pool * widest + taken[link.pool]++] = link;
  vacant[link.pool]--;
  linkOn[link.toRadio] = link;
  linkOn[link.fromRadio] = link;
  linkOn[NO_RADIO] = NO_LINK;
}

export function seatIfFits(link: Link): void {
  if (fits(link)) seat(link);
}

export function unseat(link: Link): void {
  const first = link.pool * widest;
  let place = first;
  while (seats[place] !== link) place++;
  seats[place] = seats[first + --taken[link.pool]];
  vacant[link.pool]++;
  linkOn[link.toRadio] = NO_LINK;
  linkOn[link.fromRadio] = NO_LINK;
}

/** The list lasts until the next call. */
export function seatedLinks(): List<Link> {
  seated.length = 0;
  for (let pool = 0; pool < slots * bands; pool++) {
    for (let place = 0; place < taken[pool]; place++) seated.push(seatAt(pool, place));
  }
  return seated;
}
