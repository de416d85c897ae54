import type { Status } from "../../model/result";
import type { Definition, Label } from "../definition/experiment";

/** What one run gave. It holds nothing that depends on the clock or the machine. */
export interface Outcome {
  /** `replayed`: a policy's run. `error`: the run threw or its worker died, and the next command tries it again. */
  readonly status: Status | "replayed" | "error";
  /** Absent exactly when there is no schedule. For a policy, the mean over its trials. */
  readonly energyJ?: number;
  readonly lowerBoundJ?: number;
  readonly gap?: number;
  readonly relayShare?: number;
  readonly occupancy?: number;
  readonly demandMetShare?: number;
  readonly shortfallBits?: number;
  readonly oracleEnergyJ?: number;
  readonly oracleDemandMetShare?: number;
  readonly demandBits?: number;
  readonly linkCount?: number;
  /** Why there is no schedule. */
  readonly message?: string;
}

interface RunLabels {
  /** Each swept parameter has a column. */
  readonly [parameter: string]: Label | undefined;
  readonly seed: number;
  readonly method: string;
}

/** One line of results.csv. */
export type ExperimentRow = RunLabels & Outcome;

/** One line of timings.csv. */
export type TimingRow = RunLabels & { readonly solveSeconds?: number };

const SCHEDULE_COLUMNS = ["energyJ", "lowerBoundJ", "gap", "relayShare", "occupancy", "demandBits", "linkCount"];
const REPLAY_COLUMNS = ["demandMetShare", "shortfallBits", "oracleEnergyJ", "oracleDemandMetShare"];

export const NUMBER_COLUMNS = [...SCHEDULE_COLUMNS, ...REPLAY_COLUMNS];

/** The columns that say which run a row is. */
export function labelColumns({ sweep }: Definition): string[] {
  return [...Object.keys(sweep), "seed", "method"];
}

export function resultColumns(definition: Definition): string[] {
  const numbers = definition.methods.some(({ policy }) => policy) ? NUMBER_COLUMNS : SCHEDULE_COLUMNS;
  return [...labelColumns(definition), "status", ...numbers, "message"];
}

export function timingColumns(definition: Definition): string[] {
  return [...labelColumns(definition), "solveSeconds"];
}

/** Such as `demand.load 0.4, seed 2, method joint`. */
export function describeRun(labels: Readonly<Record<string, unknown>>, columns = Object.keys(labels)): string {
  return columns.map((column) => `${column} ${labels[column]}`).join(", ");
}
