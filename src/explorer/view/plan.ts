import { type BufferLevel, bufferLevels } from "../../analysis/buffers";
import { type DataPath, dataPaths } from "../../analysis/paths";
import { type Scheduled, type UsedLink, usedLinks } from "../../analysis/used-links";
import { nodeNumbers, type Problem, type Ship } from "../../model/problem";
import type { Result } from "../../model/result";
import type { Direction } from "../../model/schedule";

/** A schedule, indexed for drawing. Where the demand cannot be met, it is the one that serves the largest share. */
export class IndexedSchedule {
  readonly scheduled: Scheduled;
  readonly numbers: Map<string, number>;
  readonly links: readonly UsedLink[];
  readonly linksBySlot: readonly UsedLink[][];
  private readonly levels: Record<Direction, Map<string, BufferLevel[]>>;
  private paths?: DataPath[];

  constructor(
    readonly problem: Problem,
    readonly result?: Result,
  ) {
    this.scheduled = { problem, schedule: result?.failure?.diagnosis?.schedule ?? result?.schedule ?? [] };
    this.numbers = nodeNumbers(problem);
    this.links = usedLinks(this.scheduled);
    this.linksBySlot = Array.from({ length: problem.slots }, () => []);
    for (const link of this.links) this.linksBySlot[link.slot].push(link);
    const levelsOf = (direction: Direction): Map<string, BufferLevel[]> => {
      const byShip = new Map(problem.ships.map(({ id }): [string, BufferLevel[]] => [id, []]));
      for (const level of bufferLevels(this.scheduled, direction)) byShip.get(level.ship)!.push(level);
      return byShip;
    };
    this.levels = { down: levelsOf("down"), up: levelsOf("up") };
  }

  /** What a ship holds at a time in slots. Within a slot, the data arrives evenly. */
  heldBits({ id, initialBits = 0, uploadBits = 0, uploadSlot = 0 }: Ship, direction: Direction, time: number): number {
    const ownBits = (slot: number): number =>
      direction === "down" ? initialBits : slot >= uploadSlot ? uploadBits : 0;
    let gainedBits = 0;
    for (const { slot, heldBits } of this.levels[direction].get(id)!) {
      if (slot >= time) break;
      gainedBits += Math.min(time - slot, 1) * (heldBits - ownBits(slot) - gainedBits);
    }
    return ownBits(Math.floor(time)) + gainedBits;
  }

  pathsOf(ship: string): DataPath[] {
    return (this.paths ??= dataPaths(this.scheduled)).filter((path) => path.ship === ship);
  }

  /** The slot to open on: one with links of both kinds, near the middle. */
  busiestSlot(): number {
    const middle = this.problem.slots >> 1;
    const scores = this.linksBySlot.map((links, slot) => {
      const fromShips = links.filter((link) => !link.fromStation).length;
      return (1 + fromShips) * (1 + links.length - fromShips) - Math.abs(slot - middle) / this.problem.slots;
    });
    return scores.reduce((best, score, slot) => (score > scores[best] ? slot : best), middle);
  }
}

/** The nodes that a path's data passes, in order. */
export function nodesOn({ origin, relays, ship, station }: DataPath): string[] {
  // Data that was on board at the start has its origin among the relays.
  return [origin, ...relays.slice(relays[0] === origin ? 1 : 0), station ?? ship];
}

/** A node's name for people. */
export function nameOf({ stations, ships }: Problem, id: string): string {
  return (ships.find((ship) => ship.id === id) ?? stations.find((station) => station.id === id))?.name ?? id;
}

/** A failed result in which each ship has the name that the map gives it, in place of its id. */
export function withShipNames(result: Result): Result {
  const { problem, failure } = result;
  const names = problem.ships.map(({ id, name = id }) => name);
  const isShared = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  const labels = new Map(problem.ships.map(({ id, name = id }) => [id, isShared(name) ? `${name} (${id})` : name]));
  const label = (id: string): string => labels.get(id)!;
  const labelled = <Item extends { ship: string }>(item: Item): Item => ({ ...item, ship: label(item.ship) });
  const { diagnosis, shortfalls } = failure!;
  return {
    ...result,
    problem: { ...problem, ships: problem.ships.map((ship) => ({ ...ship, id: label(ship.id) })) },
    failure: {
      ...failure!,
      shortfalls: shortfalls.map(labelled),
      diagnosis: diagnosis && {
        ...diagnosis,
        bindingShips: diagnosis.bindingShips.map(label),
        unreachableShips: diagnosis.unreachableShips?.map(label),
        bindingRadios: diagnosis.bindingRadios.map(labelled),
      },
    },
  };
}
