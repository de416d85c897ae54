// What a control reads in a state, and whether it does anything there.
import { hasDownloads, hasUploads, type Problem } from "../model/problem";
import { type Control, type ExplorerSource, type State, type Value, valueOf } from "./data";

/** A slider reads `factor * value + offset`, where `value` is what the state holds. */
interface Scale {
  readonly factor: number;
  readonly offset: number;
}

/**
 * A state holds the power and height of the scenario's first station, and the others keep their ratio to it. The
 * sliders read those of the first station on the map, which is another one once that is removed.
 */
export function scaleOf(source: ExplorerSource, { stations }: State, { key }: Control): Scale {
  const same = { factor: 1, offset: 0 };
  if ("problem" in source || !stations) return same;
  const [original, first] = [0, stations[0].like].map((index) => source.settings.stations[index]);
  if (key === "mastHeight") return { ...same, factor: first.height! / original.height! };
  return key === "stationPower" ? { ...same, offset: 10 * Math.log10(first.power! / original.power!) } : same;
}

export function shownValue(source: ExplorerSource, state: State, control: Control): Value {
  const [value, { factor, offset }] = [valueOf(state, control), scaleOf(source, state, control)];
  return typeof value === "number" ? factor * value + offset : value;
}

/** Why a control would change nothing, if that is so. */
export function idleReason({ key }: Control, problem: Problem, isRelaying: boolean): string | undefined {
  if (key === "stationPower" && hasUploads(problem) && !hasDownloads(problem)) return "stations only listen";
  if (key === "shipPower" && !hasUploads(problem) && !isRelaying) return "ships only listen";
}
