import { parseNumber } from "../../text/numbers";
import type { Row } from "../../files/table";
import { InputError } from "../../model/errors";
import { nodeNumbers, type ProblemHeader } from "../../model/problem";
import { didYouMean } from "../../text/suggest";

/** NumPy and MATLAB write a whole matrix as floats, so ship 3 comes as `3.0` or `3.000e+00`. */
export function plainId(cell: string): string {
  if (!/^\d+[.,]\d+(e[+-]?\d+)?$/i.test(cell)) return cell;
  const value = parseNumber(cell);
  return Number.isSafeInteger(value) ? String(value) : cell;
}

/** A function that reads a cell as the number of a station or ship. */
export function nodeReader(header: Pick<ProblemHeader, "stations" | "ships">): (row: Row, column: number) => number {
  const numbers = nodeNumbers(header);
  const byPlainSpelling = new Map([...numbers].map(([id, node]) => [id.trim().normalize(), node]));
  const otherSpelling = (row: Row, id: string): number => {
    const node = byPlainSpelling.get(plainId(id.trim().normalize()));
    if (node === undefined) throw unknownNode(id, [...numbers.keys()], row.place);
    numbers.set(id, node);
    return node;
  };
  return (row, column) => {
    const id = row.text(column);
    return numbers.get(id) ?? otherSpelling(row, id);
  };
}

export function unknownNode(id: string, ids: readonly string[], place: string, kind = "station or ship"): InputError {
  if (id === "") return new InputError("This row lacks the id of a station or ship.", place);
  const withZeros = ids.find((known) => known.replace(/^0+/, "") === id);
  const hint = withZeros
    ? ` A spreadsheet may have dropped the zeros of "${withZeros}".`
    : didYouMean(id, ids) || ` Its ids are ${ids.slice(0, 5).join(", ")}${ids.length > 5 ? " and more" : ""}.`;
  const encoding = /[^ -~]/.test(id) ? " If its letters look wrong, set encoding (--encoding)." : "";
  return new InputError(`"${id.slice(0, 60)}" is no ${kind} of the problem.${hint}${encoding}`, place);
}

/** Reads a cell as a slot of the problem, counted from 0. */
export function readSlot(row: Row, column: number, slots: number, firstSlot = 0): number {
  const written = row.finite(column);
  const slot = written - firstSlot;
  if (Number.isInteger(slot) && slot >= 0 && slot < slots) return slot;
  const advice = written === slots && firstSlot === 0 ? " Slots count from 0." : "";
  const range = `${firstSlot} to ${firstSlot + slots - 1}`;
  throw new InputError(`Slot ${written} is out of range: the problem has slots ${range}.${advice}`, row.place);
}
