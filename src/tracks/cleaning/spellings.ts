import { someIds } from "../../text/wording";
import { idKey } from "../filter";
import type { Intake } from "../intake";
import type { Track } from "../track";
import { sailableFixes } from "./jumps";
import { sortedByTime } from "./select";

/** Joins the tracks of one ship that is spelt in several ways, unless they are in two places at once. */
export function joinSpellings(tracks: readonly Track[], { tally, names }: Intake, maxSpeedKnots: number): Track[] {
  const groups = new Map<string, Track[]>();
  for (const track of tracks) if (!groups.get(idKey(track.id))?.push(track)) groups.set(idKey(track.id), [track]);
  const sailable = (track: Track): number =>
    sailableFixes(sortedByTime(track), maxSpeedKnots).reduce((a, b) => a + b, 0);
  const [joins, twins]: string[][] = [[], []];
  const joined = [...groups.values()].flatMap((group) => {
    if (group.length === 1) return group;
    // A number keeps its zeros, and a name its commonest spelling.
    group.sort((a, b) => (/^\d+$/.test(a.id) ? b.id.length - a.id.length : b.timeMs.length - a.timeMs.length));
    const whole = concatenated(group);
    const spellings = group.map(({ id }) => `"${id}"`).join(" and ");
    const apart = group.map(sailable);
    const lost = apart.reduce((a, b) => a + b) - sailable(whole);
    const isOneShip = lost <= 0.1 * Math.min(...apart);
    (isOneShip ? joins : twins).push(spellings);
    const name = group.map(({ id }) => names.get(id)).find(Boolean);
    if (isOneShip && name) names.set(whole.id, name);
    return isOneShip ? [sortedByTime(whole)] : group;
  });
  if (joins.length > 0) tally.note(`Took as one ship, spelt in different ways: ${someIds(joins)}.`);
  if (twins.length > 0) tally.note(`Kept apart, since one ship could not sail both tracks: ${someIds(twins)}.`);
  return joined;
}

function concatenated(tracks: readonly Track[]): Track {
  const column = (key: "timeMs" | "latDeg" | "lonDeg"): Float64Array => {
    const all = new Float64Array(tracks.reduce((sum, track) => sum + track[key].length, 0));
    tracks.reduce((at, track) => (all.set(track[key], at), at + track[key].length), 0);
    return all;
  };
  return { id: tracks[0].id, timeMs: column("timeMs"), latDeg: column("latDeg"), lonDeg: column("lonDeg") };
}
