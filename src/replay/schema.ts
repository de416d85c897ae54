import { z } from "zod";
import { fromDb } from "../model/math";
import { note, type Note } from "../model/notes";
import { duration, quantity } from "../scenario/definition/values";
import { LOAD_OPTIONS } from "../formats/load-options";
import { checkSchema, documentOf, type Document } from "../files/document";
import { about, alsoWritten } from "../files/schema-notes";
import { InputError } from "../model/errors";
import { METHODS } from "../schedulers/options";
import { ARRIVALS, FADING_LAWS, FORECASTS, POLICIES } from "./types";
import { shipsStray, type ErrorModel } from "./uncertainty";

const DEFAULT_RICIAN_K_DB = 10;
const DEFAULT_SHADOWING_SECONDS = 1800;
const MOST_TRIALS = 100_000;

const shadowing = z.preprocess(
  (written) => (typeof written === "string" || typeof written === "number" ? { sigma: written } : written),
  z.strictObject({
    sigma: about(quantity("ratio in dB", 0, 30, "from 0 to 30 dB"), "The standard deviation of the shadowing, in dB."),
    time: about(duration.optional(), "The time in which its correlation falls to 1/e.", "`30 min`"),
  }),
);

export const uncertainty = z
  .strictObject({
    fading: about(
      z.enum(FADING_LAWS),
      "The law of the fading, which has a mean power of 1. Set `channel.fading` too if the planner should expect it.",
      "`none`",
    ),
    ricianK: about(
      quantity("ratio in dB", -60, 60, "from -60 to 60 dB"),
      "The power of the steady ray over that of the scattered ones.",
      "10 dB",
    ),
    coherence: about(duration, "How long a fade lasts.", "One slot"),
    shadowing: about(
      alsoWritten(shadowing, "string", "number"),
      "Shadowing that the planner does not know. It adds to `channel.shadowing`. A bare value is short for `sigma`.",
      "No shadowing",
    ),
    delay: about(
      quantity("duration", 0, 604_800, "from 0 to a week"),
      "The mean of each ship's late start, which is exponential.",
      "`0 s`",
    ),
    pace: about(
      quantity("share", 0, 0.5, "from 0 to 50%"),
      "The spread of each ship's passage time, which is log-normal, such as `5%`.",
      "`0`",
    ),
    offLane: about(
      quantity("length", 0, 1e5, "from 0 to 100 km"),
      "The standard deviation of each ship's constant offset, north and east.",
      "`0 m`",
    ),
    dropout: about(
      z.strictObject({
        probability: about(
          quantity("share", 0, 1, "from 0 to 1, or a percentage"),
          "The probability that a ship's radio goes off, in a random slot.",
        ),
        duration: about(duration.optional(), "How long the radio stays off.", "For good"),
      }),
      "Radios that go off.",
      "No dropouts",
    ),
    forecast: about(
      z.enum(FORECASTS),
      "With `dead-reckoning`, the tracks are the truth, and the planner extends each ship's latest course and speed.",
      "`timetable`",
    ),
    arrivals: about(
      z.enum(ARRIVALS),
      "Whether every trial has the same arrivals of a Poisson stream, or draws its own.",
      "`same`",
    ),
  })
  .partial();

const common = {
  ...Object.fromEntries([...LOAD_OPTIONS, "uncertainty"].map((name) => [name, z.unknown()])),
  seed: z.int(),
  method: z.union([z.enum(METHODS), z.function()]),
  oracle: z.boolean(),
  trim: z.boolean(),
};

const replayOptions = z
  .strictObject({
    ...common,
    policy: z.union([z.enum(POLICIES), z.function()]),
    trials: z.int().min(1).max(MOST_TRIALS),
    marginDb: z.number().min(0).max(60),
    spareShare: z.number().min(0).max(10),
    everySlots: z.int().min(1),
    penaltyWeight: z.number().positive(),
    onProgress: z.unknown(),
    signal: z.unknown(),
  })
  .partial();

const environmentOptions = z.strictObject({ ...common, reward: z.function() }).partial();

export function checkReplayOptions(given: object): void {
  checkSchema(replayOptions, documentOf(given, ""));
}

export function checkEnvironmentOptions(given: object): void {
  checkSchema(environmentOptions, documentOf(given, ""));
}

/** Checks the `uncertainty` key of each document. A later one's keys replace an earlier one's. */
export function parseUncertainty(
  documents: readonly Document[],
  hasTracks: boolean,
): { errors: ErrorModel; warnings: Note[] } {
  const blocks = documents.map((document) => checkSchema(z.object({ uncertainty: uncertainty.nullish() }), document));
  const entries = blocks.flatMap((block) => Object.entries(block.uncertainty ?? {}));
  const given: z.output<typeof uncertainty> = Object.fromEntries(entries.filter(([, value]) => value !== undefined));

  const { fading = given.ricianK === undefined ? "none" : "rician", shadowing, dropout } = given;
  const ricianK = fading === "rician" ? fromDb(given.ricianK ?? DEFAULT_RICIAN_K_DB) : 0;
  const errors: ErrorModel = {
    fading: fading === "none" ? undefined : { ricianK, coherenceSeconds: given.coherence },
    shadowing: shadowing?.sigma
      ? { sigmaDb: shadowing.sigma, seconds: shadowing.time ?? DEFAULT_SHADOWING_SECONDS }
      : undefined,
    delaySeconds: given.delay ?? 0,
    paceShare: given.pace ?? 0,
    offLaneM: given.offLane ?? 0,
    dropout: dropout?.probability
      ? { probability: dropout.probability, seconds: dropout.duration ?? Infinity }
      : undefined,
    isDeadReckoned: given.forecast === "dead-reckoning",
    arrivals: given.arrivals,
  };
  const refuse = (reason: string): never => {
    throw new InputError(reason, documents[0].placeOf(["uncertainty"]));
  };
  if (!hasTracks && (shipsStray(errors) || errors.isDeadReckoned)) {
    refuse("Only a scenario or a track file has the tracks that delay, pace, offLane and dead reckoning need.");
  }
  if (!hasTracks && errors.arrivals === "redrawn") {
    refuse("Only a scenario has streams whose arrivals can be redrawn. A problem's messages are fixed.");
  }
  if (errors.isDeadReckoned && shipsStray(errors)) {
    refuse("Under dead reckoning the tracks are what really happens, so leave out delay, pace and offLane.");
  }
  const idle = {
    "ricianK has no effect unless fading is rician": given.ricianK !== undefined && fading !== "rician",
    "coherence has no effect without fading": given.coherence !== undefined && fading === "none",
    "shadowing.time has no effect with a sigma of 0": shadowing?.time !== undefined && !errors.shadowing,
    "dropout.duration has no effect with a probability of 0": dropout?.duration !== undefined && !errors.dropout,
  };
  return {
    errors,
    warnings: Object.entries(idle).flatMap(([text, holds]) => (holds ? note("no-effect", `uncertainty.${text}.`) : [])),
  };
}
