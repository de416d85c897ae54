import { checkedProblem } from "./checked-problem";
import { deriveProblem } from "./derive";
import { InputError } from "./errors";
import { isFullPower } from "./links";
import { note, withNotes, type Note } from "./notes";
import { subcarriersIn, type Problem, type Ship, type Station } from "./problem";
import { allNodes, isStation } from "./roles";

/** Some nodes: their ids, in the order wanted, or a test. */
type Choice<Node> = readonly string[] | ((node: Node) => boolean);

/** Bits for every ship, for some ships by id, or as a function of the ship. */
type Amounts = number | Readonly<Record<string, number>> | ((ship: Ship) => number);

export interface ProblemEdits {
  /** The ships to keep. The others neither receive nor relay. */
  readonly ships?: Choice<Ship>;
  readonly stations?: Choice<Station>;
  readonly demandBits?: Amounts;
  readonly uploadBits?: Amounts;
  /** N, which with bands is each band's, or the counts of some bands by id. */
  readonly subcarriers?: number | Readonly<Record<string, number>>;
  /** The ships that may still send to other ships. `false` drops all relaying. */
  readonly relays?: boolean | Choice<Ship>;
  /** `false` keeps each link at full power alone, which is the problem that the paper's methods solve. */
  readonly powerLevels?: boolean;
  /** The slots to keep, numbered from 0 again. By default the window runs from the first slot to the last. */
  readonly window?: { readonly firstSlot?: number; readonly slots?: number };
}

const EDITS = ["ships", "stations", "demandBits", "uploadBits", "subcarriers", "relays", "powerLevels", "window"];

/** A new problem with these changes. Powers and radios change the rates, so they are edited in the scenario. */
export function editProblem(source: Problem, edits: ProblemEdits): Problem {
  const problem = checkedProblem(source);
  checkKeys(edits, EDITS, "edit", "editProblem");
  const { firstSlot, slots } = windowOf(problem, edits.window);
  const ships = chosen(problem.ships, edits.ships, "ships");
  const demandBits = amountsOf(problem, edits.demandBits, "demandBits");
  const uploadBits = amountsOf(problem, edits.uploadBits, "uploadBits");
  const edited = ships.map((ship) => ({ ...ship, ...demandBits(ship), ...uploadBits(ship) }));
  const notes = [note("edit", describe(edits)), ...windowWarnings(edited, firstSlot, slots)];
  const header = {
    ...withNotes(problem, notes),
    ...spectrumOf(problem, edits.subcarriers),
    slots,
    stations: chosen(problem.stations, edits.stations, "stations"),
    ships: edited.map((ship) => shipInWindow(ship, firstSlot, slots)),
  };

  const { relays = true, powerLevels = true } = edits;
  if (typeof powerLevels !== "boolean") throw new InputError("must be true or false", "powerLevels");
  const relayIds = new Set(
    chosen(problem.ships, typeof relays === "boolean" ? () => relays : relays, "relays").map(({ id }) => id),
  );
  const mayRelay = allNodes(problem).map(({ id }, node) => isStation(problem, node) || relayIds.has(id));
  const { from, to, rateBps } = problem.links;
  const isKept = (link: number): boolean =>
    (mayRelay[from[link]] || isStation(problem, to[link])) && (powerLevels || isFullPower(problem.links, link));
  const rateOf = (link: number): number => (isKept(link) ? rateBps[link] : 0);
  return deriveProblem(problem, header, { firstSlot, rateOf });
}

/** A ship as a window of slots sees it. Deadlines move into the window, and an upload that is ready after it is dropped. */
export function shipInWindow<AShip extends Omit<Ship, "powerW">>(ship: AShip, firstSlot: number, slots: number): AShip {
  const within = (slot: number): number => Math.min(Math.max(slot - firstSlot, 0), slots - 1);
  const { deadlineSlot, uploadSlot } = ship;
  return {
    ...ship,
    ...(deadlineSlot !== undefined && { deadlineSlot: within(deadlineSlot) }),
    ...(uploadSlot !== undefined && { uploadSlot: within(uploadSlot) }),
    ...(uploadSlot !== undefined && uploadSlot >= firstSlot + slots && { uploadBits: 0 }),
  };
}

function windowWarnings(ships: readonly Ship[], firstSlot: number, slots: number): Note[] {
  const warning = (text: string, affected: Ship[]): Note[] =>
    affected.length === 0 ? [] : [note("window-cut", `${text}: ${affected.map(({ id }) => id).join(", ")}.`)];
  const late = ships.filter(({ uploadBits = 0, uploadSlot = 0 }) => uploadBits > 0 && uploadSlot >= firstSlot + slots);
  const overdue = ships.filter(
    ({ demandBits, deadlineSlot = firstSlot }) => demandBits > 0 && deadlineSlot < firstSlot,
  );
  return [
    ...warning("uploads that are ready only after the window are left out", late),
    ...warning("deadlines before the window now fall in its first slot", overdue),
  ];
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

function amountsOf(
  problem: Problem,
  amounts: Amounts | undefined,
  key: "demandBits" | "uploadBits",
): (ship: Ship) => Partial<Ship> {
  if (amounts === undefined) return () => ({});
  if (typeof amounts === "function") return (ship) => ({ [key]: amounts(ship) ?? NaN });
  // Aircraft and buoys are there to relay, so one amount for all passes them by.
  if (typeof amounts !== "object") return (ship) => (ship.kind ? {} : { [key]: amounts });
  checkKeys(
    amounts,
    problem.ships.map(({ id }) => id),
    "ship",
    key,
  );
  return ({ id }) => (Object.hasOwn(amounts, id) ? { [key]: amounts[id] } : {});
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

function checkKeys(value: object, known: readonly string[], noun: string, place: string): void {
  if (typeof value !== "object" || value === null) throw new InputError(`expected an object, but got ${value}`, place);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const choices = known.length > 0 ? ` Choose from ${someOf(known)}.` : "";
  throw new InputError(`there is no ${noun} "${unknown}".${choices}`, place);
}

function someOf(names: readonly string[]): string {
  return names.slice(0, 8).join(", ") + (names.length > 8 ? ", …" : "");
}

/** Earlier notes describe the problem as it was loaded, so the reader must learn that it has changed. */
function describe(edits: ProblemEdits): string {
  const keys = Object.entries(edits).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  return `Edited after loading: ${keys.join(", ") || "nothing"}.`;
}
