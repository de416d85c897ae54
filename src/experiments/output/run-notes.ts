import { isWarning, mostSeriousFirst, type Note } from "../../model/notes";
import type { Definition, Label } from "../definition/experiment";
import { factorsOf } from "../definition/factors";
import { describeRun, type TimingRow } from "../definition/row";
import type { ExperimentNote } from "../result";

/** A number that stands alone, unlike those in an id, a key, a date or a time. Five digits in a row are an id. */
const NUMBER = /(?<![\w:.,[-])\d{1,4}(?:,\d{3})*(?:\.\d+)?%?(?![\w:-]|[.,]\d)/g;
/** Every warning is kept, but of the other notes only this many wordings of each code. */
const MOST_REMARKS_OF_A_CODE = 10;
const MOST_NAMED_VALUES = 8;

/** The notes of one code that differ only in their numbers. */
interface Wording {
  /** The one with the greatest share, or else the first. */
  worst: { readonly note: Note; readonly run: TimingRow };
  sharesDiffer: boolean;
  /** For each number in the text, its least and its greatest spelling. */
  readonly ranges: [string, string][];
  readonly runs: TimingRow[];
}

/** Gathers the notes of many runs. Those that differ only in their numbers become one, with the range of each. */
export class RunNotes {
  private readonly byCode = new Map<string, Map<string, Wording>>();
  private readonly levels: ReadonlyMap<string, readonly Label[]>;

  constructor(definition: Definition) {
    this.levels = new Map([...factorsOf(definition), ["seed", definition.seeds]]);
  }

  /** `run` holds the run's labels, and nothing else. */
  add(run: TimingRow, notes: readonly Note[]): void {
    for (const note of notes) {
      const wordings = this.byCode.get(note.code) ?? new Map<string, Wording>();
      this.byCode.set(note.code, wordings);
      const key = note.text.replace(NUMBER, "\0");
      const numbers = note.text.match(NUMBER) ?? [];
      if (!wordings.has(key)) {
        if (!isWarning(note) && wordings.size >= MOST_REMARKS_OF_A_CODE) continue;
        const ranges = numbers.map((text): [string, string] => [text, text]);
        wordings.set(key, { worst: { note, run }, sharesDiffer: false, ranges, runs: [] });
      }
      const wording = wordings.get(key)!;
      wording.ranges.forEach((range, k) => {
        if (valueOf(numbers[k]) < valueOf(range[0])) range[0] = numbers[k];
        if (valueOf(numbers[k]) > valueOf(range[1])) range[1] = numbers[k];
      });
      const excess = (note.share ?? 0) - (wording.worst.note.share ?? 0);
      wording.sharesDiffer ||= Math.abs(excess) >= 0.01;
      if (excess > 0) wording.worst = { note, run };
      if (wording.runs.at(-1) !== run) wording.runs.push(run);
    }
  }

  /** The most serious first, each with the settings at which it arose. */
  list(): ExperimentNote[] {
    const wordings = [...this.byCode.values()].flatMap((ofCode) => [...ofCode.values()]);
    return mostSeriousFirst(wordings.map((wording) => this.noteOf(wording)));
  }

  private noteOf({ worst, sharesDiffer, ranges, runs }: Wording): ExperimentNote {
    let k = 0;
    const text = worst.note.text.replace(NUMBER, () => [...new Set(ranges[k++])].join(" to "));
    const settings = [...this.levels].flatMap(([name, levels]): [string, Label[]][] => {
      const seen = new Set(runs.map((run) => run[name]));
      return seen.size < levels.length ? [[name, levels.filter((label) => seen.has(label))]] : [];
    });
    const allRuns = [...this.levels.values()].reduce((product, { length }) => product * length, 1);
    const places = settings.map(([name, labels]) => `${name} ${anyOf(labels)}`).join("; ");
    // The settings can be shared by runs that did not raise it, so one that did is named.
    const runsThere = settings.reduce((n, [name, { length }]) => (n / this.levels.get(name)!.length) * length, allRuns);
    const varied = [...this.levels].flatMap(([name, { length }]) => (length > 1 ? [name] : []));
    const example = describeRun(worst.run, varied);
    const sentences = [
      runs.length < allRuns && `In ${runs.length} of ${allRuns} runs${places && `, at ${places}`}.`,
      isWarning(worst.note) && sharesDiffer && runs.length > 1
        ? `The worst is at ${example}.`
        : runs.length < runsThere && `One is at ${example}.`,
    ].filter(Boolean);
    return {
      ...worst.note,
      text: sentences.length > 0 ? `${text} (${sentences.join(" ")})` : text,
      runs: runs.length,
      settings: Object.fromEntries(settings),
    };
  }
}

function anyOf(labels: readonly Label[]): string {
  const more = labels.length > MOST_NAMED_VALUES ? [`${labels.length - MOST_NAMED_VALUES} more`] : [];
  return [...labels.slice(0, MOST_NAMED_VALUES), ...more].join(" or ");
}

function valueOf(text: string): number {
  return parseFloat(text.replaceAll(",", ""));
}
