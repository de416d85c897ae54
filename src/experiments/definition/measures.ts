import { isMaximisedKind, VALUE_KINDS, type ValueKind } from "../../text/objective";
import type { Definition } from "./experiment";
import { isOwnColumn, type ExperimentRow } from "./row";

/** A run as a figure sees it. */
export interface Observation {
  readonly row: ExperimentRow;
  readonly solveSeconds?: number;
  /** The run that `saving` is measured against. */
  readonly baseline?: ExperimentRow;
}

export interface MeasureRule {
  readonly title: string;
  /** A share is stored from 0 to 1, and drawn in percent. */
  readonly unit: string;
  /** Absent where the run has no such value. */
  readonly of: (run: Observation) => number | undefined;
  /** What it cannot pass. Intervals are cut there. */
  readonly range: readonly [number, number];
  /** Whether it is the energy over something fixed, so that a bound on the energy bounds it too. */
  readonly isEnergy?: boolean;
  /** The kinds of value of which it is a fixed multiple, so that a bound on such a value bounds it too. */
  readonly followsValue?: readonly ValueKind[];
  /** Whether only policies have it, or only the other methods. */
  readonly needs?: "replay" | "schedule";
}

const AMOUNT = [0, Infinity] as const;
const SHARE = [0, 1] as const;

type Rule = Omit<MeasureRule, "of"> & Partial<MeasureRule>;

const ENERGY = { range: AMOUNT, isEnergy: true };

/** A measure with no `of` is the column of its name. */
const BUILT_IN: Record<string, Rule> = {
  energyJ: { title: "Energy", unit: "J", ...ENERGY },
  energyJPerShip: { title: "Energy for each ship", unit: "J", ...ENERGY },
  energyJPerGB: { title: "Energy", unit: "J/GB", ...ENERGY, of: energyPer(8e9) },
  energyJPerGbit: { title: "Energy", unit: "J/Gbit", ...ENERGY, of: energyPer(1e9) },
  saving: {
    title: "Energy saved",
    unit: "%",
    range: [-Infinity, 1],
    of: ({ row, baseline }) => ratio(difference(baseline?.energyJ, row.energyJ), baseline?.energyJ),
  },
  gap: { title: "Gap to the lower bound", unit: "%", range: SHARE },
  value: {
    title: "Value of the objective",
    unit: "",
    range: AMOUNT,
    followsValue: Object.keys(VALUE_KINDS) as ValueKind[],
  },
  deliveredShare: { title: "Data delivered", unit: "%", range: SHARE, followsValue: ["data"] },
  completedShare: { title: "Messages delivered whole", unit: "%", range: SHARE },
  throughputBps: { title: "Throughput", unit: "bit/s", range: AMOUNT, followsValue: ["data"] },
  meanDelaySeconds: { title: "Mean delay", unit: "s", range: AMOUNT, followsValue: ["delay"] },
  p95DelaySeconds: { title: "95th-percentile delay", unit: "s", range: AMOUNT },
  relayShare: { title: "Data relayed", unit: "%", range: SHARE },
  occupancy: { title: "Subcarriers in use", unit: "%", range: SHARE },
  mostShipEnergyJ: { title: "Most energy spent by one ship", unit: "J", range: AMOUNT },
  meanDeliverySeconds: { title: "Mean delivery time", unit: "s", range: AMOUNT },
  worstDeliverySeconds: { title: "Worst delivery time", unit: "s", range: AMOUNT },
  relayFairness: { title: "Fairness of relaying", unit: "", range: SHARE },
  solved: { title: "Runs with a schedule", unit: "%", range: SHARE, of: ({ row }) => solved(row) },
  // The time to give up is not the time to solve.
  solveSeconds: {
    title: "Run time",
    unit: "s",
    range: AMOUNT,
    of: ({ row, solveSeconds }) => (row.energyJ === undefined ? undefined : solveSeconds),
  },
  demandBits: { title: "Total demand", unit: "bit", range: AMOUNT },
  uploadBits: { title: "Total upload", unit: "bit", range: AMOUNT },
  shipCount: { title: "Ships", unit: "", range: AMOUNT },
  linkCount: { title: "Links", unit: "", range: AMOUNT },
  demandMetShare: { title: "Demands met", unit: "%", range: SHARE, needs: "replay" },
  shortfallBits: { title: "Shortfall", unit: "bit", range: AMOUNT, needs: "replay" },
  extraEnergy: {
    title: "Energy over a perfect forecast",
    unit: "%",
    range: [-1, Infinity],
    needs: "replay",
    of: ({ row }) => ratio(difference(row.energyJ, row.oracleEnergyJ), row.oracleEnergyJ),
  },
};

/** What a figure of this experiment can show, by name: the built-in measures, then the user's.
 * `valueKind` is what the figure's runs seek, if they agree. It words `value` and `gap`. */
export function measureRules(definition: Partial<Definition>, valueKind?: ValueKind): Map<string, MeasureRule> {
  const { measures = [] } = definition;
  const builtIn = Object.entries({ ...BUILT_IN, ...(valueKind && rulesOfKind(valueKind)) }).filter(
    ([name]) => !isOwnColumn(name, definition),
  );
  const own = measures.map(({ name, unit = "", replay }): [string, Rule] => {
    return [name, { title: name, unit, range: [-Infinity, Infinity], needs: replay ? "replay" : "schedule" }];
  });
  return new Map(
    [...builtIn, ...own].map(([name, rule]) => {
      return [name, { of: ({ row }) => row[name] as number | undefined, ...rule }];
    }),
  );
}

function rulesOfKind(kind: ValueKind): Record<string, Rule> {
  const { label: title, unit } = VALUE_KINDS[kind];
  return {
    value: { ...BUILT_IN.value, title, ...(kind === "least-share" ? { unit: "%", range: SHARE } : { unit }) },
    gap: { ...BUILT_IN.gap, title: `Gap to the ${boundName(kind)}` },
  };
}

export function boundName(kind?: ValueKind): string {
  return isMaximisedKind(kind) ? "upper bound" : "lower bound";
}

/** The data that a run is to move, in both directions. Where the objective need not deliver all, what it delivers. */
export function movedBits({ demandBits = 0, uploadBits = 0, deliveredShare = 1, valueKind }: ExperimentRow): number {
  return (demandBits + uploadBits) * (isMaximisedKind(valueKind) ? deliveredShare : 1);
}

function energyPer(unitBits: number): MeasureRule["of"] {
  return ({ row }) => ratio(row.energyJ, movedBits(row) / unitBits);
}

function solved({ status, energyJ }: ExperimentRow): number | undefined {
  return status === "no-ships" ? undefined : Number(energyJ !== undefined);
}

function difference(a?: number, b?: number): number | undefined {
  return a === undefined || b === undefined ? undefined : a - b;
}

function ratio(a?: number, b?: number): number | undefined {
  return a === undefined || !b ? undefined : a / b;
}
