// Which messages have no path at all within their life, whatever the rates and the other traffic.
import { nodeNumbers, type Message, type Problem } from "./problem";
import { isStation, nodeCount } from "./roles";

/** All stations are one place, which takes the number of the first. */
const SHORE = 0;

/** One pass over the links serves all messages from one place. Those for the shore share one pass back in time. */
export function undeliverable(problem: Problem, messages: readonly Message[]): Message[] {
  const { slots } = problem;
  const numbers = nodeNumbers(problem);
  const placeOf = (id?: string): number => (id === undefined ? SHORE : numbers.get(id)!);
  const ashore: Journey[] = [];
  const bySource = new Map<number, Journey[]>();
  for (const message of messages) {
    const { from, to, releaseSlot = 0, deadlineSlot = slots - 1 } = message;
    if (to === undefined) {
      ashore.push({ message, goal: placeOf(from), first: slots - 1 - deadlineSlot, last: slots - 1 - releaseSlot });
      continue;
    }
    if (!bySource.has(placeOf(from))) bySource.set(placeOf(from), []);
    bySource.get(placeOf(from))!.push({ message, goal: placeOf(to), first: releaseSlot, last: deadlineSlot });
  }
  const lost = new Set([
    ...impossible(problem, SHORE, ashore, "backwards"),
    ...[...bySource].flatMap(([source, journeys]) => impossible(problem, source, journeys, "forwards")),
  ]);
  return messages.filter((message) => lost.has(message));
}

/** A message's way to `goal`, between two steps of a pass. */
interface Journey {
  readonly message: Message;
  readonly goal: number;
  readonly first: number;
  readonly last: number;
}

function impossible(problem: Problem, source: number, journeys: Journey[], time: "forwards" | "backwards"): Message[] {
  const { links, slots } = problem;
  const isForwards = time === "forwards";
  const [tails, heads] = isForwards ? [links.from, links.to] : [links.to, links.from];
  const placeOf = (node: number): number => (isStation(problem, node) ? SHORE : node);
  // By place: the latest step in which data can leave the source and be there by now.
  const latest = new Int32Array(nodeCount(problem)).fill(-1);
  const waiting = [...journeys].sort((a, b) => b.last - a.last);
  const lost: Message[] = [];
  for (let step = journeys.reduce((least, { first }) => Math.min(least, first), slots); waiting.length > 0; step++) {
    const slot = isForwards ? step : slots - 1 - step;
    latest[source] = step;
    const before = latest.slice();
    for (let k = links.slotStart[slot]; k < links.slotStart[slot + 1]; k++) {
      const head = placeOf(heads[k]);
      latest[head] = Math.max(latest[head], before[placeOf(tails[k])]);
    }
    while (waiting.at(-1)?.last === step) {
      const { message, goal, first } = waiting.pop()!;
      if (latest[goal] < first) lost.push(message);
    }
  }
  return lost;
}
