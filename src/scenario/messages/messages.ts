// From a scenario's `messages`, `streams` and `objective` to those of its voyage.
import { isoTime } from "../../files/dates";
import type { KeyPath } from "../../files/document";
import { checkProblemSize, PROBLEM_LIMITS } from "../../model/limits";
import { note, type Note } from "../../model/notes";
import { didYouMean } from "../../text/suggest";
import { counted, figure, prefixed, someIds, timeSpan } from "../../text/wording";
import { NO_VALUE } from "../definition/no-value";
import type { Settings } from "../definition/schema";
import type { OpenVoyage } from "../fleet/fleet";
import { DEFAULT_SEED } from "../voyage/equipment";
import { firstSlotFrom, lastSlotBy, secondsUntil, slotTimeMs } from "../voyage/timeline";
import type { Stream, VoyageMessage } from "../voyage/voyage";
import { expectedCount, streamMessages } from "./streams";

/** Gives the voyage its messages, its objective and its budget. Too many messages are refused before any is made. */
export function withMessages(settings: Settings, open: OpenVoyage): OpenVoyage {
  const { objective, energyBudget, seed = DEFAULT_SEED } = settings;
  const voyage = {
    ...open,
    ...(objective && { objective }),
    ...(energyBudget !== undefined && { energyBudgetJ: energyBudget }),
  };
  if (!settings.messages?.length && !settings.streams?.length) return voyage;

  const streams = streamsOf(settings, voyage);
  const { listed, notes } = listedMessages(settings, voyage, streams);
  const counts = streams.map((stream) => expectedCount(stream, voyage));
  checkCount(settings, streams, counts, listed.length);
  const messages = [...listed, ...streamMessages(streams, voyage, seed)];
  checkProblemSize({ messages: messages.length }, settings.placeOf(["streams"]));
  const described = streams.map((stream) =>
    describeStream(stream, messages.filter((message) => message.stream === stream.id).length),
  );
  return { ...voyage, messages, streams, notes: [...voyage.notes, ...notes, ...described] };
}

function checkCount(settings: Settings, streams: readonly Stream[], counts: readonly number[], listed: number): void {
  const total = Math.round(counts.reduce((sum, count) => sum + count, listed));
  if (total <= PROBLEM_LIMITS.messages) return;
  const about = streams.some(({ arrivals }) => arrivals === "poisson") ? "about " : "";
  settings.fail(
    ["streams", counts.indexOf(Math.max(...counts)), "every"],
    `This scenario would make ${about}${counted(total, "message")}, which is over the limit of ` +
      `${figure(PROBLEM_LIMITS.messages)}. Send larger messages less often, or use fewer ships or a shorter time span.`,
  );
}

function streamsOf(settings: Settings, voyage: OpenVoyage): Stream[] {
  const checkShip = shipChecker(settings, voyage);
  const vessels = voyage.ships.filter(({ kind }) => !kind).map(({ id }) => id);
  const ids = new Set<string>();
  return (settings.streams ?? []).map((given, index) => {
    const { id = `stream${index + 1}`, direction, size, every, life, weight = 1, arrivals = "periodic" } = given;
    const fail = (key: string, reason: string): never => settings.fail(["streams", index, key], reason);
    if (ids.has(id)) fail("id", `There is already a stream "${id}".`);
    ids.add(id);
    if (life !== undefined && lastSlotBy(voyage, life) < 0)
      fail("life", `A message must live for a slot or more, and a slot is ${timeSpan(voyage.slotSeconds)}.`);
    given.ships?.forEach((ship, k) => checkShip(ship, ["streams", index, "ships", k]));
    const ships = [...new Set(given.ships ?? vessels)];
    if (ships.length === 0) fail("ships", 'There is no vessel. Name the buoys or aircraft under "ships".');
    return { id, direction, ships, bits: size, everySeconds: every, lifeSeconds: life ?? Infinity, weight, arrivals };
  });
}

