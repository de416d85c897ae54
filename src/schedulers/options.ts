import { InputError } from "../model/errors";
import { note, type Note } from "../model/notes";
import { hasUploads, type Problem } from "../model/problem";
import { didYouMean } from "../text/suggest";
import { hasPowerLevels } from "./shared/direct-links";
import { METHODS, type Method, type Scheduler, type SolveOptions } from "./shared/options";

export { METHODS, type Method, type Scheduler, type SolveOptions };

interface Rule {
  readonly isValid: (value: never) => boolean;
  readonly expected: string;
  /** Default: every method. Front ends pass `signal` and `onProgress` whatever the method, so those name none. */
  readonly heededBy?: readonly (Method | "your own scheduler")[];
}

const OPTIMISERS = ["joint", "exact"] as const;
const FLAG = { isValid: (value: unknown) => typeof value === "boolean", expected: "true or false" };
const CALLBACK = { isValid: (value: unknown) => typeof value === "function", expected: "a function" };
const wholeFrom = (least: number): Rule => ({
  isValid: (value: number) => Number.isSafeInteger(value) && value >= least,
  expected: `a whole number of ${least} or more`,
});

const RULES: Record<Exclude<keyof SolveOptions, "method">, Rule> = {
  wholeSlots: { ...FLAG, heededBy: ["cellular", "three-step"] },
  lowerRelayPower: { ...FLAG, heededBy: ["three-step"] },
  windowSlots: {
    ...wholeFrom(1),
    heededBy: [...OPTIMISERS, "three-step", "progressive", "cellular", "your own scheduler"],
  },
  targetGap: {
    isValid: (gap: unknown) => typeof gap === "number" && gap >= 0 && gap < 1,
    expected: "from 0 to below 1 (0.01 is 1%)",
    heededBy: OPTIMISERS,
  },
  timeLimitSeconds: {
    isValid: (seconds: unknown) => typeof seconds === "number" && seconds > 0,
    expected: "above 0",
    heededBy: OPTIMISERS,
  },
  warmStart: {
    isValid: (start: unknown) => typeof start === "object",
    expected: "a result or a schedule",
    heededBy: OPTIMISERS,
  },
  seed: { ...wholeFrom(0), heededBy: OPTIMISERS },
  onProgress: CALLBACK,
  onSchedule: { ...CALLBACK, heededBy: OPTIMISERS },
  signal: { isValid: (signal: AbortSignal) => typeof signal?.aborted === "boolean", expected: "an AbortSignal" },
};

type OptionName = keyof typeof RULES;

/** Whether the option can change what the method does. */
export function heedsOption(method: Method | Scheduler, option: keyof SolveOptions): boolean {
  if (option === "method") return true;
  return RULES[option].heededBy?.includes(typeof method === "string" ? method : "your own scheduler") ?? true;
}

export function checkOptions(options: SolveOptions): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError('the options must be an object, such as { method: "three-step" }', "solve");
  }
  const { method = "joint", ...others } = options;
  if (typeof method !== "function" && !METHODS.includes(method)) {
    const hint = didYouMean(String(method), METHODS);
    throw new InputError(`"${method}" is not one of ${METHODS.join(", ")}.${hint}`, "method");
  }
  for (const [name, value] of Object.entries(others)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new InputError(
        `there is no option "${name}".${didYouMean(name, ["method", ...Object.keys(RULES)])}`,
        "solve",
      );
    }
    const { isValid, expected } = RULES[name as OptionName];
    if (value === undefined || isValid(value as never)) continue;
    throw new InputError(`must be ${expected}, but is ${typeof value === "string" ? `"${value}"` : value}`, name);
  }
}

/** A warning for each option that is set and changes nothing. */
export function idleOptionWarnings(problem: Problem, options: SolveOptions, methodName: string): Note[] {
  const { method = "joint" } = options;
  return (Object.keys(RULES) as OptionName[]).flatMap((name) => {
    if (options[name] === undefined || options[name] === false) return [];
    const methods = new Intl.ListFormat("en-GB").format(RULES[name].heededBy ?? []);
    const reason = heedsOption(method, name)
      ? whyIdleHere(problem, options, name)
      : `on ${methodName}. It applies to ${methods}`;
    return reason ? note("no-effect", `the option ${name} has no effect ${reason}.`) : [];
  });
}

function whyIdleHere(problem: Problem, { windowSlots = Infinity }: SolveOptions, name: OptionName): string | false {
  if (name === "wholeSlots") return hasUploads(problem) && "on uploads, since a ship cannot send more than it has";
  if (name === "warmStart" || name === "onSchedule")
    return windowSlots < problem.slots && "in windows, which are planned alone";
  if (name !== "lowerRelayPower") return false;
  return (
    !hasPowerLevels(problem) && "here, since no link has a lower power level. Give the stations or ships powerLevels"
  );
}
