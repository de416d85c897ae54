// A problem as a window of its slots sees it. The window's slots are numbered from 0 again.
import { note, type Note } from "./notes";
import type { EnergyAccount, Message, ProblemHeader, Ship } from "./problem";
import { allNodes } from "./roles";

const MOST_NAMED = 8;

/** A message whose life misses the window is dropped. The columns by link are left for `deriveProblem` to cut. */
export function headerInWindow<Header extends ProblemHeader>(header: Header, firstSlot: number, slots: number): Header {
  const { stations, ships, messages } = header;
  const within = (slot: number): number => slotInWindow(slot, firstSlot, slots);
  const moved = (message: Message): Message => ({
    ...message,
    ...(message.releaseSlot !== undefined && { releaseSlot: within(message.releaseSlot) }),
    ...(message.deadlineSlot !== undefined && { deadlineSlot: within(message.deadlineSlot) }),
  });
  return {
    ...header,
    slots,
    stations: stations.map((station) => withHarvestIn(station, firstSlot, slots)),
    ships: ships.map((ship) => shipInWindow(ship, firstSlot, slots)),
    ...(messages && { messages: messages.filter((message) => livesIn(message, firstSlot, slots)).map(moved) }),
  };
}

/** Deadlines move into the window, and an upload that is ready after it is dropped. */
export function shipInWindow<AShip extends Omit<Ship, "powerW">>(ship: AShip, firstSlot: number, slots: number): AShip {
  const within = (slot: number): number => slotInWindow(slot, firstSlot, slots);
  const { deadlineSlot, uploadSlot } = ship;
  return {
    ...withHarvestIn(ship, firstSlot, slots),
    ...(deadlineSlot !== undefined && { deadlineSlot: within(deadlineSlot) }),
    ...(uploadSlot !== undefined && { uploadSlot: within(uploadSlot) }),
    ...(uploadSlot !== undefined && uploadSlot >= firstSlot + slots && { uploadBits: 0 }),
  };
}

/** What a window changes besides the links. */
export function windowWarnings(header: ProblemHeader, firstSlot: number, slots: number): Note[] {
  if (slots === header.slots) return [];
  const { ships, messages = [], constraints = [], energyBudgetJ } = header;
  const warning = (text: string, affected: readonly { id: string }[]): Note[] => {
    const more = affected.length > MOST_NAMED ? ` and ${affected.length - MOST_NAMED} more` : "";
    const ids = affected.slice(0, MOST_NAMED).map(({ id }) => id);
    return affected.length === 0 ? [] : [note("window-cut", `${text}: ${ids.join(", ")}${more}.`)];
  };
  const late = ships.filter(({ uploadBits = 0, uploadSlot = 0 }) => uploadBits > 0 && uploadSlot >= firstSlot + slots);
  const overdue = ships.filter(
    ({ demandBits, deadlineSlot = firstSlot }) => demandBits > 0 && deadlineSlot < firstSlot,
  );
  const isKept = (message: Message): boolean => livesIn(message, firstSlot, slots);
  const isShortened = ({ releaseSlot = firstSlot, deadlineSlot = firstSlot }: Message): boolean =>
    releaseSlot < firstSlot || deadlineSlot >= firstSlot + slots;
  const limits = [...(energyBudgetJ === undefined ? [] : ["energyBudgetJ"]), ...constraints.map(({ name }) => name)];
  return [
    ...warning("uploads that are ready only after the window are left out", late),
    ...warning("deadlines before the window now fall in its first slot", overdue),
    ...warning(
      "messages whose life lies outside the window are left out",
      messages.filter((one) => !isKept(one)),
    ),
    ...warning(
      "messages that lose part of their life keep all their bits",
      messages.filter(isKept).filter(isShortened),
    ),
    ...warning(
      "limits that were set for all slots now hold for the window alone",
      limits.map((id) => ({ id })),
    ),
    ...warning(
      "batteries start the window at their initial level",
      allNodes(header).filter(({ battery }) => battery && firstSlot > 0),
    ),
  ];
}

function slotInWindow(slot: number, firstSlot: number, slots: number): number {
  return Math.min(Math.max(slot - firstSlot, 0), slots - 1);
}

function livesIn({ releaseSlot = 0, deadlineSlot = Infinity }: Message, firstSlot: number, slots: number): boolean {
  return releaseSlot < firstSlot + slots && deadlineSlot >= firstSlot;
}

function withHarvestIn<Node extends EnergyAccount>(node: Node, firstSlot: number, slots: number): Node {
  const harvestW = node.battery?.harvestW;
  if (!Array.isArray(harvestW)) return node;
  return { ...node, battery: { ...node.battery, harvestW: harvestW.slice(firstSlot, firstSlot + slots) } };
}
