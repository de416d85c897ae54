import { InputError } from "./errors";
import { checkProblemSize } from "./limits";
import type { ProblemHeader } from "./problem";

/** Rejects a problem whose sizes, ids, powers or demands make no sense. `file` names where it came from. */
export function checkHeader(header: ProblemHeader, file?: string): void {
  const demand = (key: string, value: unknown, holds: boolean, expected: string): void => {
    if (holds) return;
    const found = typeof value === "string" ? JSON.stringify(value) : String(value);
    throw new InputError(`must be ${expected}, but is ${found}`, file ? `${file}, ${key}` : key);
  };
  const count = (key: string, value: number): void =>
    demand(key, value, Number.isInteger(value) && value >= 1, "a whole number of 1 or more");
  const positive = (key: string, value: number): void =>
    demand(key, value, Number.isFinite(value) && value > 0, "a finite number above 0");
  const amount = (key: string, value: number): void =>
    demand(key, value, Number.isFinite(value) && value >= 0, "a finite number of 0 or more");

  const { slots, stations, ships } = header;
  count("slots", slots);
  count("subcarriers", header.subcarriers);
  positive("slotSeconds", header.slotSeconds);
  demand("stations", "empty", stations.length > 0, "a list of one station or more");
  demand("ships", "empty", ships.length > 0, "a list of one ship or more");
  checkProblemSize({ slots, stations: stations.length, ships: ships.length }, file);

  const ids = new Set<string>();
  [...stations, ...ships].forEach(({ id, powerW }, node) => {
    const key = node < stations.length ? `stations[${node}]` : `ships[${node - stations.length}]`;
    demand(`${key}.id`, id, typeof id === "string" && id !== "", "text that is not empty");
    demand(`${key}.id`, id, !ids.has(id), "different from every other id");
    ids.add(id);
    amount(`${key}.powerW`, powerW);
  });
  ships.forEach(({ demandBits, initialBits = 0, deadlineSlot = 0 }, ship) => {
    amount(`ships[${ship}].demandBits`, demandBits);
    amount(`ships[${ship}].initialBits`, initialBits);
    const inRange = Number.isInteger(deadlineSlot) && deadlineSlot >= 0 && deadlineSlot < slots;
    demand(`ships[${ship}].deadlineSlot`, deadlineSlot, inRange, `a slot from 0 to ${slots - 1}`);
  });
}
