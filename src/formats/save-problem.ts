import { checkedProblem } from "../model/checked-problem";
import { csvCell } from "../files/csv-writer";
import { writeOutputs } from "../files/outputs";
import { ownNotes } from "../model/notes";
import { nodeIds, type EnergyAccount, type Problem } from "../model/problem";
import { allNodes } from "../model/roles";
import { matFile } from "./arrays/mat-writer";
import { jsonText, PROBLEM_FORMATS, problemVersion, storedNote, type SaveOptions } from "./versions";
import { columnNamesOf, storedColumns } from "./link-column-file";
import { problemVariables } from "./matlab";
import { POSITION_FILES, positionFiles } from "./positions";

/** The files that every problem has. */
export const PROBLEM_FILES = ["links.csv", "problem.json"];

/**
 * Writes a problem as problem.json and links.csv, with positions.csv if it has positions. `loadProblem` reads the
 * folder back unchanged.
 *
 * @param source - The problem.
 * @param folder - Where to write. It is made if it does not exist.
 * @param options - `mat` adds problem.mat. By default, a file that Sealane did not write is never replaced.
 * @returns The paths of the files that were written.
 * @example
 * ```ts
 * const problem = await loadProblem("data/datasets/gains");
 * console.log(await saveProblem(problem, "out/gains", { mat: true }));
 * ```
 */
export async function saveProblem(source: Problem, folder: string, options: SaveOptions = {}): Promise<string[]> {
  const problem = checkedProblem(source);
  const files = {
    "links.csv": linkLines(problem),
    ...positionFiles(problem),
    ...(options.mat && { "problem.mat": matFile(problemVariables(problem)) }),
    "problem.json": jsonText(describe(problem)),
  };
  return writeOutputs(folder, files, { ...options, extras: [...POSITION_FILES, "problem.mat"] });
}

function describe(problem: Problem): object {
  const { slots, slotSeconds, subcarriers, bands, stations, ships, geometry, notes } = problem;
  const version = problemVersion(problem);
  const uploads = version >= 2 && { uploadBits: 0, uploadSlot: 0 };
  // No number stands for "no limit", so a node without a battery or a storage limit goes without the key.
  const account = version === 3 && { receivePowerW: 0, energyWeight: 1, battery: undefined };
  return {
    format: PROBLEM_FORMATS[version],
    slots,
    slotSeconds,
    ...(bands ? { bands: bands.map(({ id, subcarriers }) => ({ id, subcarriers })) } : { subcarriers }),
    stations: withSameKeys(stations.map(withPlainBattery), {
      id: "",
      name: "",
      kind: "station",
      powerW: 0,
      ...account,
    }),
    ships: withSameKeys(ships.map(withPlainBattery), {
      id: "",
      name: "",
      kind: "ship",
      powerW: 0,
      demandBits: 0,
      initialBits: 0,
      deadlineSlot: slots - 1,
      ...uploads,
      storageBits: undefined,
      ...account,
    }),
    ...(version === 3 && describeTraffic(problem)),
    links: "links.csv",
    positions: geometry && { file: "positions.csv", start: new Date(geometry.startMs).toISOString() },
    notes: notes?.length ? ownNotes(problem).map(storedNote) : undefined,
  };
}

/** A user's own fields are not stored, since the file would then be refused. */
function withPlainBattery<Node extends EnergyAccount>(node: Node): Node {
  if (!node.battery) return node;
  const { initialJ, capacityJ, harvestW } = node.battery;
  return { ...node, battery: { initialJ, capacityJ, harvestW } };
}

function describeTraffic(problem: Problem): object {
  const { objective, energyBudgetJ } = problem;
  const messages = (problem.messages ?? []).map(({ id, from, to, bits, releaseSlot, deadlineSlot, weight }) => {
    return { id, from, to, bits, releaseSlot, deadlineSlot, weight };
  });
  return { objective, energyBudgetJ, messages, ...columnNamesOf(problem) };
}

/** Keeps the keys that any node has, in every node: MATLAB's jsondecode then gives a struct array, and pandas full columns. */
function withSameKeys<Node>(nodes: readonly Node[], defaults: { [Key in keyof Node]?: unknown }): object[] {
  const keys = (Object.keys(defaults) as (keyof Node)[]).filter((key) => nodes.some((node) => node[key] !== undefined));
  return nodes.map((node) => Object.fromEntries(keys.map((key) => [key, node[key] ?? defaults[key]])));
}

function* linkLines(problem: Problem): Generator<string> {
  const { slot, from, to, band, rateBps, powerW, slotStart } = problem.links;
  const cells = nodeIds(problem).map(csvCell);
  const senderPowerW = allNodes(problem).map((node) => node.powerW);
  const bandCells = problem.bands?.map(({ id }) => `,${csvCell(id)}`);
  const hasLevels =
    allNodes(problem).some(({ receivePowerW }) => receivePowerW) ||
    powerW.some((watts, link) => watts !== senderPowerW[from[link]]);
  const columns = storedColumns(problem);
  const titles = columns.map(([title]) => `,${title}`).join("");
  yield `slot,from,to,rate_bps${hasLevels ? ",power_w" : ""}${bandCells ? ",band" : ""}${titles}\n`;
  // A header alone would be taken for a file that was cut short. A rate of 0 is no link.
  if (problem.links.count === 0) {
    const ends = `${cells[0]},${cells[problem.stations.length]}`;
    yield `0,${ends},0${hasLevels ? "," : ""}${bandCells?.[0] ?? ""}${",0".repeat(columns.length)}\n`;
  }
  for (let t = 0; t < problem.slots; t++) {
    let lines = "";
    for (let link = slotStart[t]; link < slotStart[t + 1]; link++) {
      const level = hasLevels ? `,${powerW[link]}` : "";
      lines += `${slot[link]},${cells[from[link]]},${cells[to[link]]},${rateBps[link]}${level}${bandCells?.[band[link]] ?? ""}`;
      for (const [, values] of columns) lines += `,${values[link]}`;
      lines += "\n";
    }
    yield lines;
  }
}
