import { type BufferLevel, bufferLevels } from "../analysis/buffers";
import { type ShipTotals, totalsByShip } from "../analysis/totals";
import { type Scheduled, sumOf } from "../analysis/used-links";
import { hasDownloads, hasUploads, type Problem, type Ship } from "../model/problem";
import { DIRECTIONS, type Direction } from "../model/schedule";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale, largest, type Scale } from "./numbers";
import { chosen, levelCurve, MOST_PANELS, nodePanels, titleOfSome } from "./panels";
import { limitLine } from "./parts";
import { COLORS, ROLE } from "./theme";

/** The options of `plots.buffers`. */
export interface BuffersOptions extends PlotOptions {
  /** Ids of the ships to show. Default: all of up to 12, or else the 6 that relay most and the 6 that relays serve most. */
  readonly ships?: readonly string[];
}

interface Curve {
  readonly direction: Direction;
  readonly points: readonly { time: number; bits: number }[];
}

/**
 * Plots the data that each ship holds over time, against its demand. A ship that rises above its demand carries
 * another's data.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title, the height, and the `ships` to show. By default it shows up to 12.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.buffers(result, { ships: ["Dredger"] }));
 * ```
 */
export function buffers(result: Scheduled, options: BuffersOptions = {}): Figure {
  const [all, shown] = [result?.problem?.ships.length, options.ships?.length ?? MOST_PANELS];
  const title = titleOfSome("Data on board", shown, all, "ships");
  return plotOfSchedule(title, result, options, () => {
    const { problem } = result;
    const ships = chosen(problem.ships, options.ships ?? busiestShips(result), "ship", "ships").map((ship) =>
      asDrawn(problem, ship),
    );
    if (ships.length === 0) return "The option ships names no ship.";
    const directions = DIRECTIONS.filter((one) =>
      one === "up" ? hasUploads(problem) : hasDownloads(problem) || !hasUploads(problem),
    );
    const levels = directions.map((direction) => bufferLevels(result, direction));
    const curves = ships.map((ship) => directions.map((direction, k) => curveOf(problem, ship, direction, levels[k])));
    const peaksBits = ships.map(({ demandBits }, k) => {
      return largest([demandBits, ...curves[k].flatMap(({ points }) => points.map(({ bits }) => bits))]);
    });
    const scale = dataScale(peaksBits);
    const panels = ships.map((ship, k) => {
      return { id: ship.id, top: scale.of(peaksBits[k])!, traces: shipTraces(problem, ship, curves[k], scale) };
    });
    return nodePanels(problem, panels, `Data (${scale.unit})`);
  });
}

/** With messages, a ship's demand is all the data for it, which has no one deadline. Its levels include its upload. */
function asDrawn({ messages = [] }: Problem, ship: Ship): Ship {
  if (messages.length === 0) return ship;
  const demandBits = ship.demandBits + sumOf(messages, ({ to, bits }) => (to === ship.id ? bits : 0));
  return { ...ship, demandBits, deadlineSlot: undefined, uploadBits: 0 };
}

function curveOf(problem: Problem, ship: Ship, direction: Direction, levels: readonly BufferLevel[]): Curve {
  const points = [{ time: -0.5, bits: direction === "down" ? (ship.initialBits ?? 0) : 0 }];
  let ready = direction === "up" && { time: (ship.uploadSlot ?? 0) - 0.5, bits: ship.uploadBits ?? 0 };
  const holdUntil = (time: number): void => {
    if (ready && ready.time <= time) {
      const { bits } = points[points.length - 1];
      points.push({ time: ready.time, bits }, { time: ready.time, bits: bits + ready.bits });
      ready = false;
    }
    const last = points[points.length - 1];
    if (last.time < time) points.push({ time, bits: last.bits });
  };
  for (const { slot, heldBits } of levels.filter((level) => level.ship === ship.id)) {
    holdUntil(slot - 0.5);
    points.push({ time: slot + 0.5, bits: heldBits });
  }
  holdUntil(problem.slots - 0.5);
  return { direction, points };
}

function shipTraces(problem: Problem, ship: Ship, curves: readonly Curve[], scale: Scale): Attributes[] {
  const held = curves.map(({ direction, points }) => {
    const [name, color] = direction === "down" ? ["Held", ROLE.station] : ["Held for the shore", ROLE.uplink];
    const [x, y] = [points.map(({ time }) => time), points.map(({ bits }) => scale.of(bits))];
    return levelCurve(name, color, { x, y }, scale.unit);
  });
  if (curves[0].direction === "up") return held;
  const demand = scale.of(ship.demandBits);
  const traces = [...held, limitLine("Demand", [-0.5, problem.slots - 0.5], [demand, demand])];
  if (ship.deadlineSlot === undefined) return traces;
  const marker = { symbol: "diamond", size: 9, color: COLORS.vermillion };
  const due = ship.deadlineSlot + 0.5;
  return [...traces, limitLine("Deadline", [due], [demand], { mode: "markers", marker, cliponaxis: false })];
}

function busiestShips(result: Scheduled): string[] {
  const rows = totalsByShip(result);
  if (rows.length <= MOST_PANELS) return rows.map((row) => row.ship);
  const carriers = [...rows].sort((a, b) => b.forwardedBits - a.forwardedBits).slice(0, MOST_PANELS / 2);
  const relayedBits = (row: ShipTotals): number => row.relayedBits + (row.relayedUploadBits ?? 0);
  const served = rows.filter((row) => !carriers.includes(row)).sort((a, b) => relayedBits(b) - relayedBits(a));
  return [...carriers, ...served].slice(0, MOST_PANELS).map((row) => row.ship);
}
