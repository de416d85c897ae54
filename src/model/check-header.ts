import { InputError } from "./errors";
import { checkProblemSize } from "./limits";
import {
  OBJECTIVES,
  SHIP_KINDS,
  STATION_KINDS,
  subcarriersIn,
  type EnergyAccount,
  type ProblemHeader,
} from "./problem";
import { allNodes, isStation, shipIndex } from "./roles";
import { messagesOf } from "./traffic";

/** Rejects a problem whose sizes, ids, powers, data or limits make no sense. `file` names where it came from. */
export function checkHeader(header: ProblemHeader, file?: string): void {
  const check = new Checks(header.slots, file);
  const { slots, subcarriers, bands, stations, ships, objective = "energy", energyBudgetJ = 0 } = header;
  check.count("slots", slots);
  if (bands) {
    check.that("bands", "empty", bands.length > 0, "a list of one band or more");
    const bandIds = new Set<string>();
    bands.forEach((band, index) => {
      check.uniqueId(`bands[${index}].id`, band.id, bandIds);
      check.count(`bands[${index}].subcarriers`, band.subcarriers);
    });
    const sum = subcarriersIn(bands);
    check.that("subcarriers", subcarriers, subcarriers === sum, `${sum}, the sum of the bands' subcarriers`);
  }
  check.count("subcarriers", subcarriers);
  check.positive("slotSeconds", header.slotSeconds);
  check.that("stations", "empty", stations.length > 0, "a list of one station or more");
  check.that("ships", "empty", ships.length > 0, "a list of one ship or more");
  checkProblemSize({ slots, bands: bands?.length, stations: stations.length, ships: ships.length }, file);

  const ids = new Set<string>();
  allNodes(header).forEach((entry, node) => {
    const { id, powerW, kind } = entry;
    const key = isStation(header, node) ? `stations[${node}]` : `ships[${shipIndex(header, node)}]`;
    check.uniqueId(`${key}.id`, id, ids);
    check.amount(`${key}.powerW`, powerW);
    const kinds: readonly string[] = isStation(header, node) ? STATION_KINDS : SHIP_KINDS;
    check.that(`${key}.kind`, kind, kind === undefined || kinds.includes(kind), `${kinds.join(" or ")}, or left out`);
    checkEnergyAccount(entry, key, check);
  });
  ships.forEach(
    ({ demandBits, initialBits = 0, deadlineSlot = 0, uploadBits = 0, uploadSlot = 0, storageBits = 0 }, j) => {
      check.amount(`ships[${j}].demandBits`, demandBits);
      check.amount(`ships[${j}].initialBits`, initialBits);
      check.amount(`ships[${j}].uploadBits`, uploadBits);
      check.amount(`ships[${j}].storageBits`, storageBits);
      check.slot(`ships[${j}].deadlineSlot`, deadlineSlot);
      check.slot(`ships[${j}].uploadSlot`, uploadSlot);
    },
  );
  check.that("objective", objective, OBJECTIVES.includes(objective), `one of ${OBJECTIVES.join(", ")}`);
  check.amount("energyBudgetJ", energyBudgetJ);
  if (header.messages !== undefined) checkMessages(header, check);
  if (header.constraints !== undefined) checkConstraints(header.constraints, check);
}

function checkEnergyAccount(account: EnergyAccount, key: string, check: Checks): void {
  const { receivePowerW = 0, energyWeight = 1, battery } = account;
  check.amount(`${key}.receivePowerW`, receivePowerW);
  check.amount(`${key}.energyWeight`, energyWeight);
  if (battery === undefined) return;
  check.object(`${key}.battery`, battery, "{ initialJ, capacityJ, harvestW }");
  const { initialJ, capacityJ = initialJ, harvestW = 0 } = battery;
  check.amount(`${key}.battery.initialJ`, initialJ);
  check.amount(`${key}.battery.capacityJ`, capacityJ);
  check.that(`${key}.battery.initialJ`, initialJ, initialJ <= capacityJ, `at most the capacity of ${capacityJ} J`);
  const harvestKey = `${key}.battery.harvestW`;
  if (ArrayBuffer.isView(harvestW)) check.fail(harvestKey, "must be a plain list. Make one with Array.from");
  if (!Array.isArray(harvestW)) return check.amount(harvestKey, harvestW as number);
  const expected = `one number, or a list with one for each of the ${check.slots} slots`;
  if (harvestW.length !== check.slots) check.fail(harvestKey, `must be ${expected}, but lists ${harvestW.length}`);
  const bad = harvestW.findIndex((powerW) => !(Number.isFinite(powerW) && powerW >= 0));
  if (bad >= 0) check.amount(`${harvestKey}[${bad}]`, harvestW[bad]);
}

