import { note, type Note } from "../../model/notes";
import { allNodes, isStation } from "../../model/roles";
import { someIds } from "../../text/wording";
import { LinkBudget } from "../links/link-budget";
import { shipsWithData, type Voyage } from "../voyage/voyage";

/** A station, satellite, buoy or aircraft that never has a link with a ship changes nothing. */
export function unlinkedWarnings(voyage: Voyage): Note[] {
  const terminals = allNodes(voyage);
  const served = new Set([...shipsWithData(voyage, "up"), ...shipsWithData(voyage, "down")]);
  const isHelper = (node: number): boolean =>
    isStation(voyage, node) || (terminals[node].kind !== undefined && !served.has(terminals[node].id));
  let unlinked = [...terminals.keys()].filter(isHelper);
  const budget = new LinkBudget(voyage);
  const { pairs } = budget;
  const hasLink = (from: number, to: number): boolean =>
    from !== to && pairs.bandsBetween(from, to).some((band) => budget.fullRateBps(from, to, band) > 0);
  const isLinked = (node: number): boolean =>
    (isStation(voyage, node) || (voyage.relays && pairs.ships.includes(node))) &&
    pairs.ships.some((ship) => hasLink(node, ship) || (pairs.receivers.includes(node) && hasLink(ship, node)));
  for (let slot = 0; slot < voyage.slots && unlinked.length > 0; slot++) {
    budget.moveTo(slot);
    unlinked = unlinked.filter((node) => !isLinked(node));
  }
  if (unlinked.length === 0) return [];
  const ids = someIds(unlinked.map((node) => terminals[node].id));
  return [
    note(
      "unlinked-node",
      `${ids} ${unlinked.length === 1 ? "has" : "have"} no effect, since there is no link with any ship in the time planned.`,
    ),
  ];
}
