import { checkedProblem } from "./checked-problem";
import { deriveProblem } from "./derive";
import { InputError } from "./errors";
import { withLinkRules, type LinkRules } from "./link-rows";
import { isFullPower } from "./links";
import { note, withNotes, type Note } from "./notes";
import {
  subcarriersIn,
  type Battery,
  type Message,
  type Objective,
  type Problem,
  type Ship,
  type Station,
} from "./problem";
import { allNodes, isStation } from "./roles";
import { checkKeys, someOf, StrayKeys } from "./stray-keys";
import { headerInWindow, windowWarnings } from "./window";

/** Some nodes: their ids, in the order wanted, or a function that is true for those to keep. */
type Choice<Node> = readonly string[] | ((node: Node) => boolean);

/** One value for every ship, values for some nodes by id, or a function of the ship. */
type ByNode<Value> = Value | Readonly<Record<string, Value>> | ((ship: Ship) => Value);

/**
 * What `editProblem` can change. Messages, batteries, constraints and the cost that are given here belong to the edited
 * problem, so they count slots from the start of its `window`.
 */
export interface ProblemEdits extends LinkRules {
  /** The ships to keep. The others neither receive nor relay, and their messages are dropped. */
  readonly ships?: Choice<Ship>;
  /** The stations to keep. */
  readonly stations?: Choice<Station>;
  /**
   * New demands: one amount for every vessel, amounts by id, or a function of the ship. One amount leaves aircraft and
   * buoys as they are.
   */
  readonly demandBits?: ByNode<number>;
  /** New uploads, given like the demands. */
  readonly uploadBits?: ByNode<number>;
  /** The number of subcarriers, N. With bands, give one number for every band, or numbers by the bands' ids. */
  readonly subcarriers?: number | Readonly<Record<string, number>>;
  /** The ships that may still send to other ships. `false` drops all relaying. */
  readonly relays?: boolean | Choice<Ship>;
  /** `false` keeps each link at full power alone, which is the problem that the paper's methods solve. */
  readonly powerLevels?: boolean;
  /**
   * The span of slots to keep, which are numbered from 0 again. Demands stay whole, and deadlines move into the window.
   */
  readonly window?: {
    /** The first slot to keep. Default 0. */
    readonly firstSlot?: number;
    /** How many slots to keep. Default: all up to the last. */
    readonly slots?: number;
  };
  /** These take the place of the problem's messages. Its demands and uploads stay. */
  readonly messages?: readonly Message[];
  /** What the schedule should be best at. */
  readonly objective?: Objective;
  /** The most weighted energy that all nodes may spend. `null` removes the budget. */
  readonly energyBudgetJ?: number | null;
  /**
   * Batteries: one for every ship, batteries by id, or a function of the ship. A station gets one by its id. `null`
   * removes one.
   */
  readonly battery?: ByNode<Battery | null>;
  /** The most data that a ship may hold for others. `null` removes the limit. */
  readonly storageBits?: ByNode<number | null>;
  /** What a node's joule counts in the objective and the budget. A station gets one by its id. */
  readonly energyWeight?: ByNode<number>;
}

const DATA_KEYS = ["demandBits", "uploadBits"] as const;
const LIMIT_KEYS = ["battery", "storageBits", "energyWeight"] as const;
type NodeKey = (typeof DATA_KEYS)[number] | (typeof LIMIT_KEYS)[number];

const EDITS = [
  ...["ships", "stations", ...DATA_KEYS, "subcarriers", "relays", "powerLevels", "window"],
  ...["messages", "objective", "energyBudgetJ", ...LIMIT_KEYS, "constraints", "cost"],
];

/**
 * Makes a changed copy of a problem: with fewer ships, other demands, a shorter span of time, or limits and constraints
 * of your own. Powers and antennas change the rates, so edit those in the scenario.
 *
 * @param source - The problem to start from. It is left as it is.
 * @param edits - The changes. Whatever they do not name stays.
 * @returns The new problem, with a note of what was changed.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const ferries = editProblem(problem, { ships: (ship) => ship.id.startsWith("Ferry"), relays: false });
 * const fair = editProblem(problem, { objective: "fairness", battery: { initialJ: 500 } });
 * ```
 */