function checkMessages(header: ProblemHeader, check: Checks): void {
  const messages = header.messages!;
  check.list("messages", messages);
  const shipIds = new Set(header.ships.map(({ id }) => id));
  const ids = new Set(messagesOf({ ...header, messages: [] }).map(({ id }) => id));
  for (const [index, message] of messages.entries()) {
    const key = `messages[${index}]`;
    check.object(key, message, "{ id, from, to, bits }");
    const { id, from, to, bits, releaseSlot = 0, deadlineSlot = header.slots - 1, weight = 1 } = message;
    check.uniqueId(`${key}.id`, id, ids);
    for (const [end, ship] of Object.entries({ from, to })) {
      if (ship === undefined || shipIds.has(ship)) continue;
      const reason = header.stations.some((station) => station.id === ship)
        ? `is a station. All stations are one place, the shore, so leave "${end}" out.`
        : "is no ship of this problem. To drop a ship together with its messages, use editProblem.";
      check.fail(`${key}.${end}`, `${JSON.stringify(ship)} ${reason}`);
    }
    if (from === undefined && to === undefined)
      check.fail(key, 'needs "from" or "to", or both. The one that is left out is the shore.');
    check.that(`${key}.to`, to, from !== to, 'another ship than "from"');
    check.positive(`${key}.bits`, bits);
    check.slot(`${key}.releaseSlot`, releaseSlot);
    check.slot(`${key}.deadlineSlot`, deadlineSlot);
    if (deadlineSlot < releaseSlot)
      check.fail(
        `${key}.deadlineSlot`,
        `the deadline, slot ${deadlineSlot}, is before the release, slot ${releaseSlot}`,
      );
    check.amount(`${key}.weight`, weight);
  }
}

/** Their coefficients belong to the links, and are checked with those. */
function checkConstraints(constraints: NonNullable<ProblemHeader["constraints"]>, check: Checks): void {
  check.list("constraints", constraints);
  const names = new Set<string>();
  for (const [index, constraint] of constraints.entries()) {
    const key = `constraints[${index}]`;
    check.object(key, constraint, "{ name, coefficient, atMost, atLeast }");
    const { name, atMost, atLeast } = constraint;
    check.uniqueId(`${key}.name`, name, names);
    if (atMost === undefined && atLeast === undefined) check.fail(key, `"${name}" needs atMost or atLeast, or both`);
    for (const [side, limit] of Object.entries({ atMost, atLeast }))
      check.that(`${key}.${side}`, limit, limit === undefined || Number.isFinite(limit), "a finite number");
    check.that(`${key}.atLeast`, atLeast, !(atLeast! > atMost!), `no more than atMost, which is ${atMost}`);
  }
}

/** Each check takes the key of a value, and throws an error that names it. */
class Checks {
  constructor(
    readonly slots: number,
    private readonly file?: string,
  ) {}

  fail(key: string, reason: string): never {
    throw new InputError(reason, this.placeOf(key));
  }

  that(key: string, value: unknown, holds: boolean, expected: string): void {
    if (holds) return;
    this.fail(key, `must be ${expected}, but is ${typeof value === "string" ? JSON.stringify(value) : String(value)}`);
  }

  count(key: string, value: number): void {
    this.that(key, value, Number.isInteger(value) && value >= 1, "a whole number of 1 or more");
  }

  positive(key: string, value: number): void {
    this.that(key, value, Number.isFinite(value) && value > 0, "a finite number above 0");
  }

  amount(key: string, value: number): void {
    this.that(key, value, Number.isFinite(value) && value >= 0, "a finite number of 0 or more");
  }

  slot(key: string, value: number): void {
    const holds = Number.isInteger(value) && value >= 0 && value < this.slots;
    this.that(key, value, holds, `a slot from 0 to ${this.slots - 1}`);
  }

  uniqueId(key: string, id: string, ids: Set<string>): void {
    this.that(key, id, typeof id === "string" && id !== "", "text that is not empty");
    this.that(key, id, !ids.has(id), "different from every other id");
    ids.add(id);
  }

  object(key: string, value: unknown, shape: string): void {
    this.that(key, value, typeof value === "object" && value !== null, `an object such as ${shape}`);
  }

  list(key: "messages" | "constraints", value: readonly unknown[]): void {
    this.that(key, value, Array.isArray(value), "a list");
    checkProblemSize({ [key]: value.length }, this.placeOf(key));
  }

  private placeOf(key: string): string {
    return this.file ? `${this.file}, ${key}` : key;
  }
}