function listedMessages(
  settings: Settings,
  voyage: OpenVoyage,
  streams: readonly Stream[],
): { listed: VoyageMessage[]; notes: Note[] } {
  const checkShip = shipChecker(settings, voyage);
  const shipIds = new Set(voyage.ships.map(({ id }) => id));
  const isShoreAShip = voyage.ships.some(({ id }) => id.toLowerCase() === "shore");
  const ids = new Set<string>();
  const outside: string[] = [];
  const early: string[] = [];
  const listed = (settings.messages ?? []).flatMap((given, index): VoyageMessage[] => {
    const { id = `message${index + 1}`, size, release, deadline, weight = 1 } = given;
    const fail = (key: string, reason: string): never => settings.fail(["messages", index, key], reason);
    if (ids.has(id)) fail("id", `There is already a message "${id}".`);
    ids.add(id);
    const stream = streams.find((one) => one.ships.some((ship) => id.startsWith(`${one.id}:${ship}:`)));
    if (stream) fail("id", `The stream "${stream.id}" gives its messages ids of this form. Choose another.`);
    const [from, to] = (["from", "to"] as const).map((end) => {
      const written = given[end];
      if (written === undefined || shipIds.has(written)) return written;
      if (NO_VALUE.test(written) || (written.toLowerCase() === "shore" && !isShoreAShip)) return undefined;
      // pandas writes whole numbers as decimals in a column that has gaps.
      const ship = written.replace(/^(\d+)\.0$/, "$1");
      checkShip(ship, ["messages", index, end]);
      return ship;
    });
    if (from === to)
      fail("to", 'Give a ship under "from" or "to", or two different ones. An end left out is the shore.');

    const releaseSeconds = release ? secondsUntil(voyage, release) : -Infinity;
    const deadlineSeconds = deadline ? secondsUntil(voyage, deadline) : Infinity;
    if (deadlineSeconds <= releaseSeconds)
      fail("deadline", "The deadline must be after the release. Past midnight, write the date too.");
    const [releaseSlot, deadlineSlot] = [firstSlotFrom(voyage, releaseSeconds), lastSlotBy(voyage, deadlineSeconds)];
    if (releaseSlot >= voyage.slots || deadlineSlot < 0) {
      outside.push(id);
      return [];
    }
    if (deadlineSlot < releaseSlot) {
      const slot = `Its first slot ends at ${isoTime(slotTimeMs(voyage, releaseSlot, 1))}`;
      fail("deadline", `No whole slot lies between the release and the deadline. ${slot}. Use shorter slots.`);
    }
    if (release && releaseSeconds < 0) early.push(id);
    return [{ id, ...(from && { from }), ...(to && { to }), bits: size, releaseSlot, deadlineSlot, weight }];
  });

  const notes: Note[] = [];
  const bits = listed.reduce((sum, message) => sum + message.bits, 0);
  if (bits > 0)
    notes.push(note("demand", `Listed: ${counted(listed.length, "message")}, ${prefixed(bits / 8, "B")} in all.`));
  if (outside.length > 0) {
    const what = "messages whose life has no whole slot in the time planned are left out";
    notes.push(note("window-cut", `${what}: ${someIds(outside)}.`));
  }
  if (early.length > 0) {
    const what = `messages that are released before the time planned wait for its start: ${someIds(early)}.`;
    notes.push(note("window-cut", `${what} "00:10" is a clock time, and "10 min" a time since the start.`));
  }
  return { listed, notes };
}

function shipChecker(settings: Settings, { ships, stations }: OpenVoyage): (id: string, keyPath: KeyPath) => void {
  const ids = new Set(ships.map(({ id }) => id));
  return (id, keyPath) => {
    if (ids.has(id)) return;
    if (stations.some((station) => station.id === id))
      settings.fail(keyPath, `"${id}" is a station. All stations are one place, the shore, so leave it out.`);
    settings.fail(keyPath, `"${id}" is none of the ships, buoys or aircraft served.${didYouMean(id, [...ids])}`);
  };
}

function describeStream(
  { id, direction, ships, bits, everySeconds, lifeSeconds, arrivals }: Stream,
  count: number,
): Note {
  const what = `${counted(count, "message")} of ${prefixed(bits / 8, "B")}`;
  const who = `${direction === "down" ? "for" : "from"} ${counted(ships.length, "ship")}`;
  const when = `one every ${timeSpan(everySeconds)}${arrivals === "poisson" ? " on average" : ""} while a ship is there`;
  const due = lifeSeconds === Infinity ? "by the end" : `${timeSpan(lifeSeconds)} later`;
  return note("demand", `Stream "${id}": ${what} ${who}, ${when}, due ${due}.`);
}