export function editProblem(source: Problem, edits: ProblemEdits): Problem {
  const problem = checkedProblem(source);
  checkKeys(edits, EDITS, "edit", "editProblem");
  const { firstSlot, slots } = windowOf(problem, edits.window);
  const kept = withNodeValues(withChosenNodes(problem, edits), problem, edits, DATA_KEYS);
  const { messages, objective, energyBudgetJ } = edits;
  const warnings = windowWarnings(withoutReplaced(kept, edits), firstSlot, slots);
  const header = {
    ...withNodeValues(headerInWindow(kept, firstSlot, slots), problem, edits, LIMIT_KEYS),
    ...spectrumOf(problem, edits.subcarriers),
  };
  const edited = withValues(header, { messages, objective, energyBudgetJ });
  const derived = deriveProblem(problem, edited, { firstSlot, rateOf: keptRates(problem, edits) });
  const notes = [note("edit", describe(edits)), ...warnings, ...strayKeyNotes(derived, edits)];
  return withNotes(withLinkRules(derived, edits), notes);
}

function withChosenNodes(problem: Problem, edits: ProblemEdits): Problem {
  const ships = chosen(problem.ships, edits.ships, "ships");
  const ends = new Set([undefined, ...ships.map(({ id }) => id)]);
  const messages = problem.messages?.filter(({ from, to }) => ends.has(from) && ends.has(to));
  return withValues(problem, { ships, stations: chosen(problem.stations, edits.stations, "stations"), messages });
}

/** What an edit replaces is not cut by its window, and needs no warning. */
function withoutReplaced(problem: Problem, { messages, energyBudgetJ }: ProblemEdits): Problem {
  return withValues(problem, {
    messages: messages && null,
    energyBudgetJ: energyBudgetJ === undefined ? undefined : null,
  });
}

/** A link's rate after the edits of `relays` and `powerLevels`, which is 0 if they drop it. */
function keptRates(problem: Problem, { relays = true, powerLevels = true }: ProblemEdits): (link: number) => number {
  if (typeof powerLevels !== "boolean") throw new InputError("must be true or false", "powerLevels");
  const relayIds = new Set(
    chosen(problem.ships, typeof relays === "boolean" ? () => relays : relays, "relays").map(({ id }) => id),
  );
  const mayRelay = allNodes(problem).map(({ id }, node) => isStation(problem, node) || relayIds.has(id));
  const { from, to, rateBps } = problem.links;
  const isKept = (link: number): boolean =>
    (mayRelay[from[link]] || isStation(problem, to[link])) && (powerLevels || isFullPower(problem.links, link));
  return (link) => (isKept(link) ? rateBps[link] : 0);
}

function strayKeyNotes(edited: Problem, { messages, battery }: ProblemEdits): Note[] {
  const stray = new StrayKeys();
  if (messages) stray.checkMessages(edited);
  if (battery) stray.checkBatteries(edited);
  return stray.notes();
}

function windowOf(problem: Problem, window: ProblemEdits["window"] = {}): { firstSlot: number; slots: number } {
  checkKeys(window, ["firstSlot", "slots"], "key", "window");
  const { firstSlot = 0, slots = problem.slots - firstSlot } = window;
  const fits = firstSlot >= 0 && slots >= 1 && firstSlot + slots <= problem.slots;
  if (fits && Number.isInteger(firstSlot) && Number.isInteger(slots)) return { firstSlot, slots };
  throw new InputError(`${slots} slots from slot ${firstSlot} do not lie in slots 0 to ${problem.slots - 1}`, "window");
}

