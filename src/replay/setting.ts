import { checkedProblem } from "../model/checked-problem";
import { note, ownNotes, type Note } from "../model/notes";
import { resolveScenario } from "../scenario/build-problem";
import { voyageProblem } from "../scenario/links/voyage-problem";
import { rateLaw, type RateLaw } from "../propagation/rate";
import { DEFAULT_SEED } from "../scenario/voyage/equipment";
import { checkScenario } from "../scenario/definition/read-scenario";
import type { Scenario } from "../scenario/definition/scenario";
import { radiosOf, type Radio, type Voyage } from "../scenario/voyage/voyage";
import { prefixed, timeSpan } from "../text/wording";
import { openInput } from "../formats/input";
import { checkLoadOptions, positiveQuantity, type LoadOptions } from "../formats/load-options";
import { problemOf } from "../formats/load-problem";
import { documentOf } from "../files/document";
import { InputError } from "../model/errors";
import { bandsOf, type Problem } from "../model/problem";
import type { Uncertainty } from "./types";
import { describeErrors, type ErrorModel } from "./uncertainty";

/** What every trial of a replay starts from. */
export interface Setting {
  /** As `loadProblem` gives it. */
  readonly problem: Problem;
  /** Absent if the links came from a file, with no tracks behind them. */
  readonly voyage?: Voyage;
  /** By band. */
  readonly radios: readonly BandRadio[];
  readonly errors: ErrorModel;
  readonly seed: number;
  readonly notes: readonly Note[];
}

export interface BandRadio {
  /** What the forecast uses, which may be the mean over the fading. */
  readonly law: RateLaw;
  /** That of a single fade. */
  readonly steadyLaw: RateLaw;
  /** A forecast leaves slower links out. */
  readonly minRateBps: number;
}

export interface SettingOptions extends LoadOptions {
  readonly uncertainty?: Uncertainty;
  /** Whether the policy itself turns rates into signal strengths and back. */
  readonly needsLaw?: boolean;
}

const DEFAULT_BANDWIDTH_HZ = 2e6;
/** Past this many bits a second and hertz, the bandwidth cannot be the one that gave the rates. */
const MOST_SPECTRAL_EFFICIENCY = 60;
/** Dead reckoning needs a few fixes to go on. */
const WATCH_SECONDS = 600;

export async function loadSetting(source: string | Scenario | Problem, options: SettingOptions): Promise<Setting> {
  const { uncertainty, needsLaw, bandwidth, ...loading } = options;
  if (typeof source === "object" && source !== null && "links" in source) {
    checkLoadOptions(loading, "problem", "problem");
    return settingOfProblem(checkedProblem(source), options);
  }
  const input = await openInput(source, loading);
  if (input.kind === "dataset") {
    return settingOfProblem(await problemOf({ ...input, options: { ...loading, bandwidth } }), options);
  }
  if (input.kind === "problem") {
    const ownBandwidth = bandwidth ?? input.problemFile.links.radio?.bandwidthHz;
    return settingOfProblem(await problemOf(input), { uncertainty, needsLaw, bandwidth: ownBandwidth });
  }
  if (bandwidth !== undefined) throw new InputError("A scenario or a track file has its own.", "bandwidth");
  const forecast = uncertainty?.forecast ?? (input.isTrackFile ? "dead-reckoning" : undefined);
  return settingOfScenario(input.scenario, { ...uncertainty, forecast });
}

async function settingOfScenario(scenario: Scenario, uncertainty: Uncertainty): Promise<Setting> {
  const { parseUncertainty } = await import("./schema.js");
  const { placeOf, seed = DEFAULT_SEED } = await checkScenario(scenario);
  const { errors, warnings } = parseUncertainty([{ value: scenario, placeOf }, documentOf({ uncertainty }, "")], true);
  const notes = [note("replay", describeErrors(errors)), ...warnings];
  let voyage = await resolveScenario(scenario);
  const startsAtFirstFix = scenario.tracks !== undefined && scenario.time?.start === undefined;
  if (errors.isDeadReckoned && startsAtFirstFix && voyage.slots * voyage.slotSeconds > 2 * WATCH_SECONDS) {
    const start = new Date(voyage.startMs + 1000 * WATCH_SECONDS);
    voyage = await resolveScenario({ ...scenario, time: { ...scenario.time, start } });
    notes.push(
      note(
        "replay",
        `The plan starts ${timeSpan(WATCH_SECONDS)} after the first fix, so that there are courses to go on.`,
      ),
    );
  }
  const problem = voyageProblem(voyage);
  return {
    problem,
    voyage,
    radios: radiosOf(voyage).map(bandRadioOf),
    errors,
    seed,
    notes: [...voyage.notes, ...notes],
  };
}

async function settingOfProblem(
  problem: Problem,
  { uncertainty, needsLaw, bandwidth }: SettingOptions,
): Promise<Setting> {
  const { parseUncertainty } = await import("./schema.js");
  const { errors, warnings } = parseUncertainty([documentOf({ uncertainty }, "")], false);
  const bandwidthHz = positiveQuantity(bandwidth, "frequency", "bandwidth") ?? DEFAULT_BANDWIDTH_HZ;
  const notes = [...ownNotes(problem), note("replay", describeErrors(errors)), ...warnings];
  if (needsLaw || errors.fading || errors.shadowing) {
    const fastestBps = problem.links.rateBps.reduce((most, rateBps) => Math.max(most, rateBps), 0);
    if (fastestBps > MOST_SPECTRAL_EFFICIENCY * bandwidthHz) {
      const mismatch = `A rate of ${prefixed(fastestBps, "bit/s")} cannot come from ${bandwidthHz} Hz`;
      throw new InputError(`${mismatch}. Give the bandwidth of a subcarrier.`, "bandwidth");
    }
    notes.push(
      note("replay", `Rates are taken as B log₂(1 + SNR), with a bandwidth of ${prefixed(bandwidthHz, "Hz")}.`),
    );
  }
  return {
    problem,
    radios: bandsOf(problem).map(() => bandRadioOf({ bandwidthHz, minRateBps: 0 })),
    errors,
    seed: DEFAULT_SEED,
    notes,
  };
}

function bandRadioOf(radio: Pick<Radio, "bandwidthHz" | "ricianK" | "minRateBps">): BandRadio {
  return { law: rateLaw(radio), steadyLaw: rateLaw({ bandwidthHz: radio.bandwidthHz }), minRateBps: radio.minRateBps };
}
