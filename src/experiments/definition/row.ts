import { plainName } from "../../files/table";
import type { Status } from "../../model/result";
import type { ValueKind } from "../../text/objective";
import type { Definition, Label } from "./experiment";

/** What one run gave. It holds nothing that depends on the clock or the machine. */
export interface Outcome {
  /**
   * How the run ended. Besides the statuses of a solve, `replayed` is a policy's run, and `no-ships` means that there
   * was nothing to solve. `error` means that the run threw or its worker died, and the next command tries it again.
   */
  readonly status: Status | "replayed" | "no-ships" | "error";
  /** The schedule's energy. Absent exactly when there is no schedule. For a policy, it is the mean over its trials. */
  readonly energyJ?: number;
  /** From `joint` and `exact`, proved: no schedule needs less energy. */
  readonly lowerBoundJ?: number;
  /** From `joint` and `exact`: how far from optimal the schedule can be at most, as a share. */
  readonly gap?: number;
  /** Of the data that is delivered, the share that comes through a relay. */
  readonly relayShare?: number;
  /** Of all subcarriers in all slots, the share that is in use. */
  readonly occupancy?: number;
  /** For a policy: the share of the ships whose data all arrived in time. */
  readonly demandMetShare?: number;
  /** For a policy: the data that did not arrive in time, over all ships. */
  readonly shortfallBits?: number;
  /** For a policy: the energy of the oracle, which is the same planner with the true channel known beforehand. */
  readonly oracleEnergyJ?: number;
  /** For a policy: the share of the ships that the oracle served. */
  readonly oracleDemandMetShare?: number;
  /** The demands of all ships together. */
  readonly demandBits?: number;
  /** The number of links in the problem. */
  readonly linkCount?: number;
  /** The uploads of all ships together. */
  readonly uploadBits?: number;
  /** The number of ships, without aircraft and buoys. */
  readonly shipCount?: number;
  /** The energy, divided by the number of ships that have data to receive or send. */
  readonly energyJPerShip?: number;
  /** The most that one ship's own radio spends. */
  readonly mostShipEnergyJ?: number;
  /**
   * The mean, over the demands and uploads, of the time from when the data is ready to the end of the slot that
   * completes it.
   */
  readonly meanDeliverySeconds?: number;
  /** The longest of those times. */
  readonly worstDeliverySeconds?: number;
  /** Jain's index of the data that each ship forwards. Absent if none does. */
  readonly relayFairness?: number;
  /** What `value` measures, such as `energy`, `weighted-data` or `delay`. */
  readonly valueKind?: ValueKind;
  /** The objective's value. For a policy, this and the measures of delivery are means over its trials. */
  readonly value?: number;
  /** Proved: a lower bound on `value` when minimising, and an upper one when maximising. */
  readonly bound?: number;
  /** For a policy: the value that a planner reaches which knows the true channel and every arrival. */
  readonly oracleValue?: number;
  /** Of all bits, the share that arrives in time. */
  readonly deliveredShare?: number;
  /** Of the messages, the share that arrives whole. */
  readonly completedShare?: number;
  /** The delivered bits over the whole time planned. */
  readonly throughputBps?: number;
  /** The mean delay of the delivered bits. */
  readonly meanDelaySeconds?: number;
  /** The delay within which 95% of the delivered bits arrive. */
  readonly p95DelaySeconds?: number;
  /** Why there is no schedule. */
  readonly message?: string;
}

/** What tells one run from the others. */
interface RunLabels {
  /** Each swept parameter, and each of the user's measures, has a column. */
  readonly [parameter: string]: Label | undefined;
  /** The seed of the run's scenario. */
  readonly seed: number;
  /** The name of its method. */
  readonly method: string;
}

/** One line of results.csv. */
export type ExperimentRow = RunLabels & Outcome;

/** One line of timings.csv. */
export type TimingRow = RunLabels & {
  /** How long the run's solve took. */
  readonly solveSeconds?: number;
};

/** Of every results.csv. */
const FIRST_COLUMNS = ["energyJ", "lowerBoundJ", "gap", "relayShare", "occupancy", "demandBits", "linkCount"];
const REPLAY_COLUMNS = ["demandMetShare", "shortfallBits", "oracleEnergyJ", "oracleDemandMetShare"];
export const DELIVERY_COLUMNS = [
  "deliveredShare",
  "completedShare",
  "throughputBps",
  "meanDelaySeconds",
  "p95DelaySeconds",
] as const;
/** Experiments may be older than these columns, so a parameter or a measure may have such a name, and then replaces it. */
export const UNRESERVED_COLUMNS = ["shipCount", "value", "bound", "oracleValue", ...DELIVERY_COLUMNS, "valueKind"];
/** Results that an earlier release wrote lack these. */
export const LATER_COLUMNS = [
  "uploadBits",
  "energyJPerShip",
  "mostShipEnergyJ",
  "meanDeliverySeconds",
  "worstDeliverySeconds",
  "relayFairness",
  ...UNRESERVED_COLUMNS,
];

export const OUTCOME_COLUMNS = [...FIRST_COLUMNS, ...REPLAY_COLUMNS, ...LATER_COLUMNS];

/** The columns that say which run a row is. */
export function labelColumns({ sweep }: Definition): string[] {
  return [...Object.keys(sweep), "seed", "method"];
}

export function resultColumns(definition: Definition): string[] {
  return [...labelColumns(definition), "status", ...outcomeColumns(definition), "message"];
}

/** All hold numbers, but for `valueKind`. */
export function outcomeColumns(definition: Definition): string[] {
  const { methods, measures = [] } = definition;
  const replayed = methods.some(({ policy }) => policy) ? REPLAY_COLUMNS : [];
  const later = LATER_COLUMNS.filter(
    (name) => !isOwnColumn(name, definition) && (name !== "oracleValue" || replayed.length > 0),
  );
  return [...FIRST_COLUMNS, ...replayed, ...later, ...measures.map(({ name }) => name)];
}

/** Whether the user gave this name to a parameter or a measure, in a spelling that a reader of tables takes for it. */
export function isOwnColumn(name: string, { sweep = {}, measures = [] }: Partial<Definition>): boolean {
  return [...Object.keys(sweep), ...measures.map((measure) => measure.name)].some(
    (own) => plainName(own) === plainName(name),
  );
}

export function timingColumns(definition: Definition): string[] {
  return [...labelColumns(definition), "solveSeconds"];
}

/** Such as `demand.load 0.4, seed 2, method joint`. */
export function describeRun(labels: Readonly<Record<string, unknown>>, columns = Object.keys(labels)): string {
  return columns.map((column) => `${column} ${labels[column]}`).join(", ");
}
