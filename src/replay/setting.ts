import { checkedProblem } from "../model/checked-problem";
import { note, ownNotes, type Note } from "../model/notes";
import { resolveScenario } from "../scenario/build-problem";
import { voyageProblem } from "../scenario/links/voyage-problem";
import { describeModem, hasCeiling } from "../propagation/modem";
import { rateLaw } from "../propagation/rate";
import { DEFAULT_SEED } from "../scenario/voyage/equipment";
import { checkScenario } from "../scenario/definition/read-scenario";
import type { Scenario } from "../scenario/definition/scenario";
import { radiosOf, type Radio, type Voyage } from "../scenario/voyage/voyage";
import { prefixed, timeSpan } from "../text/wording";
import { openInput } from "../formats/input";
import { checkLoadOptions, positiveQuantity, type LoadOptions } from "../formats/load-options";
import { loadProblem, problemOf } from "../formats/load-problem";
import { documentOf } from "../files/document";
import { InputError } from "../model/errors";
import { bandsOf, type Message, type Problem } from "../model/problem";
import { radioFactsOf } from "../model/radio";
import { namesMessages } from "../model/traffic";
import type { BandRadio, SignalSource } from "./signals";
import type { Uncertainty } from "./types";
import { describeErrors, type ErrorModel } from "./uncertainty";

