import { parse } from "node:path";
import { InputError } from "../../model/errors";
import type { Method } from "../../schedulers/options";
import type { ExperimentMethod, NamedMethod } from "./experiment";

type Option = keyof ExperimentMethod;

const isOptimiser = ({ method = "joint", module }: ExperimentMethod): boolean =>
  !module && (method === "joint" || method === "exact");

/** An option that would do nothing is refused, so that no curve is labelled with a setting that it never had. */
const APPLIES: [Option[], (entry: ExperimentMethod) => boolean, string][] = [
  [["method"], ({ module }) => !module, "an entry without a module"],
  [["export", "options", "files"], ({ module }) => Boolean(module), "a module"],
  [["trials"], ({ policy }) => Boolean(policy), "a policy"],
  [["marginDb", "spareShare"], ({ policy }) => policy === "margin", "the policy margin"],
  [["everySlots"], ({ policy }) => policy === "replan", "the policy replan"],
  [["relays", "wholeSlots", "targetGap", "timeLimitSeconds"], ({ policy }) => !policy, "an entry without a policy"],
  [["targetGap", "timeLimitSeconds"], isOptimiser, "joint and exact"],
  [["wholeSlots"], ({ method }) => method === "cellular" || method === "three-step", "cellular and three-step"],
];

/** Checks one entry of `methods` and gives it a name. */
export function namedMethod(given: Method | ExperimentMethod, place: string): NamedMethod {
  const entry = typeof given === "string" ? { method: given } : given;
  const { policy, module, method } = entry;
  if (!(policy ?? module ?? method)) throw new InputError("It needs a method, a module or a policy.", place);
  for (const [options, applies, toWhat] of APPLIES) {
    const misplaced = options.find((option) => entry[option] !== undefined && !applies(entry));
    if (misplaced) throw new InputError(`${misplaced} applies only to ${toWhat}.`, place);
  }
  if (module && /\.[cm]?ts$/.test(module)) {
    throw new InputError("A module must be JavaScript. Compile it, and name the .js or .mjs file.", place);
  }
  const usual = policy ?? entry.export ?? (module ? parse(module).name : method);
  return { ...entry, name: entry.name ?? `${usual}${entry.relays === false ? ", no relays" : ""}` };
}

/** Whether the method proves a bound that holds for every schedule of the scenario. */
export function givesBound(entry: ExperimentMethod): boolean {
  return isOptimiser(entry) && !entry.policy && entry.relays !== false;
}
