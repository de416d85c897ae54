// A saving means little where a method and its baseline solved different problems.
import { isDeepStrictEqual } from "node:util";
import { isMaximisedKind } from "../../text/objective";
import type { Definition } from "../definition/experiment";
import { movedBits } from "../definition/measures";
import { takesSetting } from "../definition/methods";
import type { ExperimentRow } from "../definition/row";

/** For each method at each point whose problem has power levels: whether it chose among them. By `pointName`. */
export type PowerLevelUse = Readonly<Record<string, boolean>>;

/** Names a method at one point of the sweep, for all seeds. */
export function pointName(labels: Readonly<Record<string, unknown>>, { sweep }: Definition): string {
  return JSON.stringify([...Object.keys(sweep), "method"].map((name) => labels[name]));
}

/**
 * How the problems of a run and its baseline differ, if they do. The baseline's own values of the swept parameters are
 * the question that the figure asks, so they count only where they change the work to be done.
 */
export function differenceFromBaseline(
  row: ExperimentRow,
  baseline: ExperimentRow,
  definition: Definition,
  usesPowerLevels: PowerLevelUse = {},
): string | undefined {
  const [uses, baselineUses] = [row, baseline].map((run) => usesPowerLevels[pointName(run, definition)]);
  if (uses !== undefined && baselineUses === !uses) {
    const [choosing, ignoring] = uses ? [row, baseline] : [baseline, row];
    return `${ignoring.method} ignores the power levels that ${choosing.method} may use`;
  }

  const [own, other] = [row, baseline].map(({ method }) => definition.methods.find(({ name }) => name === method)!);
  const keys = Object.keys({ ...own.set, ...other.set }).filter(
    (key) => !isDeepStrictEqual(own.set?.[key], other.set?.[key]),
  );
  if (keys.length > 0) return `${own.name} and ${other.name} differ in ${keys.join(", ")}`;

  const cases = Object.entries(definition.sweep).map(([name, all]) => all.find(({ label }) => label === row[name]));
  const { wholeSlots } = Object.assign({}, definition.set, ...cases.map((one) => one?.set));
  const fillsSlots = [own, other].map((entry) =>
    Boolean(takesSetting(entry, "wholeSlots") ? wholeSlots : entry.wholeSlots),
  );
  if (fillsSlots[0] !== fillsSlots[1]) return `only ${(fillsSlots[0] ? own : other).name} must send for whole slots`;

  const [bits, baselineBits] = [row, baseline].map(movedBits);
  const isSameWork = Math.abs(bits - baselineBits) <= 1e-3 * bits;
  if (isSameWork) return undefined;
  return isMaximisedKind(row.valueKind)
    ? "the baseline delivers another amount of data"
    : "the baseline has another total demand";
}
