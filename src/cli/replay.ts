import { InvalidArgumentError, Option, type Command } from "commander";
import { parseNumber } from "../text/numbers";
import { quantityText } from "../text/units";
import {
  ARRIVALS,
  FADING_LAWS,
  FORECASTS,
  POLICIES,
  type Policy,
  type ReplayProgress,
  type Uncertainty,
} from "../replay/types";
import { replayFacts } from "../pages/summaries";
import type { OnlinePolicy } from "../replay/online/types";
import { METHODS, type Method } from "../schedulers/options";
import { EXIT } from "./exit";
import {
  addInputOptions,
  FORCE_HELP,
  INPUT_HELP,
  loadOptions,
  positiveNumber,
  share,
  wholeNumber,
  type InputFlags,
} from "./input-options";
import { untilInterrupted } from "./interrupt";
import { builtInOrOwn, nameOrScript } from "./own-code";
import { printFacts, printNotes, withStatusLine } from "./terminal";

interface Flags extends InputFlags, Pick<Uncertainty, "fading" | "shadowing" | "forecast" | "arrivals"> {
  policy: string;
  trials: number;
  out: string;
  seed?: number;
  method?: Method;
  margin?: number;
  spare?: number;
  every?: number;
  penaltyWeight?: number;
  trim?: boolean;
  oracle: boolean;
  force?: boolean;
}

const HELP = `
Policies:
  fixed     follow one plan
  margin    follow one plan made for weaker links and larger demands
  replan    plan the rest of the voyage again and again, from what has really arrived
  lyapunov  decide slot by slot, by Lyapunov drift-plus-penalty
  FILE.ts   your own policy: the function that the file exports by default

A trial is one seeded voyage. The oracle is the same planner, told each trial's
truth beforehand, so it shows what the wrong forecast costs.

A message of a stream, or of a problem file, is unknown until its release, and
the policies that plan then plan again. The oracle knows every message.

A scenario's "uncertainty" says what really happens. A track file is played
against a forecast in which each ship holds its latest course and speed.
Ctrl-C keeps the trials that have finished.

Examples:
  sealane replay data/uncertain-voyage.yaml --policy replan --out out/replan
  sealane replay problem.json --policy margin --fading rayleigh --out out/faded`;

export function register(program: Command): void {
  const command = program
    .command("replay")
    .summary("play a plan against a channel that differs from the forecast")
    .description("Plays a policy over seeded trials, and writes summary.json, trials.csv and deliveries.csv.")
    .argument("<input>", INPUT_HELP)
    .requiredOption("--policy <name>", "how to act at sea; see Policies below (required)", nameOrScript(POLICIES))
    .option("--trials <count>", "how many voyages", wholeNumber(1), 5)
    .requiredOption("--out <folder>", "where to write (required)")
    .option("--seed <number>", "seeds the trials (default: the scenario's, or 1)", wholeNumber(0))
    .addOption(new Option("--method <name>", "the planner (default: joint)").choices(METHODS))
    .option("--margin <dB>", "margin: how much weaker to take the links (default: 2)", decibels)
    .option("--spare <share>", "margin: how much larger to take the demands (default: 10%)", share)
    .option("--every <slots>", "replan: slots between plans (default: a twentieth of all)", wholeNumber(1))
    .option("--penalty-weight <V>", "lyapunov: the weight of energy against the backlog (default: 1)", positiveNumber)
    .option("--trim", "your own policy: drop or shorten rows that break a rule, instead of stopping")
    .option("--no-oracle", "skip the oracle, which costs a solve for each trial")
    .option("--force", FORCE_HELP)
    .optionsGroup("To set or override the uncertainty:")
    .addOption(new Option("--fading <law>", "fast fading of the true links").choices(FADING_LAWS))
    .option("--shadowing <dB>", "standard deviation of the shadowing", decibels)
    .addOption(new Option("--forecast <kind>", "how tracks are foreseen").choices(FORECASTS))
    .addOption(new Option("--arrivals <kind>", "Poisson arrivals from one trial to the next").choices(ARRIVALS));
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { openInput, checkOutputs, replay, REPLAY_FILES, saveReplay } = await import("./library.js");
  const { trials, seed, method, oracle, penaltyWeight, trim, fading, shadowing, forecast, arrivals } = flags;
  const policy = await builtInOrOwn<Policy, OnlinePolicy>(flags.policy, POLICIES);
  const loading = loadOptions(flags);
  // Here a problem file takes a bandwidth too, which says how its rates fade.
  const { files } = await openInput(path, { ...loading, bandwidth: undefined });
  const saving = { force: flags.force, inputs: files };
  await checkOutputs(flags.out, REPLAY_FILES, saving);

  const tuning = { marginDb: flags.margin, spareShare: flags.spare, everySlots: flags.every, penaltyWeight, trim };
  const options = {
    ...loading,
    ...tuning,
    policy,
    trials,
    seed,
    method,
    oracle,
    uncertainty: { fading, shadowing, forecast, arrivals },
  };
  await untilInterrupted(async (signal) => {
    const result = await withStatusLine((show) => {
      const onProgress = ({ trialsDone }: ReplayProgress): void => show(`${trialsDone.toFixed(1)} of ${trials} trials`);
      return replay(path, { ...options, signal, onProgress });
    });
    const written = await saveReplay(result, flags.out, saving);
    printNotes(result);
    printFacts({ ...replayFacts(result), Time: quantityText(result.seconds, "s"), Wrote: written.join(", ") });
    if (result.isFeasible) return;
    console.error("sealane: no schedule for every demand was found, on the forecast or in any trial.");
    process.exitCode = EXIT.noSchedule;
  });
}

function decibels(text: string): number {
  const value = parseNumber(text.replace(/db$/i, ""));
  if (value >= 0 && value <= 30) return value;
  throw new InvalidArgumentError("It must be from 0 to 30 dB.");
}
