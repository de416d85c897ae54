import { toDb } from "../../model/math";
import { note, type Note } from "../../model/notes";
import { allNodes, nodeAt } from "../../model/roles";
import { ROUND_SLOT_SECONDS, slotTimeMs } from "../voyage/timeline";
import { radiosOf, type Voyage } from "../voyage/voyage";
import { figure, timeSpan } from "../../text/wording";
import { Points } from "../voyage/points";
import { NEAREST_M, PathGains } from "../land/path-gains";
import { LinkBudget } from "../links/link-budget";
import { evenlyFrom } from "../links/size";

/** The gain counts as constant while nine links in ten swing by no more than this. */
const STEADY_DB = 3;
const STEADY_SHARE = 0.9;
const MOMENTS = 9;
const SAMPLED_SHIPS = 16;
const SAMPLED_SHIP_TIMES = 400;

interface SampledLink {
  readonly slot: number;
  readonly from: number;
  readonly to: number;
  readonly band: number;
}

/** The paper takes β to be constant within a slot. If it is not, says so and suggests a slot in which it would be. */
export function swingWarning(voyage: Voyage): Note | undefined {
  if (voyage.channel.samplesPerSlot > 1) return undefined;
  // The sampled times do not depend on the slot length, so that the suggested length passes this same test.
  const slots = Math.ceil(SAMPLED_SHIP_TIMES / Math.min(voyage.ships.length, SAMPLED_SHIPS));
  const probe = { ...voyage, slots, slotSeconds: (voyage.slots * voyage.slotSeconds) / slots };
  const budget = new LinkBudget(probe, { shadowing: false });
  const links = likelyLinks(probe, budget);
  // The swing is that of the sea's lobes, so the land is left out.
  const sea = voyage.land && { ...voyage.land, blocks: false };
  const gains = radiosOf(voyage).map(({ frequencyHz }) => new PathGains({ ...voyage.channel, frequencyHz }, sea, 2));
  const swingOver = (seconds: number): number => {
    const swingsDb = Float64Array.from(links, (link) => swingDb(probe, gains[link.band], link, seconds)).sort();
    return swingsDb[Math.floor(STEADY_SHARE * swingsDb.length)] ?? 0;
  };
  const nowDb = swingOver(voyage.slotSeconds);
  if (nowDb <= STEADY_DB) return undefined;
  const shorter = ROUND_SLOT_SECONDS.filter((seconds) => seconds < voyage.slotSeconds).reverse();
  const steady = shorter.find((seconds) => swingOver(seconds) <= STEADY_DB);
  const fix = steady ? `Set time.slot to ${timeSpan(steady)} (under ${STEADY_DB} dB), or` : "Set";
  return note(
    "channel-swing",
    `within a slot, the gain of one strong link in ten swings by ${figure(Number(nowDb.toPrecision(2)))} dB ` +
      `or more, so a scheduler may chase peaks that do not last. ${fix} channel.rate to slot-average.`,
  );
}

/** What a scheduler would pick from at sea level: for some ships in each slot, the best link from a station and from a ship. */
function likelyLinks(voyage: Voyage, budget: LinkBudget): SampledLink[] {
  const terminals = allNodes(voyage);
  const atSea = (nodes: readonly number[]): number[] =>
    nodes.filter((node) => terminals[node].kind !== "aircraft" && terminals[node].kind !== "satellite");
  return [...Array(voyage.slots).keys()].flatMap((slot) => {
    const pairs = budget.moveTo(slot);
    const [stations, ships] = [atSea(pairs.stations), atSea(pairs.ships)];
    return evenlyFrom(ships.length, SAMPLED_SHIPS).flatMap((k) =>
      [stations, voyage.relays ? ships : []].flatMap((senders) => {
        const to = ships[k];
        let [best, bestBps] = [{ slot, from: -1, to, band: 0 }, 0];
        for (const from of senders) {
          const [band] = pairs.bandsBetween(from, to);
          const rateBps = from === to ? 0 : budget.fullRateBps(from, to, band);
          if (rateBps > bestBps) [best, bestBps] = [{ slot, from, to, band }, rateBps];
        }
        return bestBps > 0 ? best : [];
      }),
    );
  });
}

/** Highest over lowest gain, in a span of `seconds` round the middle of the link's slot. */
function swingDb(voyage: Voyage, paths: PathGains, { slot, from, to }: SampledLink, seconds: number): number {
  const ends = new Points(2, voyage.plane);
  const [sender, receiver] = [nodeAt(voyage, from), nodeAt(voyage, to)];
  let [lowest, highest] = [Infinity, 0];
  for (let moment = 0; moment < MOMENTS; moment++) {
    const timeMs = slotTimeMs(voyage, slot) + 1000 * seconds * (moment / (MOMENTS - 1) - 0.5);
    [sender, receiver].forEach((node, end) => {
      if ("track" in node) ends.setOnTrack(end, node.track, timeMs, node.maxGapSeconds);
      else ends.set(end, node.latDeg, node.lonDeg);
      if (paths.needsPositions) paths.place(end, ends.get(end).latDeg, ends.get(end).lonDeg, "ship");
    });
    paths.identify = () => ({ txId: sender.id, rxId: receiver.id, timeMs });
    const distanceM = Math.max(NEAREST_M, ends.distanceM(0, 1));
    const gain = distanceM > 0 ? paths.gain(0, 1, sender.heightM, receiver.heightM, distanceM) : 0;
    if (gain > 0) [lowest, highest] = [Math.min(lowest, gain), Math.max(highest, gain)];
  }
  return toDb(highest / lowest);
}
