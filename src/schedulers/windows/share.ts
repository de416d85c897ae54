import { deriveProblem } from "../../model/derive";
import type { Problem, Ship } from "../../model/problem";
import { DIRECTIONS, toEtaByLink, toSchedule, type Direction, type Schedule } from "../../model/schedule";
import { bestDirectSlots } from "../paper/algorithm1";
import { Download } from "../paper/download";
import { progressive } from "../paper/progressive/progressive";
import { missingBits, missingBitsByShip } from "../shared/direct-links";
import { serveSlotBySlot, type ServiceRequest } from "../shared/slot-by-slot";
import { netBits } from "./cargo";

/** Says something of one ship's data in one direction. */
export type DataTest = (ship: number, direction: Direction) => boolean;

/** A window's part of the work, and a schedule which shows that the part that is not due can be done. */
export interface Share {
  readonly problem: Problem;
  readonly witness: Schedule;
}

/**
 * Cuts what the ships ask for down to what the window allows: what the stations can move, fastest link first.
 * Data that `needsRelays` gets what `progressive` can move for it. Data that `isDue` is asked for in full.
 */
export function shareOf(window: Problem, isDue: DataTest, needsRelays: DataTest): Share {
  const isWaiting = (ship: Ship, direction: Direction): boolean =>
    (direction === "up" ? (ship.uploadBits ?? 0) : missingBits(ship, 0)) > 0;
  const relayed = DIRECTIONS.find((way) => window.ships.some((ship, j) => isWaiting(ship, way) && needsRelays(j, way)));
  let witness = directly(window, isDue);
  if (relayed) {
    const asked = cutTo(window, witness, (ship, way) => isDue(ship, way) || needsRelays(ship, way));
    const { schedule, partial = schedule } = progressive(oneWay(asked, relayed));
    // `progressive` serves one direction, so the other gets the slots that it leaves empty.
    const takenSlots = new Set(partial.map(({ slot }) => slot));
    const rateOf = (link: number): number => (takenSlots.has(window.links.slot[link]) ? 0 : window.links.rateBps[link]);
    const rest = deriveProblem(window, oneWay(window, relayed === "up" ? "down" : "up"), { rateOf });
    witness = [...partial.map((row) => ({ ...row, direction: relayed })), ...directly(rest, isDue)];
  }
  return { problem: cutTo(window, witness, isDue), witness };
}

/** The data that all the station links of the voyage together cannot carry. Weak relay links are kept for that alone. */
export function beyondStations(voyage: Problem): DataTest {
  const [down, up] = DIRECTIONS.map((direction) => {
    const { problem } = new Download(oneWay(voyage, direction));
    return missingBitsByShip(problem, bestDirectSlots(problem));
  });
  return (ship, direction) => (direction === "up" ? up : down)[ship] > 0;
}

function directly(window: Problem, isDue: DataTest): Schedule {
  const urgency = ({ ship, direction }: ServiceRequest): number => Number(isDue(ship, direction));
  return toSchedule(
    window,
    serveSlotBySlot(window, (requests) => requests.sort((a, b) => urgency(b) - urgency(a))),
  );
}

/** The window with each amount cut to what the schedule moves, but for those that `staysWhole`. */
function cutTo(window: Problem, schedule: Schedule, staysWhole: DataTest): Problem {
  const { down, up } = netBits(window, toEtaByLink(window, schedule));
  const ships = window.ships.map((ship, j) => {
    const { demandBits, initialBits = 0, uploadBits = 0 } = ship;
    return {
      ...ship,
      demandBits: staysWhole(j, "down") ? demandBits : Math.min(demandBits, initialBits + Math.max(0, down[j])),
      uploadBits: staysWhole(j, "up") ? uploadBits : Math.min(uploadBits, Math.max(0, -up[j])),
    };
  });
  return { ...window, ships };
}

function oneWay(problem: Problem, direction: Direction): Problem {
  const other = direction === "up" ? { demandBits: 0 } : { uploadBits: 0 };
  return { ...problem, ships: problem.ships.map((ship) => ({ ...ship, ...other })) };
}
