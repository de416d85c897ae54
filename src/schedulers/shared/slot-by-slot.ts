import { isFullPower } from "../../model/links";
import { deadlineSlotOf, type Problem } from "../../model/problem";
import { linkKind, resourcesOf } from "../../model/roles";
import { arcOf, type Direction, type EtaByLink } from "../../model/schedule";
import { leadBps, missingBits, slotBits } from "./direct-links";
import { SubcarrierUse } from "./subcarrier-use";

/** A link between a station and a ship that has data waiting in that direction. */
export interface ServiceRequest {
  readonly ship: number;
  readonly link: number;
  readonly direction: Direction;
}

/**
 * Goes through the slots without looking ahead, on station links at full power. In each slot the requests are granted
 * in the order that `prioritise` gives them, as far as radios and subcarriers go. It gets them fastest first.
 */
export function serveSlotBySlot(
  problem: Problem,
  prioritise: (fastestFirst: ServiceRequest[]) => ServiceRequest[] = (requests) => requests,
  onGrant?: (request: ServiceRequest) => void,
): EtaByLink {
  const { ships, links } = problem;
  const movedBits = { down: ships.map(() => 0), up: ships.map(() => 0) };
  const waitingBits = ({ ship, direction }: ServiceRequest): number => {
    const wanted = direction === "down" ? ships[ship] : { demandBits: ships[ship].uploadBits ?? 0 };
    return missingBits(wanted, movedBits[direction][ship]);
  };
  const subcarriers = new SubcarrierUse(problem);
  const etaByLink: EtaByLink = new Map();
  for (let slot = 0; slot < problem.slots; slot++) {
    const requests = requestsIn(problem, slot)
      .filter((request) => waitingBits(request) > 0)
      .sort((a, b) => leadBps(links, b.link, a.link) || a.ship - b.ship || links.powerW[a.link] - links.powerW[b.link]);
    const busyShips = new Set<number>();
    for (const request of prioritise(requests)) {
      const { ship, link, direction } = request;
      if (busyShips.has(ship) || subcarriers.spare(link) <= 0) continue;
      const bits = Math.min(slotBits(problem, link), waitingBits(request));
      etaByLink.set(arcOf(problem, link, direction), bits / slotBits(problem, link));
      movedBits[direction][ship] += bits;
      busyShips.add(ship);
      subcarriers.take(link);
      onGrant?.(request);
    }
  }
  return etaByLink;
}

function requestsIn(problem: Problem, slot: number): ServiceRequest[] {
  const { links, ships } = problem;
  const requests: ServiceRequest[] = [];
  for (let link = links.slotStart[slot]; link < links.slotStart[slot + 1]; link++) {
    const kind = linkKind(problem, link);
    if (kind === "relay" || !isFullPower(links, link)) continue;
    const [ship] = resourcesOf(problem, link).ships;
    const direction = kind === "uplink" ? "up" : "down";
    const isOpen =
      direction === "up" ? slot >= (ships[ship].uploadSlot ?? 0) : slot <= deadlineSlotOf(problem, ships[ship]);
    if (isOpen) requests.push({ ship, link, direction });
  }
  return requests;
}
