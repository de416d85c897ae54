import { note, type Note } from "../model/notes";
import type { Problem } from "../model/problem";
import { counted, figure } from "../text/wording";
import type { SolveOptions } from "../schedulers/options";
import { onlineController } from "./online/controller";
import { driftPlusPenalty } from "./online/lyapunov";
import { messageDriftPlusPenalty } from "./online/message-lyapunov";
import type { OnlinePolicy } from "./online/types";
import type { Controller } from "./past";
import { withRates } from "./rates";
import type { Policy, ReplayOptions } from "./types";
import type { ErrorModel } from "./uncertainty";
import type { Forecaster } from "./planning/forecaster";
import { MessageReplanner, OpenLoopPlanner } from "./planning/message-replanner";
import { followPlan, type VoyagePlan } from "./planning/plan";
import { makePlan } from "./planning/planner";
import { Replanner, reserveSlotsOf } from "./planning/replanner";

/** A policy before the voyage. Its first plan rests on the prior forecast alone, so every trial shares it. */
export interface PreparedPolicy {
  /** An online policy has none, and with messages the plans are made as those become known. */
  readonly firstPlan?: VoyagePlan;
  readonly description: string;
  start(): Controller;
}

type Prepare = (forecaster: Forecaster, options: ReplayOptions, solving: SolveOptions) => Promise<PreparedPolicy>;

const DEFAULT_MARGIN_DB = 2;
const DEFAULT_SPARE_SHARE = 0.1;
const DEFAULT_ROUTINE_PLANS = 20;
const DEFAULT_PENALTY_WEIGHT = 1;

const fixed: Prepare = async ({ prior, hasMessages, errors }, _, solving) => {
  if (hasMessages) return openLoop(prior, errors, solving, "from the forecast");
  const firstPlan = await makePlan(prior, solving);
  return {
    firstPlan,
    description: "One plan is made from the forecast, and followed.",
    start: () => followPlan(firstPlan),
  };
};

const margin: Prepare = async ({ prior, priorSignals, hasMessages, errors }, options, solving) => {
  const { marginDb = DEFAULT_MARGIN_DB, spareShare = DEFAULT_SPARE_SHARE } = options;
  const weaker = withRates(prior, (link) => priorSignals.rateAfterGain(link, -marginDb));
  const caution = `for links ${figure(marginDb)} dB weaker and demands ${figure(100 * spareShare)}% larger`;
  // A message cannot grow, so it is given that much more time on each link.
  if (hasMessages)
    return openLoop(
      withRates(weaker, (link) => weaker.links.rateBps[link] / (1 + spareShare)),
      errors,
      solving,
      caution,
    );
  const ships = prior.ships.map((ship) => ({
    ...ship,
    demandBits: ship.demandBits * (1 + spareShare),
    ...(ship.uploadBits && { uploadBits: ship.uploadBits * (1 + spareShare) }),
  }));
  const firstPlan = await makePlan({ ...weaker, ships }, solving);
  const description = `One plan is made ${caution}, and followed.`;
  return { firstPlan, description, start: () => followPlan(firstPlan) };
};

function openLoop(believed: Problem, { arrivals }: ErrorModel, solving: SolveOptions, how: string): PreparedPolicy {
  const shared = arrivals === "redrawn" ? undefined : new OpenLoopPlanner(believed, solving);
  const description = `A plan is made ${how}, and followed. It is made again only when a new message is released.`;
  return { description, start: () => shared ?? new OpenLoopPlanner(believed, solving) };
}

const replan: Prepare = async (forecaster, options, solving) => {
  const { everySlots = Math.ceil(forecaster.prior.slots / DEFAULT_ROUTINE_PLANS) } = options;
  if (forecaster.hasMessages) {
    const routine = `every ${counted(everySlots, "slot")}, and when a message falls behind or a ship drops out`;
    const description = `The plan is made again when a new message is released. Under uncertainty it is also made ${routine}.`;
    return { description, start: () => new MessageReplanner(forecaster, everySlots, solving) };
  }
  const firstPlan = await makePlan(forecaster.prior, solving, reserveSlotsOf(forecaster));
  const description = `The plan is made again every ${counted(everySlots, "slot")}, and when a ship falls behind or drops out.`;
  return { firstPlan, description, start: () => new Replanner(firstPlan, forecaster, everySlots, solving) };
};

const lyapunov: Prepare = async (forecaster, { penaltyWeight = DEFAULT_PENALTY_WEIGHT }) => {
  const policy = (forecaster.hasMessages ? messageDriftPlusPenalty : driftPlusPenalty)(forecaster.prior, penaltyWeight);
  const description = `Each slot's links are chosen by Lyapunov drift-plus-penalty, with V = ${figure(penaltyWeight)}.`;
  return { description, start: () => onlineController(forecaster, policy, false) };
};

export const PREPARE: Record<Policy, Prepare> = { fixed, margin, replan, lyapunov };

export function prepareOwn(forecaster: Forecaster, policy: OnlinePolicy, trim = false): PreparedPolicy {
  // A copy, so that the policy cannot change what its actions are checked against.
  const forecast = structuredClone(forecaster.prior);
  const description = `Your own policy decides each slot.${trim ? " Rows that break a rule are trimmed." : ""}`;
  return {
    description,
    start: () => onlineController(forecaster, (observation) => policy(observation, forecast), trim),
  };
}

const OPTIONS_OF = {
  marginDb: "margin",
  spareShare: "margin",
  everySlots: "replan",
  penaltyWeight: "lyapunov",
  trim: "your own",
} as const;

export function idleOptionWarnings(options: ReplayOptions): Note[] {
  const { policy = "fixed", oracle = true } = options;
  const kind = typeof policy === "string" ? policy : "your own";
  const idle = Object.entries(OPTIONS_OF).filter(
    ([name, owner]) => owner !== kind && options[name as keyof typeof OPTIONS_OF] !== undefined,
  );
  const warnings = idle.map(([name, owner]) =>
    note(
      "no-effect",
      `${name} has no effect here. It is for ${owner === "your own" ? "your own policy" : `the policy ${owner}`}.`,
    ),
  );
  const plans = oracle || (kind !== "lyapunov" && kind !== "your own");
  return plans || options.method === undefined
    ? warnings
    : [...warnings, note("no-effect", "method has no effect here, since neither the policy nor an oracle plans.")];
}
