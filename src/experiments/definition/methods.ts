import { parse } from "node:path";
import { checkSchema, documentOf } from "../../files/document";
import { isScript } from "../../files/modules/imports";
import { InputError } from "../../model/errors";
import { POLICIES, type Policy } from "../../replay/types";
import { heedsOption, METHODS, type Method, type Scheduler } from "../../schedulers/options";
import { didYouMean } from "../../text/suggest";
import type { Changes, ExperimentMethod, NamedMethod, OwnFunction } from "./experiment";
import { parseKeyPath, withChanges } from "./key-path";
import { settingsSchema } from "./schema";

type Option = keyof ExperimentMethod;

type Rule = [options: readonly Option[], applies: (entry: ExperimentMethod) => boolean, toWhat: string];

/** The options that go to `solve` as they are. */
export const SOLVE_OPTIONS = [
  "wholeSlots",
  "targetGap",
  "timeLimitSeconds",
  "windowSlots",
  "lowerRelayPower",
  "seed",
] as const;

/** The options that go to `replay` as they are. */
export const REPLAY_OPTIONS = [
  "trials",
  "marginDb",
  "spareShare",
  "everySlots",
  "penaltyWeight",
  "trim",
  "oracle",
] as const;

/** An option that would do nothing is refused, so that no curve is labelled with a setting that it never had. */
const APPLIES: Rule[] = [
  [["method"], ({ module }) => !module, "an entry without a module"],
  [["export", "options", "files"], (entry) => Boolean(entry.module ?? ownPolicyOf(entry)), "a module"],
  [["trials", "oracle"], ({ policy }) => Boolean(policy), "a policy"],
  [["marginDb", "spareShare"], ({ policy }) => policy === "margin", "the policy margin"],
  [["everySlots"], ({ policy }) => policy === "replan", "the policy replan"],
  [["penaltyWeight"], ({ policy }) => policy === "lyapunov", "the policy lyapunov"],
  [["trim"], (entry) => Boolean(ownPolicyOf(entry)), "a policy of your own"],
  [["relays", ...SOLVE_OPTIONS], ({ policy }) => !policy, "an entry without a policy"],
  ...SOLVE_OPTIONS.map(solveRule),
];

function solveRule(option: (typeof SOLVE_OPTIONS)[number]): Rule {
  const ownScheduler: Scheduler = () => [];
  const heeding = [
    ...METHODS.filter((method) => heedsOption(method, option)),
    ...(heedsOption(ownScheduler, option) ? ["a module"] : []),
  ];
  const applies: Rule[1] = ({ method = "joint", module }) => heedsOption(module ? ownScheduler : method, option);
  return [[option], applies, new Intl.ListFormat("en-GB").format(heeding)];
}

/** Checks one entry of `methods` and gives it a name. */
export function namedMethod(given: Method | ExperimentMethod, place: string): NamedMethod {
  const entry = typeof given === "string" ? { method: given } : given;
  const { policy, module, method } = entry;
  if (!(policy ?? module ?? method)) throw new InputError("It needs a method, a module or a policy.", place);
  if (typeof policy === "string" && !isScript(policy) && !POLICIES.includes(policy as Policy)) {
    const reason = `The policy must be ${POLICIES.join(", ")}, or a .ts or .js file, but it is "${policy}".`;
    throw new InputError(reason + didYouMean(policy, POLICIES), place);
  }
  for (const [option, value] of Object.entries(entry)) {
    const toWhat = value !== undefined && onlyFor(option, entry);
    if (toWhat) throw new InputError(`${option} applies only to ${toWhat}.`, place);
  }
  const misplaced = Object.keys(entry.set ?? {}).find(isSetting);
  if (misplaced)
    throw new InputError(`${misplaced} is a setting of the method. Write it beside set, not in it.`, place);
  const own = ownPolicyOf(entry) ?? (policy || !module ? undefined : { module, export: entry.export });
  const usual = own ? (own.export ?? parse(own.module).name) : (policy ?? method);
  return { ...entry, name: entry.name ?? `${usual}${entry.relays === false ? ", no relays" : ""}` };
}

/** The user's own policy, if the entry has one. The entry's `export` and `files` are its planner's, if that is a module. */
export function ownPolicyOf({
  policy,
  module,
  export: name,
  options,
  files,
}: ExperimentMethod): OwnFunction | undefined {
  if (policy === undefined || (typeof policy === "string" && !isScript(policy))) return undefined;
  const own = typeof policy === "string" ? { module: policy } : policy;
  return { ...(!module && { export: name, files }), ...own, options: { ...options, ...own.options } };
}

/** What an option applies to, if not to this entry. */
function onlyFor(option: string, entry: ExperimentMethod): string | undefined {
  return APPLIES.find(([options, applies]) => options.includes(option as Option) && !applies(entry))?.[2];
}

/** Whether a key of a change is meant for the methods, as `windowSlots` and `options.threshold` are. */
export function isSetting(keyPath: string): boolean {
  return Object.hasOwn(settingsSchema.shape, parseKeyPath(keyPath)[0]);
}

/** Whether a setting from the sweep goes to an entry. It must apply, and the entry's own value wins. */
export function takesSetting(entry: ExperimentMethod, keyPath: string): boolean {
  const keys = parseKeyPath(keyPath);
  const own = keys.reduce((outer: unknown, key) => Object(outer)[key], entry);
  return own === undefined && !onlyFor(String(keys[0]), entry);
}

/** An entry as it runs at one point of the sweep. */
export function withSettings(entry: NamedMethod, settings: Changes, place: string): NamedMethod {
  checkSchema(settingsSchema, documentOf(withChanges({}, settings), place));
  return withChanges(entry, Object.fromEntries(Object.entries(settings).filter(([key]) => takesSetting(entry, key))));
}

/** Whether what the method proves, a bound or that there is no schedule, holds for every schedule of its input. */
export function provesForAll(entry: ExperimentMethod): boolean {
  return !entry.policy && entry.relays !== false;
}
