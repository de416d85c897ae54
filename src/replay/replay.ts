import { setImmediate as nextTurn } from "node:timers/promises";
import type { Scheduled } from "../analysis/used-links";
import { findLink } from "../model/links";
import { isWarning, note, noted, ownNotes, type Note } from "../model/notes";
import { isMaximised, objectiveOf } from "../model/traffic";
import type { Scenario } from "../scenario/definition/scenario";
import { nodeIds, type Problem } from "../model/problem";
import { ProblemBuilder } from "../model/problem-builder";
import { channelNotes } from "../scenario/land/channel-notes";
import { idleCostNotes, modemNotes } from "../schedulers/caveats";
import { refuseUnlessCaps } from "../schedulers/shared/caps";
import { valueKindOf } from "../text/objective";
import { Forecaster } from "./planning/forecaster";
import { idleOptionWarnings, PREPARE, prepareOwn, type PreparedPolicy } from "./policies";
import { play, type Playback, type Sent } from "./simulation";
import { playOracle } from "./planning/oracle";
import { loadSetting, sameArrivalsWarnings } from "./setting";
import { summarise, type PlayedTrial } from "./summary";
import type { Policy, ReplayOptions, ReplayResult } from "./types";
import { isRandom } from "./uncertainty";
import { World } from "./world/world";

const DEFAULT_TRIALS = 5;

/** Plays a policy's plans against seeded voyages that differ from the forecast, beside a planner that knew the truth. */
export async function replay(
  source: string | Scenario | Problem,
  options: ReplayOptions = {},
  onRecord?: (record: Scheduled) => void,
): Promise<ReplayResult> {
  const startMs = performance.now();
  (await import("./schema.js")).checkReplayOptions(options);
  const { policy = "fixed", trials = DEFAULT_TRIALS, method = "joint", oracle = true, ...rest } = options;
  const { seed, marginDb, spareShare, everySlots, penaltyWeight, trim, onProgress, signal, ...loading } = rest;
  const loaded = await loadSetting(source, { ...loading, needsLaw: policy === "margin" });
  refuseUnlessCaps(loaded.problem, "replay");
  const setting = { ...loaded, seed: seed ?? loaded.seed };
  const solving = { method, signal };
  const forecaster = new Forecaster(setting);
  const prepared =
    typeof policy === "function"
      ? prepareOwn(forecaster, policy, trim)
      : await PREPARE[policy as Policy](forecaster, { marginDb, spareShare, everySlots, penaltyWeight }, solving);
  const { firstPlan } = prepared;
  // A user's policy may draw random numbers, or learn from one trial to the next.
  const varies = isRandom(setting.errors) || typeof policy === "function";

  const played: PlayedTrial[] = [];
  const notes = [
    ...setting.notes,
    note("replay", prepared.description),
    ...ownNotes(firstPlan?.result ?? {}).filter(isWarning),
    ...idleOptionWarnings(options),
    ...(trials > 1 ? sameArrivalsWarnings(setting) : []),
  ];
  if (firstPlan && !firstPlan.isComplete)
    notes.push(note("replay", "No first plan was found for all that was asked, so it serves what it can."));
  try {
    for (let trial = 0; trial < trials; trial++) {
      // Quick trials would otherwise never let an interrupt in.
      await nextTurn();
      signal?.throwIfAborted();
      const onSlot = (slot: number): void => onProgress?.({ trialsDone: trial + slot / setting.problem.slots, trials });
      const isSameWorld = trial > 0 && !isRandom(setting.errors);
      const oracleOf = (world: World): Promise<Playback> | Playback | undefined =>
        isSameWorld ? played[0].oracle : oracle ? playOracle(world, solving) : undefined;
      const onPlayed = (truth: Problem, sent: readonly Sent[]): void => {
        onRecord?.(recordOf(truth, sent));
        if (trial === 0 && !firstPlan) notes.push(...caveatsOf(setting.problem, sent));
      };
      played.push(
        trial > 0 && !varies
          ? played[0]
          : await playTrial(World.draw(setting, trial), prepared, oracleOf, onSlot, onPlayed),
      );
    }
  } catch (error) {
    if (!signal?.aborted || played.length === 0) throw error;
    notes.push(note("replay", `Stopped after ${played.length} of ${trials} trials.`));
  }
  onProgress?.({ trialsDone: played.length, trials });

  const objective = objectiveOf(setting.problem);
  const planned = firstPlan ?? played[0].planned;
  return {
    policy: typeof policy === "string" ? policy : policy.name.replace(/^policy$/, "") || "custom",
    method: typeof method === "string" ? method : method.name || "custom",
    seed: setting.seed,
    ...(forecaster.hasMessages && { objective, valueKind: valueKindOf(setting.problem) }),
    ...summarise(played, varies, objective),
    plannedEnergyJ: planned?.energyJ ?? NaN,
    isFeasible: isMaximised(objective) || planned?.isComplete || played.some((trial) => trial.meetsAll),
    ...noted(notes),
    seconds: (performance.now() - startMs) / 1000,
  };
}

async function playTrial(
  world: World,
  policy: PreparedPolicy,
  oracleOf: (world: World) => Promise<Playback> | Playback | undefined,
  onSlot: (slot: number) => void,
  onPlayed: (truth: Problem, sent: readonly Sent[]) => void,
): Promise<PlayedTrial> {
  const controller = policy.start();
  const sent: Sent[] = [];
  const own = await play(world, controller, onSlot, (one) => sent.push(one));
  onPlayed(world.truth, sent);
  const oracle = await oracleOf(world);
  const meetsAll = [own, oracle].some((playback) => playback?.deliveries.every(({ isMet }) => isMet));
  return { own, oracle, plans: controller.plans, planned: controller.planned, meetsAll };
}

/** What a solve would warn of, had it chosen these links. It stands in for the warnings of a first plan. */
function caveatsOf(problem: Problem, sent: readonly Sent[]): Note[] {
  const ids = nodeIds(problem);
  const schedule = sent.flatMap(({ slot, order: { from, to, band, powerW }, eta }) =>
    findLink(problem.links, slot, from, to, powerW, band) < 0
      ? []
      : { slot, from: ids[from], to: ids[to], eta, powerW, band: problem.bands?.[band].id },
  );
  return [...idleCostNotes(problem), ...modemNotes(problem, schedule), ...channelNotes(problem, schedule)].filter(
    isWarning,
  );
}

/** A link that carried nothing still spent its energy, but a problem holds no link with a rate of 0. */
const LEAST_RATE_BPS = 1e-100;

/** What really happened in a trial, as a schedule on the true rates, for the analysis functions. It may miss demands. */
function recordOf(truth: Problem, sent: readonly Sent[]): Scheduled {
  const header = { ...truth, constraints: undefined, linkCost: undefined };
  const builder = new ProblemBuilder(header, { expectedLinks: sent.length });
  const ids = nodeIds(truth);
  const added = new Set<string>();
  const schedule = sent.map(({ slot, order: { from, to, band, direction, powerW }, eta, rateBps, message }) => {
    // A link has a row for each message that it carried.
    const link = [slot, from, to].join();
    if (!added.has(link)) builder.add(slot, from, to, Math.max(rateBps, LEAST_RATE_BPS), powerW, band);
    added.add(link);
    const row = { slot, from: ids[from], to: ids[to], eta, powerW, band: truth.bands?.[band].id };
    return message === undefined ? { ...row, direction } : { ...row, message };
  });
  return { problem: builder.build(), schedule };
}