function chosen<Node extends Station | Ship>(
  nodes: readonly Node[],
  choice: Choice<Node> | undefined,
  key: string,
): readonly Node[] {
  if (choice === undefined) return nodes;
  if (typeof choice === "function") return nodes.filter((node) => choice(node));
  if (!Array.isArray(choice)) throw new InputError("must be a list of ids, or a function that tests a node", key);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return choice.map((id, index) => {
    const node = byId.get(id);
    if (node) return node;
    throw new InputError(`${JSON.stringify(id)} is not one of the ids ${someOf([...byId.keys()])}`, `${key}[${index}]`);
  });
}

/** Sets these keys of the nodes. Ids are those of `source`, so an edit may name a node that it also drops. */
function withNodeValues(problem: Problem, source: Problem, edits: ProblemEdits, keys: readonly NodeKey[]): Problem {
  const getters = keys.map((key) => [key, valueGetter(source, edits[key], key)] as const);
  const edited = <Node extends Station | Ship>(node: Node, isShip: boolean): Node =>
    withValues(node, Object.fromEntries(getters.map(([key, valueOf]) => [key, valueOf(node, isShip)])));
  return {
    ...problem,
    stations: problem.stations.map((station) => edited(station, false)),
    ships: problem.ships.map((ship) => edited(ship, true)),
  };
}

/** A function that gives a node's new value, or undefined if it keeps its own. */
function valueGetter(
  problem: Problem,
  given: ProblemEdits[NodeKey],
  key: NodeKey,
): (node: Station | Ship, isShip: boolean) => unknown {
  const isData = (DATA_KEYS as readonly string[]).includes(key);
  // A function that forgets to return must not leave a demand as it was, unnoticed.
  if (typeof given === "function")
    return (node, isShip) => (isShip ? (given(node as Ship) ?? (isData ? NaN : null)) : undefined);
  const isOneBattery = key === "battery" && ["initialJ", "capacityJ", "harvestW"].some((name) => name in Object(given));
  if (typeof given !== "object" || (given === null && !isData) || isOneBattery) {
    // Aircraft and buoys are there to relay, so one amount of data for all passes them by.
    return (node, isShip) => (isShip && !(isData && node.kind) ? given : undefined);
  }
  const takesStations = key === "battery" || key === "energyWeight";
  const ids = (takesStations ? allNodes(problem) : problem.ships).map(({ id }) => id);
  checkKeys(given!, ids, takesStations ? "station or ship" : "ship", key);
  const byId = new Map<string, unknown>(Object.entries(given!));
  return ({ id }) => (isData && byId.has(id) ? (byId.get(id) ?? NaN) : byId.get(id));
}

/** A copy in which `undefined` leaves a key as it is, and `null` removes it. */
function withValues<Entry extends object>(entry: Entry, values: Readonly<Record<string, unknown>>): Entry {
  const copy = { ...entry } as Record<string, unknown>;
  for (const [key, value] of Object.entries(values)) {
    if (value === null) delete copy[key];
    else if (value !== undefined) copy[key] = value;
  }
  return copy as Entry;
}

function spectrumOf(
  problem: Problem,
  counts: ProblemEdits["subcarriers"],
): Partial<Pick<Problem, "subcarriers" | "bands">> {
  if (counts === undefined) return {};
  if (typeof counts === "object") checkKeys(counts, problem.bands?.map(({ id }) => id) ?? [], "band", "subcarriers");
  if (!problem.bands) return typeof counts === "object" ? {} : { subcarriers: counts };
  const bands = problem.bands.map((band) => {
    if (typeof counts !== "object") return { ...band, subcarriers: counts };
    return Object.hasOwn(counts, band.id) ? { ...band, subcarriers: counts[band.id] } : band;
  });
  return { bands, subcarriers: subcarriersIn(bands) };
}

/** Earlier notes describe the problem as it was loaded, so the reader must learn that it has changed. */
function describe(edits: ProblemEdits): string {
  const keys = Object.entries(edits).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  return `Edited after loading: ${keys.join(", ") || "nothing"}.`;
}
