import { bandsOf, deadlineSlotOf, nodeIds, nodeNumbers, type Problem } from "../model/problem";
import type { Result } from "../model/result";
import { allNodes, roleOf } from "../model/roles";
import { linkNumbers, type Transmission } from "../model/schedule";
import { messageDirections, messagesOf, namesMessages, objectiveOf } from "../model/traffic";
import type { MatValue } from "./arrays/mat-writer";
import { PROBLEM_FORMATS, problemVersion, RESULT_FORMAT } from "./versions";

type Variables = Generator<[name: string, value: MatValue]>;

/** Every variable whose name ends in Index counts from 1, so that it can subscript an array as it is. */
function fromOne(numbers: ArrayLike<number>): Float64Array {
  return new Float64Array(numbers).map((number) => number + 1);
}

/** One variable at a time, so that only one column of a large problem is ever copied. */
export function* problemVariables(problem: Problem): Variables {
  const { stations, ships, links } = problem;
  const version = problemVersion(problem);
  yield ["sealaneFormat", PROBLEM_FORMATS[version]];
  yield ["slots", problem.slots];
  yield ["slotSeconds", problem.slotSeconds];
  yield ["subcarriers", problem.subcarriers];
  yield ["stationCount", stations.length];
  yield ["ids", nodeIds(problem)];
  yield ["fullPowerW", Float64Array.from(allNodes(problem), (node) => node.powerW)];
  yield ["demandBits", Float64Array.from(ships, (ship) => ship.demandBits)];
  yield ["initialBits", Float64Array.from(ships, (ship) => ship.initialBits ?? 0)];
  yield ["deadlineIndex", fromOne(ships.map((ship) => deadlineSlotOf(problem, ship)))];
  yield ["slotIndex", fromOne(links.slot)];
  yield ["fromIndex", fromOne(links.from)];
  yield ["toIndex", fromOne(links.to)];
  yield ["rateBps", links.rateBps];
  yield ["powerW", links.powerW];
  if (version === 1) return;
  yield ["roles", allNodes(problem).map((_, node) => roleOf(problem, node))];
  yield ["uploadBits", Float64Array.from(ships, (ship) => ship.uploadBits ?? 0)];
  yield ["uploadIndex", fromOne(ships.map((ship) => ship.uploadSlot ?? 0))];
  yield ["bandIds", bandsOf(problem).map(({ id }) => id)];
  yield ["bandSubcarriers", Float64Array.from(bandsOf(problem), (band) => band.subcarriers)];
  yield ["bandIndex", fromOne(links.band)];
  if (version === 3) yield* trafficVariables(problem);
}

/** The messages include those that demands and uploads act as. Inf stands for no limit, and node 0 for the shore. */
function* trafficVariables(problem: Problem): Variables {
  const { slots, ships, constraints = [], linkCost } = problem;
  const [nodes, messages, numbers] = [allNodes(problem), messagesOf(problem), nodeNumbers(problem)];
  const endIndex = (end: "from" | "to"): Float64Array =>
    fromOne(messages.map((message) => (message[end] === undefined ? -1 : numbers.get(message[end])!)));
  yield ["objective", objectiveOf(problem)];
  yield ["energyBudgetJ", problem.energyBudgetJ ?? Infinity];
  yield ["messageIds", messages.map(({ id }) => id)];
  yield ["messageFromIndex", endIndex("from")];
  yield ["messageToIndex", endIndex("to")];
  yield ["messageBits", Float64Array.from(messages, ({ bits }) => bits)];
  yield ["messageReleaseIndex", fromOne(messages.map(({ releaseSlot }) => releaseSlot))];
  yield ["messageDeadlineIndex", fromOne(messages.map(({ deadlineSlot }) => deadlineSlot))];
  yield ["messageWeight", Float64Array.from(messages, ({ weight }) => weight)];
  yield ["storageBits", Float64Array.from(ships, ({ storageBits = Infinity }) => storageBits)];
  yield ["receivePowerW", Float64Array.from(nodes, ({ receivePowerW = 0 }) => receivePowerW)];
  yield ["energyWeight", Float64Array.from(nodes, ({ energyWeight = 1 }) => energyWeight)];
  yield ["batteryInitialJ", Float64Array.from(nodes, ({ battery }) => battery?.initialJ ?? Infinity)];
  yield ["batteryCapacityJ", Float64Array.from(nodes, ({ battery }) => battery?.capacityJ ?? Infinity)];
  const harvestW = new Float64Array(nodes.length * slots);
  nodes.forEach(({ battery }, node) => {
    const own = battery?.harvestW ?? 0;
    if (typeof own === "number") harvestW.fill(own, node * slots, (node + 1) * slots);
    else harvestW.set(own, node * slots);
  });
  yield ["harvestW", harvestW];
  if (linkCost) yield ["linkCost", linkCost];
  if (constraints.length === 0) return;
  yield ["constraintNames", constraints.map(({ name }) => name)];
  yield ["constraintAtMost", Float64Array.from(constraints, ({ atMost = Infinity }) => atMost)];
  yield ["constraintAtLeast", Float64Array.from(constraints, ({ atLeast = -Infinity }) => atLeast)];
  for (const [index, { coefficients }] of constraints.entries()) yield [`coefficients${index + 1}`, coefficients];
}

export function* scheduleVariables({ problem, schedule, method, energyJ, value, bound }: Result): Variables {
  const used = linkNumbers(problem, schedule);
  const column = (values: ArrayLike<number>): Float64Array => Float64Array.from(used, (link) => values[link]);
  yield ["sealaneFormat", RESULT_FORMAT];
  yield ["method", method];
  yield ["energyJ", energyJ ?? NaN];
  yield ["ids", nodeIds(problem)];
  yield ["slotIndex", fromOne(column(problem.links.slot))];
  yield ["fromIndex", fromOne(column(problem.links.from))];
  yield ["toIndex", fromOne(column(problem.links.to))];
  yield ["eta", Float64Array.from(schedule, (row) => row.eta)];
  yield ["rateBps", column(problem.links.rateBps)];
  yield ["powerW", column(problem.links.powerW)];
  if (problemVersion(problem) === 1) return;
  yield ["bandIds", bandsOf(problem).map(({ id }) => id)];
  yield ["bandIndex", fromOne(column(problem.links.band))];
  const directions = messageDirections(problem);
  const isUpload = ({ message, direction }: Transmission): boolean =>
    (message === undefined ? direction : directions.get(message)) === "up";
  yield ["isUpload", Float64Array.from(schedule, (row) => Number(isUpload(row)))];
  if (!namesMessages(problem)) return;
  const numbers = new Map<string | undefined, number>([...directions.keys()].map((id, number) => [id, number]));
  yield ["objective", objectiveOf(problem)];
  yield ["value", value ?? NaN];
  yield ["bound", bound ?? NaN];
  yield ["messageIds", [...directions.keys()]];
  yield ["messageIndex", fromOne(schedule.map(({ message }) => numbers.get(message) ?? -1))];
}
