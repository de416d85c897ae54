// Runs in a thread of the pool: one task in, one record out.
import { importFunction, type UserFunction } from "../../files/modules/load";
import type { Input } from "../../formats/input";
import { problemOf } from "../../formats/load-problem";
import { editProblem } from "../../model/edit";
import { InputError } from "../../model/errors";
import { isWarning, notesOf, type Note } from "../../model/notes";
import type { Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import { replay } from "../../replay/replay";
import type { ReplayOptions, ReplayResult } from "../../replay/types";
import { solve } from "../../schedulers/solve";
import type { Method, Scheduler } from "../../schedulers/options";
import { hasPowerLevels } from "../../schedulers/shared/direct-links";
import type { NamedMethod, OwnFunction } from "../definition/experiment";
import { withChanges } from "../definition/key-path";
import { ownPolicyOf, REPLAY_OPTIONS, SOLVE_OPTIONS } from "../definition/methods";
import {
  measuresOfSchedule,
  ofProblem,
  outcomeOfReplay,
  outcomeOfResult,
  workloadOf,
  type ScheduleMeasures,
} from "./outcome";
import type { Task } from "./plan";
import type { RunRecord } from "./store";

type Computed = Omit<RunRecord, "machine">;

/** A refusal is a mistake in the experiment, which stops all of it. */
export type WorkerAnswer = Computed | { readonly refusal: string };

/** How a scenario says that no ship is left to serve. */
const NO_SHIPS = /^(No ship|There are no ships|Every ship in range)/;

let lastBuilt: { key: string; problem: Problem } | undefined;

export async function runTask(task: Task): Promise<WorkerAnswer> {
  try {
    return await (task.method.policy ? replayPolicy(task) : solveOnce(task));
  } catch (error) {
    if (error instanceof UnusableModule) return { refusal: error.message };
    const failed = failureOf(error);
    if (lastBuilt?.key !== task.problemKey) return failed;
    // The problem was made, and its warnings may be the cause.
    const { problem } = lastBuilt;
    return {
      ...failed,
      ...factsOf(problem, notesOf(problem).filter(isWarning)),
      outcome: { ...ofProblem(problem), ...failed.outcome },
    };
  }
}

function failureOf(error: unknown): Computed {
  if (!(error instanceof InputError)) return { outcome: { status: "error", message: String(error) } };
  // A sweep over size may outgrow `exact`. That is a finding, and the other runs go on.
  if (error.place === "exact") return { outcome: { status: "not-found", message: error.message } };
  if (NO_SHIPS.test(error.reason)) return { outcome: { status: "no-ships", message: error.reason }, isRefused: true };
  return { outcome: { status: "error", message: error.message }, isRefused: true };
}

function factsOf(problem: Problem, codedNotes: readonly Note[]): Omit<Computed, "outcome"> {
  return { notes: problem.notes, codedNotes, workload: workloadOf(problem) };
}

function powerLevelUse(problem: Problem, notes: readonly Note[]): boolean | undefined {
  return hasPowerLevels(problem) ? !notes.some(({ code }) => code === "power-levels-ignored") : undefined;
}

async function solveOnce(task: Task): Promise<Computed> {
  const { method: entry } = task;
  const method = await schedulerOf(task);
  const whole = await sharedProblem(task);
  // The edit's own note would only repeat the method's name.
  const { notes, codedNotes } = whole;
  const problem = entry.relays === false ? { ...editProblem(whole, { relays: false }), notes, codedNotes } : whole;
  const result = await solve(problem, {
    method,
    ...givenOptions(task, SOLVE_OPTIONS),
  });
  const raised = notesOf(result).filter((note) => isWarning(note) || !notes?.includes(note.text));
  return {
    outcome: outcomeOfResult(result),
    own: result.failure ? undefined : await ownMeasures(task, result),
    solveSeconds: result.solveSeconds,
    ...factsOf(problem, raised),
    usesPowerLevels: powerLevelUse(problem, raised),
    ...(result.stoppedBy === "time-limit" && { ranOutOfTime: true }),
  };
}

async function replayPolicy(task: Task): Promise<Computed> {
  const options = {
    ...givenOptions(task, REPLAY_OPTIONS),
    policy: await policyOf(task),
    method: await schedulerOf(task),
  };
  const input = await inputOf(task);
  const problem = await sharedProblem(task);
  const source = input.kind === "scenario" ? input.scenario : problem;
  const trials: ScheduleMeasures[] = [];
  const result = await replay(source, { ...options, ...inputOptions(input, task) }, (record) =>
    trials.push(measuresOfSchedule(record)),
  );
  const outcome = outcomeOfReplay(result, problem, trials);
  const own = result.isFeasible ? await ownMeasures(task, result) : undefined;
  const warnings = notesOf({ ...result, problem }).filter(isWarning);
  const usesPowerLevels = powerLevelUse(problem, warnings);
  return {
    outcome,
    own,
    solveSeconds: result.seconds,
    ...factsOf(problem, warnings),
    notes: result.notes,
    usesPowerLevels,
  };
}

/** What `replay` takes from the file itself, or from a scenario. */
function inputOptions(input: Input, { seed, source }: Task): ReplayOptions {
  const uncertainty = "input" in source ? source.uncertainty : undefined;
  if (input.kind === "dataset") return { seed, uncertainty, bandwidth: input.options.bandwidth };
  if (input.kind === "problem") return { seed, uncertainty, bandwidth: input.problemFile.links.radio?.bandwidthHz };
  const isDeadReckoned = input.isTrackFile && Object(input.scenario.uncertainty).forecast === undefined;
  return isDeadReckoned ? { uncertainty: { forecast: "dead-reckoning" } } : {};
}

function givenOptions({ method }: Task, names: readonly (keyof NamedMethod)[]): object {
  return Object.fromEntries(names.flatMap((name) => (method[name] === undefined ? [] : [[name, method[name]]])));
}

/** Methods on one seed follow each other, so one remembered problem saves most of the building. */
async function sharedProblem(task: Task): Promise<Problem> {
  if (lastBuilt?.key !== task.problemKey) {
    lastBuilt = undefined;
    lastBuilt = { key: task.problemKey, problem: await problemOf(await inputOf(task)) };
  }
  return lastBuilt.problem;
}

/** With the run's seed and the user's channel model in it. */
async function inputOf(task: Task): Promise<Input> {
  const { source, seed } = task;
  if ("unreadable" in source) throw new InputError(source.unreadable);
  const { input, model } = source;
  if (input.kind !== "scenario") return input;
  const changes = { seed, ...(model && { "channel.model": await ownFunction(task, model) }) };
  return { ...input, scenario: withChanges(input.scenario, changes) };
}

/** A module that cannot be loaded would fail at every point. */
class UnusableModule extends Error {}

async function policyOf(task: Task): Promise<ReplayOptions["policy"]> {
  const own = ownPolicyOf(task.method);
  return (own ? named(await ownFunction(task, own), task.method.name) : task.method.policy) as ReplayOptions["policy"];
}

async function schedulerOf(task: Task): Promise<Method | Scheduler | undefined> {
  const { module, method, name } = task.method;
  if (!module) return method;
  const own = await ownFunction(task, { ...task.method, module });
  return named(own, name) as Scheduler;
}

async function ownMeasures(task: Task, result: Result | ReplayResult): Promise<Record<string, number | undefined>> {
  const values: Record<string, number | undefined> = {};
  for (const measure of task.measures) {
    const value = await (await ownFunction(task, measure))(structuredClone(result));
    if (typeof (value ?? 0) !== "number") {
      throw new InputError(
        `must return a number, or nothing, but gave a value of type ${typeof value}.`,
        `the measure ${measure.name}`,
      );
    }
    values[measure.name] = Number.isFinite(value) ? (value as number) : undefined;
  }
  return values;
}

/** The user's function, with `{ seed, options }` bound as its last argument. */
async function ownFunction({ modules, seed }: Task, own: OwnFunction): Promise<UserFunction> {
  const loaded = await importFunction(modules[own.module], own.export).catch((error: Error) => {
    throw new UnusableModule(error.message);
  });
  const context = { seed, options: own.options ?? {} };
  const bound: UserFunction = (...parameters) => loaded(...parameters, context);
  return named(bound, loaded.name);
}

/** A function's name labels its results and messages. */
function named(own: UserFunction, name: string): UserFunction {
  return Object.defineProperty(own, "name", { value: name });
}
