import { shoreOf } from "../../geo/coast/shore";
import { roughDistanceM } from "../../geo/geodesy";
import { LandPaths } from "../../geo/land-paths";
import { toPlane } from "../../geo/plane";
import type { ChannelFacts, Geometry } from "../../model/geometry";
import { note, type Note, type NoteCode } from "../../model/notes";
import { bandsOf, nodeIds, type Problem } from "../../model/problem";
import { isStation, roleOf } from "../../model/roles";
import { linkNumbers, type ScheduleInput } from "../../model/schedule";
import { CHANNEL_MODELS } from "../../propagation/propagation";
import { whyInvalid, type SitedPath } from "../../propagation/validity";
import { FAR_INLAND_M } from "./aground";

/** Shares of all the bits that a schedule sends. Relayed data counts once for each hop. */
export interface ChannelShares {
  readonly outsideModel: number;
  readonly overIgnoredLand: number;
  /** What is wrong with the links outside the model, the most important first. */
  readonly reasons: readonly string[];
}

const WARNING_SHARE = 0.05;
/** Less land than this on a link is within the coastline's error. */
const LEAST_LAND_M = 100;

/** Says how much of a schedule's data travels where its channel cannot be trusted. */
export function channelNotes(problem: Problem, schedule: ScheduleInput): Note[] {
  const shares = channelShares(problem, schedule);
  if (!shares) return [];
  const { channel, coast } = problem.geometry!;
  const { outsideModel, overIgnoredLand, reasons } = shares;
  const finding = (code: NoteCode, share: number, where: string, fix: string): Note => {
    if (share >= WARNING_SHARE)
      return note(code, `${Math.round(100 * share)}% of the data sent travels ${where}. ${fix}`.trim(), share);
    const amount = share === 0 ? "None" : share < 0.01 ? "Under 1%" : `${Math.round(100 * share)}%`;
    return note("channel-check", `${amount} of the data sent travels ${where}.`);
  };
  const { model, ignoresLand } = channel!;
  const links = reasons.length > 0 ? `, on links ${reasons.join(" or ")}` : "";
  const better =
    reasons.some((reason) => /horizon|sea/.test(reason)) && (model === "round-earth" ? "p1812" : "round-earth");
  return [
    model &&
      finding(
        "outside-validity",
        outsideModel,
        `outside the range of validity of ${model}${links}`,
        better ? `Try channel.model: ${better}.` : "",
      ),
    ignoresLand &&
      coast &&
      finding(
        "ignored-land",
        overIgnoredLand,
        "across land that the channel ignores",
        "To count it, set land: { height: 15 m }.",
      ),
    !ignoresLand &&
      overIgnoredLand > 0 &&
      finding(
        "ignored-land",
        overIgnoredLand,
        "to or from ships that the coast puts far inland, where the land is ignored and land.height blocks nothing",
        "The built-in coast has no lakes and few rivers. Give their outlines as GeoJSON polygons in land.coast.",
      ),
  ].flatMap((found) => found || []);
}

/** Undefined if nothing is sent, or if the problem does not say how its channel was made. */
export function channelShares(problem: Problem, schedule: ScheduleInput): ChannelShares | undefined {
  const { geometry, links, slots } = problem;
  if (!geometry?.channel) return undefined;
  const invalidity = invalidityOf(problem, geometry.channel);
  const landM = landMeasure(problem, geometry);
  const bitsByReason = new Map<string, number>();
  let [allBits, outsideBits, landBits] = [0, 0, 0];
  linkNumbers(problem, schedule).forEach((link, row) => {
    if (link < 0) return;
    const bits = links.rateBps[link] * schedule[row].eta * problem.slotSeconds;
    const ends = [links.from[link], links.to[link]];
    allBits += bits;
    // Links through the sky have models of their own, and pass over the land.
    if (ends.some((node) => ["aircraft", "satellite"].includes(roleOf(problem, node)))) return;
    const distanceM = apartM(geometry, ends[0] * slots + links.slot[link], ends[1] * slots + links.slot[link]);
    if (Number.isNaN(distanceM)) return;
    if (landM(ends, links.slot[link], distanceM) >= LEAST_LAND_M) landBits += bits;
    const reason = invalidity(link, distanceM);
    if (reason === undefined) return;
    outsideBits += bits;
    bitsByReason.set(reason, bits + (bitsByReason.get(reason) ?? 0));
  });
  if (allBits === 0) return undefined;
  const reasons = [...bitsByReason].sort((a, b) => b[1] - a[1]).map(([reason]) => reason);
  return { outsideModel: outsideBits / allBits, overIgnoredLand: landBits / allBits, reasons };
}

