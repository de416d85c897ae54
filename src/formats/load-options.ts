import type { Position, Quantity, WrittenModem } from "../scenario/definition/scenario";
import { parseQuantity, type QuantityKind } from "../text/quantities";
import { InputError } from "../model/errors";
import type { ChannelModel } from "../propagation/propagation";
import { didYouMean } from "../text/suggest";
import { COLUMN_ROLES, type TrackReading } from "../tracks/options";
import { DESCRIPTION_KEYS, LINK_ROLES, LINK_VALUES, type LinkDescription } from "./links/link-source";

/**
 * What a track file or a channel dataset does not say itself. These are the commands' input flags in camel case, except
 * that `--max-speed` is `maxSpeedKnots`. An option that does not apply to the kind of input is refused.
 */
export interface LoadOptions extends TrackReading, LinkDescription {
  /**
   * Track files and tables: which column holds what, by its name or by its position from 1. By default they are found
   * by their names.
   */
  readonly columns?: TrackReading["columns"] & LinkDescription["columns"];
  /** Track files: where the shore station is. It is required for them. */
  readonly station?: Position;
  /** Track files and tables of times: the start of slot 0. Default: the first fix or sample. */
  readonly start?: string | number | Date;
  /** Track files and tables of times: the last time to plan. Default: the last fix or sample. */
  readonly end?: string | number | Date;
  /** Track files: the path-loss model. Default `round-earth`. */
  readonly model?: ChannelModel;
  /** Track files: the height of whatever stands on the land, or `"none"` to ignore the land. Default `"15 m"`. */
  readonly land?: Quantity;
  /**
   * The data for each ship, such as `"500 MB"`. A bare number is in bits. A dataset requires it. For a track file, the
   * default is 40% of what each ship would get from an equal share of the subcarriers.
   */
  readonly demand?: Quantity;
  /**
   * The length of a slot, such as `"1 min"`. For a track file, the default is a round length from 30 s up that gives at
   * most 300 slots. For a dataset, it is the step of its times, or 60 s where its slots are numbered.
   */
  readonly slot?: Quantity;
  /** Track files and datasets: N, the most links that can be in use in one slot. Default 10. */
  readonly subcarriers?: number;
  /** Tables with `from` and `to`: the ids of the stations. Default: the nodes that never receive. */
  readonly shore?: readonly (string | number)[];
  /** Datasets that do not hold rates: the bandwidth of one subcarrier. Default `"2 MHz"`. */
  readonly bandwidth?: Quantity;
  /**
   * Datasets of gains or received powers: the power of noise and interference in one subcarrier, such as `"-91 dBm"`.
   * Default: 20 dB above thermal noise.
   */
  readonly noise?: Quantity;
  /**
   * What turns a signal-to-noise ratio into a rate: a modem's name such as `"nr"`, its numbers, or the file of its
   * table. Default: the input's own modem, or else Shannon's rate.
   */
  readonly modem?: WrittenModem;
}

const KIND_NAMES = {
  problem: "a problem file",
  scenario: "a scenario",
  tracks: "a track file",
  dataset: "a bare channel dataset",
};
export type InputKind = keyof typeof KIND_NAMES;

const APPLIES_TO: Record<keyof LoadOptions, readonly InputKind[]> = {
  station: ["tracks"],
  start: ["tracks", "dataset"],
  end: ["tracks", "dataset"],
  model: ["tracks"],
  land: ["tracks"],
  columns: ["tracks", "dataset"],
  dateOrder: ["tracks", "dataset"],
  timeZone: ["tracks", "dataset"],
  timeUnit: ["tracks", "dataset"],
  maxSpeedKnots: ["tracks"],
  unitsPerDegree: ["tracks"],
  acceptLoss: ["tracks"],
  demand: ["tracks", "dataset"],
  slot: ["tracks", "dataset"],
  subcarriers: ["tracks", "dataset"],
  holds: ["dataset"],
  wide: ["dataset"],
  where: ["dataset"],
  missing: ["dataset"],
  firstSlot: ["dataset"],
  fillGaps: ["dataset"],
  shore: ["dataset"],
  variable: ["dataset"],
  axes: ["dataset"],
  bandwidth: ["dataset"],
  noise: ["dataset"],
  decimal: ["problem", "dataset"],
  modem: ["problem", "scenario", "tracks", "dataset"],
  encoding: ["problem", "scenario", "tracks", "dataset"],
};

export const LOAD_OPTIONS = Object.keys(APPLIES_TO);

/** Whether the options include one that only a dataset takes. */
export function describesLinks(options: LoadOptions): boolean {
  const isOwn = (name: keyof LoadOptions): boolean =>
    options[name] !== undefined && APPLIES_TO[name].join() === "dataset";
  const hasOwnRole = Object.keys(options.columns ?? {}).some(
    (role) => !(COLUMN_ROLES as readonly string[]).includes(role),
  );
  return hasOwnRole || (LOAD_OPTIONS as (keyof LoadOptions)[]).some(isOwn);
}

/** An option that would change nothing is refused, so that nobody believes it was applied. */
export function checkLoadOptions(options: LoadOptions, kind: InputKind, place: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(reason, place);
  };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(APPLIES_TO, name)) refuse(`Unknown option "${name}".${didYouMean(name, LOAD_OPTIONS)}`);
    const kinds = APPLIES_TO[name as keyof LoadOptions];
    if (kinds.includes(kind)) continue;
    const others = kinds.map((other) => KIND_NAMES[other]).join(" or ");
    const isOfLinks = kind === "problem" && (DESCRIPTION_KEYS as string[]).includes(name);
    const way = isOfLinks ? ' There, write it under "links".' : "";
    refuse(`The option "${name}" is for ${others}, but this is ${KIND_NAMES[kind]}.${way}`);
  }
  const roles: readonly string[] = kind === "tracks" ? COLUMN_ROLES : LINK_ROLES;
  const stray = Object.keys(options.columns ?? {}).find((role) => !roles.includes(role));
  if (stray) refuse(`"${stray}" is no role in ${KIND_NAMES[kind]}, whose columns are ${roles.join(", ")}.`);
  const { holds, axes } = options;
  if (holds !== undefined && !LINK_VALUES.includes(holds)) refuse(`holds must be one of ${LINK_VALUES.join(", ")}.`);
  if (axes !== undefined && !["from,slot,to", "slot,to"].includes([...axes].sort().join())) {
    refuse("axes must name from, to and slot, once each, or just to and slot for links from the shore alone.");
  }
}

/** An option such as `"2 MHz"` in SI units, if it was given. */
export function positiveQuantity(
  spelling: Quantity | undefined,
  kind: QuantityKind,
  option: string,
): number | undefined {
  if (spelling === undefined) return undefined;
  try {
    const value = parseQuantity(spelling, kind);
    if (value > 0 && value < Infinity) return value;
    throw new InputError(`Must be finite and above 0, but it is ${spelling}.`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, option) : error;
  }
}
