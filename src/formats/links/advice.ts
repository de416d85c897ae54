import { InputError } from "../../model/errors";
import { descriptionOf, type LinkDescription, type LinkSource } from "./link-source";

/** Options to add or change. One that is `undefined` is to be left out. */
export interface Change extends LinkDescription {
  readonly slot?: string;
  readonly demand?: string;
  readonly shore?: readonly string[];
}

/** A refusal that other options would mend. Whoever knows how the options were given spells them out for the user. */
export class NeedsOptions extends InputError {
  /** @param changes Each is one way forward, the likeliest first. */
  constructor(
    reason: string,
    place: string,
    readonly changes: readonly Change[],
  ) {
    super(reason, place);
  }
}

/** Runs `read`, and adds what to try to a refusal that has a way forward. */
export async function withAdvice<Value>(read: () => Promise<Value>, spell: (change: Change) => string): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof NeedsOptions)) throw error;
    const lines = error.changes.map((change, k) => `${k === 0 ? "Try" : "Or"}: ${spell(change)}`);
    throw new InputError([error.reason, ...lines].join("\n"), error.place);
  }
}

/** A whole command, to be pasted into a shell. */
export function asCommand(file: string, options: object): string {
  const flags = Object.entries(options).flatMap(([name, value]: [string, unknown]) => {
    if (value === undefined) return [];
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [flag, shellWord(flagValue(value))];
  });
  return ["sealane channel", shellWord(file), ...flags, "--out out/channel"].join(" ");
}

/** The same as a call, for rows in memory. */
export function asCall(options: object): string {
  return `loadProblem(rows, ${JSON.stringify(options, null, 1).replace(/\s*\n\s*/g, " ")})`;
}

/** The same as a problem file's key. The rest of such a file gives the slots, the demands and the stations. */
export function asLinksKey(source: LinkSource, change: Change): string {
  const links = { file: source.writtenFile ?? source.file, ...descriptionOf({ ...source, ...change }) };
  return `"links": ${JSON.stringify(links, null, 1).replace(/\s*\n\s*/g, " ")}`;
}

function flagValue(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== "object" || Array.isArray(value)) return String(value);
  return Object.entries(value!)
    .flatMap(([key, cell]) => (cell === undefined ? [] : [`${key}=${cell}`]))
    .join(",");
}

/** Names come from the user's file, so nothing in them may reach the shell as code. */
function shellWord(text: string): string {
  if (/^[\w.,:=/+-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}
