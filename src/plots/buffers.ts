import { type BufferLevel, bufferLevels } from "../analysis/buffers";
import { type ShipTotals, totalsByShip } from "../analysis/totals";
import { type Scheduled, sumOf } from "../analysis/used-links";
import { InputError } from "../model/errors";
import { hasDownloads, hasUploads, type Problem, type Ship } from "../model/problem";
import { DIRECTIONS, type Direction } from "../model/schedule";
import { didYouMean } from "../text/suggest";
import { slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale, largest, type Scale } from "./numbers";
import { arrangePanels, axisName, limitLine, panelTitle, withOneLegend } from "./parts";
import { shortText } from "./text";
import { axis, COLORS, ROLE, translucent } from "./theme";

export interface BuffersOptions extends PlotOptions {
  /** Ids of the ships to show. Default: all of up to 12, or else the 6 that relay most and the 6 that relays serve most. */
  readonly ships?: readonly string[];
}

interface Curve {
  readonly direction: Direction;
  readonly points: readonly { time: number; bits: number }[];
}

const MOST_PANELS = 12;

/** What each ship holds over time, against its demand. A ship that rises above its demand carries another's data. */
export function buffers(result: Scheduled, options: BuffersOptions = {}): Figure {
  const [all, shown] = [result?.problem?.ships.length, options.ships?.length ?? MOST_PANELS];
  const title = shown < all ? `Data on board, for ${shown} of ${all} ships` : "Data on board";
  return plotOfSchedule(title, result, options, () => {
    const { problem } = result;
    const ships = (options.ships ?? busiestShips(result)).map((id) => asDrawn(problem, shipOf(problem, id)));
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
    const columns = ships.length <= 3 ? ships.length : Math.min(Math.ceil(Math.sqrt(ships.length)), 4);
    const rows = Math.ceil(ships.length / columns);
    const layout: Attributes = {
      height: 190 + 110 * rows,
      margin: { t: 56 },
      legend: { y: 1 + 0.2 / rows },
      annotations: [],
    };
    const data = ships.flatMap((ship, k) => {
      const [xaxis, yaxis] = [axisName("x", k), axisName("y", k)];
      layout[axisName("xaxis", k)] = slotAxis(problem, {
        anchor: yaxis,
        tickangle: 0,
        ...(problem.slots > 8 && { tickmode: "auto", nticks: 6 }),
      });
      const range = [0, 1.1 * scale.of(peaksBits[k])! || 1];
      layout[axisName("yaxis", k)] = axis("", { anchor: xaxis, range, nticks: 4 });
      layout.annotations.push(panelTitle(shortText(ship.id), 0, 1));
      return shipTraces(problem, ship, curves[k], scale).map((trace) => ({ ...trace, xaxis, yaxis }));
    });
    const titles = { xTitle: layout.xaxis.title.text, yTitle: `Data (${scale.unit})` };
    arrangePanels(layout, { count: ships.length, columns, ...titles }, 0.07);
    return { data: withOneLegend(data), layout };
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
    return {
      type: "scatter",
      mode: "lines",
      name,
      legendgroup: name,
      x: points.map(({ time }) => time),
      y: points.map(({ bits }) => scale.of(bits)),
      line: { color, width: 2 },
      fill: "tozeroy",
      fillcolor: translucent(color, 0.12),
      hovertemplate: `%{y} ${scale.unit}<extra></extra>`,
    };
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

function shipOf({ ships }: Problem, id: string): Ship {
  const ship = ships.find((ship) => ship.id === id);
  if (ship) return ship;
  const hint = didYouMean(
    String(id),
    ships.map((ship) => ship.id),
  );
  throw new InputError(`"${id}" is no ship of this problem.${hint}`, "ships");
}
