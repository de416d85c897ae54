// A curve misleads if the ships or their data change along it, though the parameter is about something else.
import { note, type Note } from "../../model/notes";
import { counted, prefixed } from "../../text/wording";
import type { Definition } from "../definition/experiment";
import { groupBy } from "../definition/factors";
import { parseKeyPath } from "../definition/key-path";
import { describeRun, labelColumns, type TimingRow } from "../definition/row";
import type { Workload } from "../running/store";

export type RunWorkload = Workload & { readonly labels: TimingRow };

/** A change under one of these keys asks for other ships, unless it is to their radios. */
const FLEET_KEYS = /^(scenario|tracks|traffic|ships|services|lanes|start|end|variable|time\.(start|end|duration))\b/;
const RADIO_KEYS = /\.(power|powerLevels|circuitPower|gain|noiseFigure|bands|height)\b/;
const DEMAND_KEYS = /(^|\.)(demand|upload|messages|streams)\b/;
/** Totals that differ by less than this share count as equal. */
const SAME_TOTAL = 0.01;

/** For each parameter, and for the methods, a note if the fleet or else the total demand varies along it unasked. */
export function fleetChanges(definition: Definition, runs: readonly RunWorkload[]): Note[] {
  const axes = Object.entries({ ...definition.sweep, method: definition.methods });
  return axes.flatMap(([axis, cases]) => {
    const keys = cases.flatMap(({ set = {} }) => Object.keys(set).map((key) => parseKeyPath(key).join(".")));
    if (keys.length === 0 || keys.some((key) => FLEET_KEYS.test(key) && !RADIO_KEYS.test(key))) return [];
    const others = labelColumns(definition).filter((column) => column !== axis);
    const lines = [...groupBy(runs, ({ labels }) => JSON.stringify(others.map((name) => labels[name]))).values()];
    const at = ({ labels }: RunWorkload): string => `at ${describeRun(labels, [axis])}`;
    const where = ({ labels }: RunWorkload): string => ` (with ${describeRun(labels, others)})`;

    const changing = lines.filter((line) => line.some(({ fleetHash }) => fleetHash !== line[0].fleetHash));
    if (changing.length > 0) {
      const { least, most, line } = widest(changing, ({ ships }) => ships);
      const change =
        least.ships < most.ships
          ? `${counted(least.ships, "ship")} ${at(least)}, and ${most.ships} ${at(most)}`
          : `other ships ${at(line.find(({ fleetHash }) => fleetHash !== least.fleetHash)!)} than ${at(least)}`;
      const text =
        `The fleet changes with ${axis}: ${change}${where(most)}. So the energies are not for the same work. ` +
        "To keep one fleet, name it in tracks.ids, or state both demand.perShip and tracks.range.";
      return [note("fleet-varies", text, 1 - least.ships / most.ships)];
    }

    if (lines.length === 0 || keys.some((key) => DEMAND_KEYS.test(key))) return [];
    const { least, most, spread } = widest(lines, ({ totalBits }) => totalBits);
    if (spread < SAME_TOTAL) return [];
    const amount = (run: RunWorkload): string => `${prefixed(run.totalBits / 8, "B")} ${at(run)}`;
    const change = `The total demand changes with ${axis}: ${amount(least)}, and ${amount(most)}${where(most)}.`;
    if (showsOnlySavingsAlong(axis, definition)) {
      return [note("demand", `${change} Each saving compares two runs with the same demand.`)];
    }
    const advice = "A load or a fair share follows the channel. To hold the demand fixed, state demand.perShip.";
    return [note("demand-varies", `${change} So the energies are not for the same work. ${advice}`, spread)];
  });
}

/** The line of runs along which `sizeOf` differs most, and its two ends. */
function widest(
  lines: readonly RunWorkload[][],
  sizeOf: (run: RunWorkload) => number,
): { line: RunWorkload[]; least: RunWorkload; most: RunWorkload; spread: number } {
  const spans = lines.map((line) => {
    const least = line.reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a));
    const most = line.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
    return { line, least, most, spread: sizeOf(most) > 0 ? 1 - sizeOf(least) / sizeOf(most) : 0 };
  });
  return spans.reduce((a, b) => (b.spread > a.spread ? b : a));
}

/** Whether every figure shows savings against a baseline at the same value of the axis. */
function showsOnlySavingsAlong(axis: string, { figures }: Definition): boolean {
  return (
    figures.length > 0 && figures.every(({ y, value = y, baseline = {} }) => value === "saving" && !(axis in baseline))
  );
}
