import { basename, extname } from "node:path";
import { openInput } from "../formats/input";
import { LOAD_OPTIONS, type LoadOptions } from "../formats/load-options";
import { problemOf } from "../formats/load-problem";
import { InputError } from "../model/errors";
import type { Note } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Scenario } from "../scenario/definition/scenario";
import { didYouMean } from "../text/suggest";
import { chosenNames, type ControlName } from "./controls";
import { EXPLORER_FORMAT, type ExplorerData, type ExplorerSource } from "./data";
import { pack } from "./pack";
import { problemParts, scenarioParts } from "./parts";

/** What the explorer can show: the path of any input, a scenario, or a problem. */
export type ExploreSource = string | Scenario | Problem;

/** The explorer's heading, text and controls, besides the options of `loadProblem`. */
export interface ExploreOptions extends LoadOptions {
  /** The heading. Default: the scenario's name, or the file's. */
  readonly title?: string;
  /** Paragraphs for the reader, as plain text. */
  readonly notes?: string | readonly string[];
  /** The controls to offer. Default: all that apply to the source. */
  readonly controls?: readonly ControlName[];
}

const OPTIONS = ["title", "notes", "controls", ...LOAD_OPTIONS];

/** `notes` say what was assumed, and `files` are those that were read. */
export async function prepareExplorer(
  given: ExploreSource,
  options: ExploreOptions = {},
): Promise<{ data: ExplorerData; source: ExplorerSource; notes: readonly Note[]; files: readonly string[] }> {
  const { title, notes = [], controls, ...loadOptions } = options;
  checkOptions(options);
  const place = typeof given === "string" ? given : "explore";
  const input = isProblem(given) ? undefined : await openInput(given, loadOptions);
  const [stray] = Object.entries(loadOptions).find(([, value]) => value !== undefined) ?? [];
  if (!input && stray)
    throw new InputError(`The option "${stray}" is for a file, but this problem is loaded already.`, place);
  const parts =
    input?.kind === "scenario"
      ? await scenarioParts(input.scenario, place)
      : problemParts(input ? await problemOf(input) : (given as Problem), place);

  const names = chosenNames(parts.available, controls);
  const data: ExplorerData = {
    format: EXPLORER_FORMAT,
    title: title ?? parts.name ?? (typeof given === "string" ? basename(given, extname(given)) : "Explorer"),
    notes: [notes].flat(),
    controls: names.flatMap((name) => parts.available[name]!),
    movesStations: names.includes("stations"),
    stations: parts.stations,
    bounds: parts.bounds,
    source: await pack(parts.source),
  };
  return { data, source: parts.source, notes: parts.notes, files: input?.files ?? [] };
}

function isProblem(source: ExploreSource): source is Problem {
  if (source instanceof Promise) throw new InputError("This is a promise: put await before it.", "explore");
  if (Object(source).problem?.links)
    throw new InputError("This is a result. Give its problem, or the scenario.", "explore");
  return Object(source).links?.slotStart !== undefined;
}

function checkOptions(options: ExploreOptions): void {
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw new InputError(`there is no option "${unknown}".${didYouMean(unknown, OPTIONS)}`, "explore");
  const { title = "", notes = [] } = options;
  if (typeof title !== "string") throw new InputError("must be text", "title");
  if ([notes].flat().some((note) => typeof note !== "string"))
    throw new InputError("must be text, or a list of texts", "notes");
}