/** What every trial of a replay starts from. */
export interface Setting extends SignalSource {
  /** As `loadProblem` gives it. */
  readonly problem: Problem;
  /** Whether orders name messages. They do for any stream, even if it happens to make none. */
  readonly hasMessages: boolean;
  /** Those of its messages that are known before the voyage: a scenario's listed ones, or else those of slot 0. */
  readonly foreseen?: readonly Message[];
  /** Absent if the links came from a file, with no tracks behind them. It has only the messages that are foreseen. */
  readonly voyage?: Voyage;
  /** By band. */
  readonly radios: readonly BandRadio[];
  readonly errors: ErrorModel;
  readonly seed: number;
  readonly notes: readonly Note[];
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
const SNR_UNKNOWN =
  "these rates come from a modem with a ceiling, and do not tell how much signal a link has to spare. Each is taken " +
  "to have none, so fading, shadowing and margins cost too much. Replay the scenario or the file of gains itself.";

export async function loadSetting(source: string | Scenario | Problem, options: SettingOptions): Promise<Setting> {
  const { uncertainty, needsLaw, bandwidth, ...loading } = options;
  if (typeof source === "object" && source !== null && "links" in source) {
    checkLoadOptions(loading, "problem", "problem");
    return settingOfProblem(checkedProblem(source), options);
  }
  const input = await openInput(source, loading);
  // A file of gains or ratios, read with Shannon's rate, tells how much each link has to spare above a modem's ceiling.
  const withShannon = (more?: LoadOptions) => () => loadProblem(source, { ...loading, ...more, modem: "shannon" });
  if (input.kind === "dataset") {
    const problem = await problemOf({ ...input, options: { ...loading, bandwidth } });
    return settingOfProblem(problem, options, withShannon({ bandwidth }));
  }
  if (input.kind === "problem") {
    const ownBandwidth = bandwidth ?? input.problemFile.links.radio?.bandwidthHz;
    return settingOfProblem(await problemOf(input), { uncertainty, needsLaw, bandwidth: ownBandwidth }, withShannon());
  }
  if (bandwidth !== undefined) throw new InputError("A scenario or a track file has its own.", "bandwidth");
  const forecast = uncertainty?.forecast ?? (input.isTrackFile ? "dead-reckoning" : undefined);
  return settingOfScenario(input.scenario, { ...uncertainty, forecast });
}

async function settingOfScenario(scenario: Scenario, uncertainty: Uncertainty): Promise<Setting> {
  const { parseUncertainty } = await import("./schema.js");
  const { placeOf, seed = DEFAULT_SEED } = await checkScenario(scenario);
  const { errors: given, warnings } = parseUncertainty(
    [{ value: scenario, placeOf }, documentOf({ uncertainty }, "")],
    true,
  );
  let voyage = await resolveScenario(scenario);
  const isRedrawnInVain = given.arrivals === "redrawn" && !hasPoissonStream(voyage);
  const errors = isRedrawnInVain ? { ...given, arrivals: undefined } : given;
  const notes = [note("replay", describeErrors(errors)), ...warnings];
  if (isRedrawnInVain) notes.push(note("no-effect", "uncertainty.arrivals has no effect without a Poisson stream."));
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
  const listed = voyage.messages?.filter(({ stream }) => stream === undefined);
  return {
    problem,
    hasMessages: namesMessages(problem) || Boolean(voyage.streams?.length),
    foreseen: listed,
    voyage: listed ? { ...voyage, messages: listed } : voyage,
    radios: radiosOf(voyage).map(bandRadioOf),
    errors,
    seed,
    notes: [...ownNotes(problem), ...notes],
  };
}

function hasPoissonStream({ streams = [] }: Pick<Voyage, "streams"> = {}): boolean {
  return streams.some(({ arrivals }) => arrivals === "poisson");
}

/** For a user of several trials, who may well take them to sample a Poisson stream. */
export function sameArrivalsWarnings({ voyage, errors }: Setting): Note[] {
  if (errors.arrivals || !hasPoissonStream(voyage)) return [];
  const text =
    "every trial has the same Poisson arrivals, so means and intervals leave their randomness out. To draw them " +
    "anew, set uncertainty.arrivals (or --arrivals) to redrawn. To accept this, set it to same.";
  return [note("same-arrivals", text)];
}

async function settingOfProblem(
  problem: Problem,
  { uncertainty, needsLaw, bandwidth }: SettingOptions,
  loadWithShannon?: () => Promise<Problem>,
): Promise<Setting> {
  const { parseUncertainty } = await import("./schema.js");
  const { errors, warnings } = parseUncertainty([documentOf({ uncertainty }, "")], false);
  const givenHz = positiveQuantity(bandwidth, "frequency", "bandwidth");
  const radios = bandsOf(problem).map(({ id }) => {
    const known = radioFactsOf(problem, id);
    return { bandwidthHz: givenHz ?? known?.bandwidthHz ?? DEFAULT_BANDWIDTH_HZ, modem: known?.modem, minRateBps: 0 };
  });
  const notes = [...ownNotes(problem), note("replay", describeErrors(errors)), ...warnings];
  const foreseen = problem.messages?.filter(({ releaseSlot = 0 }) => releaseSlot === 0);
  const setting = {
    problem,
    hasMessages: namesMessages(problem),
    foreseen,
    radios: radios.map(bandRadioOf),
    errors,
    seed: DEFAULT_SEED,
    notes,
  };
  if (!(needsLaw || errors.fading || errors.shadowing)) return setting;

  const { band, rateBps } = problem.links;
  const tooFast = rateBps.findIndex((bps, link) => bps > MOST_SPECTRAL_EFFICIENCY * radios[band[link]].bandwidthHz);
  if (tooFast >= 0) {
    const mismatch = `A rate of ${prefixed(rateBps[tooFast], "bit/s")} cannot come from ${radios[band[tooFast]].bandwidthHz} Hz`;
    throw new InputError(`${mismatch}. Give the bandwidth of a subcarrier.`, "bandwidth");
  }
  for (const { bandwidthHz, modem = "shannon" } of radios) {
    const law = modem === "shannon" ? "B log₂(1 + SNR)" : `those of ${describeModem(modem)}`;
    notes.push(note("replay", `Rates are taken as ${law}, with a bandwidth of ${prefixed(bandwidthHz, "Hz")}.`));
  }
  if (!radios.some(({ modem }) => hasCeiling(modem))) return setting;
  const shannonProblem = await loadWithShannon?.();
  // A file of rates is the same with any modem.
  if (shannonProblem?.radios?.every(({ modem }) => modem === "shannon")) return { ...setting, shannonProblem };
  return { ...setting, notes: [...notes, note("snr-unknown", SNR_UNKNOWN)] };
}

function bandRadioOf(radio: Pick<Radio, "bandwidthHz" | "ricianK" | "modem" | "minRateBps">): BandRadio {
  const { bandwidthHz, modem, minRateBps } = radio;
  return {
    law: rateLaw(radio),
    steadyLaw: rateLaw({ bandwidthHz, modem }),
    hasCeiling: hasCeiling(modem),
    shannonLaw: rateLaw({ bandwidthHz }),
    minRateBps,
  };
}
