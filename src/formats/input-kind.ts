import { stat } from "node:fs/promises";
import { openTexts, type Text } from "../files/text";
import { InputError } from "../model/errors";
import { isTrackFile, sniffTracks } from "../tracks/sniff";
import { isArrayFile } from "./arrays/find-array";
import { isMatrix } from "./arrays/text-matrix";
import { findLinkTable } from "./links/link-columns";
import { namesChannel } from "./links/suggest-columns";
import { describesLinks, type LoadOptions } from "./load-options";

/** A key that a problem, a scenario or another of our files has, as YAML or JSON spells it. */
const OUR_KEY = /(^|[{,])\s*["']?(format|stations|ships|scenario)["']?\s*:/m;

/** Tells the kinds of input apart by content. A document is a problem file or a scenario. */
export async function sniffInput(path: string, options: LoadOptions): Promise<"document" | "tracks" | "dataset"> {
  const stats = await stat(path).catch(() => undefined);
  if (stats && !stats.isFile())
    throw new InputError("This is read more than once, so it must be a file, not a pipe.", path);
  if (await isArrayFile(path)) return "dataset";
  const texts = await describeTexts(path, options);
  if (texts.includes("document")) return "document";
  if (texts.includes("dataset")) return "dataset";
  // A track file takes a demand too, so that alone does not make links of a file that reads as tracks.
  const needsDemandAlone = options.demand !== undefined && !texts.includes("tracks");
  const isMeantAsLinks = options.station === undefined && (describesLinks(options) || needsDemandAlone);
  // Any table passes for tracks, even one whose columns are not understood.
  if (await isTrackFile(path, options)) return isMeantAsLinks ? "dataset" : "tracks";
  if (isMeantAsLinks && texts.includes("list")) return "dataset";
  // The content is at fault, so the reader that the user seems to have meant gets to say how.
  if (/\.ya?ml$/i.test(path) || (/\.json$/i.test(path) && options.station === undefined)) return "document";
  if (/\.mat$/i.test(path))
    throw new InputError("This is no MAT-file of version 5 or later. Save it with save(..., '-v7').", path);
  if (options.station !== undefined) return "tracks";
  if (isMeantAsLinks) return "dataset";
  const hint = 'To see what it lacks, add --demand "1 MB" if it holds links, or --station LAT,LON if it holds tracks.';
  throw new InputError(`This is no problem file, scenario, track file or channel dataset. ${hint}`, path);
}

/** A `list` is one in JSON, which no problem file or scenario is. */
type TextKind = "document" | "dataset" | "tracks" | "list" | undefined;

async function describeTexts(path: string, options: LoadOptions): Promise<TextKind[]> {
  const kinds: TextKind[] = [];
  let unreadable: InputError | undefined;
  for await (const text of openTexts(path, options)) {
    if (text.unreadable) unreadable ??= new InputError(text.unreadable, text.name);
    else if (isDocument(text, path)) kinds.push("document");
    else if (/^\s*[[{]\s*["[{]/.test(text.head)) kinds.push(/^\s*\[/.test(text.head) ? "list" : undefined);
    else kinds.push(tableKind(text, path, options));
  }
  if (kinds.length === 0 && unreadable) throw unreadable;
  return kinds;
}

/** A track file's metadata can have such keys too, and so can a read-me beside it in a zip. */
function isDocument({ name, head }: Text, path: string): boolean {
  const hasStations = /\bstations["']?\s*:|\bsealane-\w+\/\d/.test(head);
  return name === path && OUR_KEY.test(head) && hasStations && !/"type"\s*:\s*"Feature/.test(head);
}

/** A table with the two ends of a link is a dataset. Otherwise its kind is told only if it has the signs of just one. */
function tableKind(text: Text, path: string, options: LoadOptions): TextKind {
  const source = { file: text.name };
  const table = findLinkTable(text, source);
  if (table && table.columns.to >= 0) {
    if (table.header.includes("eta")) throw new InputError("This is a schedule, where a problem is needed.", text.name);
    if (table.sample.length === 0 || /^\d/.test(table.sample[0][table.columns.slot] ?? "")) return "dataset";
  }
  if (options.station !== undefined || /\.(ya?ml|json|mat)$/i.test(path)) return undefined;
  if (isMatrix(text, source)) return "dataset";
  const [isChannel, isTracks] = [namesChannel(text), !(sniffTracks(text) instanceof InputError)];
  return isChannel === isTracks ? undefined : isChannel ? "dataset" : "tracks";
}