function apartM({ latDeg, lonDeg, plane }: Geometry, a: number, b: number): number {
  if (!plane) return roughDistanceM(latDeg[a], lonDeg[a], latDeg[b], lonDeg[b]);
  const { xM, yM } = toPlane(latDeg[a] - latDeg[b], lonDeg[a] - lonDeg[b]);
  return Math.hypot(xM, yM);
}

function invalidityOf(problem: Problem, facts: ChannelFacts): (link: number, distanceM: number) => string | undefined {
  const model = CHANNEL_MODELS.find((name) => name === facts.model);
  const byId = new Map(facts.antennas.map((antenna) => [antenna.id, antenna]));
  const antennas = nodeIds(problem).map((id) => byId.get(id));
  const { latDeg, plane } = problem.geometry!;
  const frequenciesHz = bandsOf(problem).map(
    ({ id }) => (facts.frequenciesHz.find(({ band }) => band === id) ?? facts.frequenciesHz[0])?.frequencyHz,
  );
  const { from, to, band, slot } = problem.links;
  return (link, distanceM) => {
    const [tx, rx, frequencyHz] = [antennas[from[link]], antennas[to[link]], frequenciesHz[band[link]]];
    if (!model || !tx?.heightM || !rx?.heightM || !frequencyHz) return undefined;
    const latitudeOf = (node: number): number => latDeg[node * problem.slots + slot[link]];
    const path: SitedPath = {
      frequencyHz,
      txHeightM: tx.heightM,
      rxHeightM: rx.heightM,
      distanceM: Math.max(1, distanceM),
      groundsM: [tx.groundM ?? 0, rx.groundM ?? 0],
      latitudesDeg: plane ? undefined : [latitudeOf(from[link]), latitudeOf(to[link])],
    };
    return whyInvalid(model, path, facts.ductHeightM);
  };
}

/** How much ignored land lies between two nodes. */
function landMeasure(
  problem: Problem,
  geometry: Geometry,
): (ends: number[], slot: number, distanceM: number) => number {
  const { coast, channel, latDeg, lonDeg } = geometry;
  if (!coast) return () => 0;
  if (!channel?.ignoresLand) {
    // Round a ship, the land is cleared as far out as the coast's nearest water.
    const clearedM = (node: number, at: number): number =>
      isStation(problem, node) ? 0 : shoreOf(coast).inlandM(latDeg[at], lonDeg[at]);
    return (ends, slot) => {
      const mostM = Math.max(...ends.map((node) => clearedM(node, node * problem.slots + slot)));
      return mostM > FAR_INLAND_M ? mostM : 0;
    };
  }
  const paths = new LandPaths({ coast, blocks: true, heightM: 0, terrain: [] }, 2);
  return (ends, slot, distanceM) => {
    ends.forEach((node, end) => {
      const at = node * problem.slots + slot;
      paths.place(end, latDeg[at], lonDeg[at], isStation(problem, node) ? "station" : "ship");
    });
    let sumM = 0;
    paths.trace(0, 1, distanceM, { land: (fromM, toM) => (sumM += toM - fromM) });
    return sumM;
  };
}
