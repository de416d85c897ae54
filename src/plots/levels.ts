// Batteries and storage over time.
import { batteryLevels, storageLevels } from "../analysis/levels";
import { checkScheduled, type Scheduled, sumOf } from "../analysis/used-links";
import { allNodes } from "../model/roles";
import type { Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale, energyScale, largest } from "./numbers";
import { chosen, levelCurve, MOST_PANELS, nodePanels, titleOfSome } from "./panels";
import { limitLine } from "./parts";
import { COLORS, ROLE } from "./theme";

/** What `plots.batteries` and `plots.storage` take. */
export interface LevelsOptions extends PlotOptions {
  /** Ids of the nodes to show. Default: all of up to 12, or else the 12 that use their battery or storage most. */
  readonly nodes?: readonly string[];
}

/**
 * Each battery's level over time, against its capacity. A dotted line shows the level of a node that stays silent.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The nodes to show, a title and a height. By default, up to 12 nodes.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { targetGap: 0.02 });
 * const figure = plots.batteries(result, { nodes: ["Outer"] });
 * ```
 */
export function batteries(result: Scheduled, options: LevelsOptions = {}): Figure {
  checkScheduled(result);
  const { problem } = result;
  const all = allNodes(problem).filter(({ battery }) => battery);
  const title = titleOfSome("Batteries", options.nodes?.length ?? MOST_PANELS, all.length, "nodes");
  return plotOfSchedule(title, result, options, () => {
    if (all.length === 0) return "No node of this problem has a battery.";
    const [used, silent] = [result, { problem, schedule: [] }].map((source) => byId(batteryLevels(source), "node"));
    const spentJ = (id: string): number => sumOf(used.get(id)!, (row) => row.spentJ);
    const nodes = options.nodes ? chosen(all, options.nodes, "node with a battery", "nodes") : busiest(all, spentJ);
    if (nodes.length === 0) return "The option nodes names no node.";
    const topsJ = nodes.map(({ id, battery }) =>
      largest([battery!.capacityJ ?? battery!.initialJ, ...silent.get(id)!.map(({ levelJ }) => levelJ)]),
    );
    const scale = energyScale(topsJ);
    const panels = nodes.map(({ id, battery }, k) => {
      const { initialJ, capacityJ, harvestW } = battery!;
      const [level, unspent] = [used, silent].map((levels) =>
        afterEachSlot([initialJ, ...levels.get(id)!.map(({ levelJ }) => Math.max(0, levelJ))].map(scale.of)),
      );
      const dotted = { ...unspent, line: { color: COLORS.grey, width: 1.5, dash: "dot" } };
      const traces = [
        levelCurve("Level", COLORS.green, level, scale.unit),
        ...(harvestW ? [limitLine("If silent", [], [], dotted)] : []),
        ...(capacityJ === undefined ? [] : [acrossSlots("Capacity", problem.slots, scale.of(capacityJ))]),
      ];
      return { id, top: scale.of(topsJ[k])!, traces };
    });
    return nodePanels(problem, panels, `Energy (${scale.unit})`);
  });
}

/**
 * What each ship holds of other ships' data over time, against its storage limit.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The ships to show, a title and a height. By default, up to 12 that relay or have a limit.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { targetGap: 0.02 });
 * const figure = plots.storage(result, { nodes: ["Ferry A", "Ferry B"] });
 * ```
 */
export function storage(result: Scheduled, options: LevelsOptions = {}): Figure {
  checkScheduled(result);
  const { problem } = result;
  const levels = byId(result.failure ? [] : storageLevels(result), "ship");
  const title = titleOfSome("Data stored for others", options.nodes?.length ?? MOST_PANELS, levels.size, "ships");
  return plotOfSchedule(title, result, options, () => {
    const storedBits = (id: string): number[] =>
      levels.get(id)?.map((row) => row.storedBits) ?? Array(problem.slots).fill(0);
    const carriers = problem.ships.filter(({ id }) => levels.has(id));
    const ships = options.nodes
      ? chosen(problem.ships, options.nodes, "ship", "nodes")
      : busiest(carriers, (id) => largest(storedBits(id)));
    if (ships.length === 0)
      return options.nodes ? "The option nodes names no ship." : "No ship stores data for another.";
    const topsBits = ships.map(({ id, storageBits = 0 }) => Math.max(storageBits, largest(storedBits(id))));
    const scale = dataScale(topsBits);
    const panels = ships.map(({ id, storageBits }, k) => {
      const traces = [
        levelCurve("Stored", ROLE.relay, afterEachSlot([0, ...storedBits(id)].map(scale.of)), scale.unit),
        ...(storageBits === undefined ? [] : [acrossSlots("Limit", problem.slots, scale.of(storageBits))]),
      ];
      return { id, top: scale.of(topsBits[k])!, traces };
    });
    return nodePanels(problem, panels, `Data (${scale.unit})`);
  });
}

/** The points of a level at the start, and then at the end of each slot. A steady stretch needs only its ends. */
function afterEachSlot(levels: readonly (number | null)[]): { x: number[]; y: (number | null)[] } {
  const kept = [...levels.keys()].filter((k) => levels[k] !== levels[k - 1] || levels[k] !== levels[k + 1]);
  return { x: kept.map((k) => k - 0.5), y: kept.map((k) => levels[k]) };
}

function acrossSlots(name: string, slots: number, level: number | null): ReturnType<typeof limitLine> {
  return limitLine(name, [-0.5, slots - 0.5], [level, level]);
}

/** They keep their order. */
function busiest<Node extends { id: string }>(nodes: readonly Node[], useOf: (id: string) => number): Node[] {
  const ranked = nodes.map((node) => ({ node, use: useOf(node.id) })).sort((a, b) => b.use - a.use);
  const kept = new Set(ranked.slice(0, MOST_PANELS).map(({ node }) => node));
  return nodes.filter((node) => kept.has(node));
}

function byId<Key extends string, Row extends Record<Key, string>>(rows: readonly Row[], key: Key): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) if (!groups.get(row[key])?.push(row)) groups.set(row[key], [row]);
  return groups;
}
