import type { DecimalMark } from "../text/numbers";
import { didYouMean } from "../text/suggest";
import { readTable, type Row, type Table } from "../files/table";
import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { bandsOf, nodeIds, type Problem } from "../model/problem";
import { DIRECTIONS, type Direction, type ScheduleInput } from "../model/schedule";
import { messagesOf, namesMessages } from "../model/traffic";
import { SOLVER_NOISE } from "../model/verify";
import { listArrays } from "./arrays/find-array";
import { bandReader, LINK_COLUMNS, powerReader } from "./links/link-columns";
import { nodeReader, plainId, readSlot } from "./links/node-column";
import { fileIn } from "./paths";
import { problemVersion } from "./versions";

const COLUMNS = {
  ...LINK_COLUMNS,
  eta: { names: ["eta", "η"] },
  direction: { names: ["direction"], optional: true },
  message: { names: ["message", "message_id"], optional: true },
};
const ADVICE = "A schedule needs slot, from, to and eta, and may have power_w, band, direction and message.";

/**
 * Reads a schedule that Sealane or another tool has saved. It does not check that the schedule is feasible, so pass it
 * to `verify`.
 *
 * @param path - A table with at least the columns `slot`, `from`, `to` and `eta`, or a folder that holds schedule.csv.
 * @param source - The problem that the schedule is for.
 * @param options - The decimal mark and the encoding. By default both are found from the file.
 * @returns The schedule's rows, without those whose η is 0.
 * @example
 * ```ts
 * const problem = await loadProblem("data/datasets/rates");
 * await saveResult(await solve(problem), "out/rates");
 * const schedule = await loadSchedule("out/rates/schedule.csv", problem);
 * console.log(verify(problem, schedule).feasible);
 * ```
 */
export async function loadSchedule(
  path: string,
  source: Problem,
  options: {
    /** The decimal mark, where `1,234` could mean either. */
    readonly decimal?: DecimalMark;
    /** The encoding of a file that does not mark its own, such as `windows-1251`. */
    readonly encoding?: string;
  } = {},
): Promise<ScheduleInput> {
  const problem = checkedProblem(source);
  const file = await fileIn(path, "schedule.csv");
  if (await listArrays(file)) throw new InputError("A schedule is read from a table, such as schedule.csv.", file);
  const ids = nodeIds(problem);
  const readNode = nodeReader(problem);
  const schedule: ScheduleInput[number][] = [];
  const { decimal, encoding } = options;
  await readTable(file, { columns: COLUMNS, advice: ADVICE, decimal, encoding }, (table) => {
    const { columns } = table;
    const readPowerW = powerReader(table);
    const readBand = bandReader(problem, table);
    const hasBands = problemVersion(problem) >= 2;
    const readMessage = messageReader(problem, table);
    return (row) => {
      const slot = readSlot(row, columns.slot, problem.slots);
      const [from, to] = [columns.from, columns.to].map((column) => ids[readNode(row, column)]);
      const eta = row.finite(columns.eta);
      if (eta < -SOLVER_NOISE) throw new InputError(`eta must be 0 or more, but it is ${eta}.`, row.place);
      const powerW = readPowerW(row);
      if (eta <= 0) return;
      const band = hasBands ? bandsOf(problem)[readBand(row)].id : "";
      const direction = hasBands ? readDirection(row, columns.direction) : undefined;
      const message = readMessage(row);
      schedule.push({
        slot,
        from,
        to,
        eta,
        ...(powerW !== undefined && { powerW }),
        ...(band && { band }),
        ...(direction && { direction }),
        ...(message !== undefined && { message }),
      });
    };
  });
  return schedule;
}

/** A function that reads the id of a row's message, if it has one. Only a problem with messages of its own needs them. */
function messageReader(
  problem: Problem,
  { columns, name }: Pick<Table<"message">, "columns" | "name">,
): (row: Row) => string | undefined {
  if (columns.message < 0 && problem.messages?.length)
    throw new InputError('This problem has messages, so its schedule needs the column "message".', name);
  const ids = messagesOf(problem).map(({ id }) => id);
  const bySpelling = new Map([
    ...ids.map((id) => [id.trim().normalize(), id] as const),
    ...ids.map((id) => [id, id] as const),
  ]);
  const mustKnow = namesMessages(problem);
  return (row) => {
    if (row.isEmpty(columns.message)) return undefined;
    const cell = row.text(columns.message);
    const id = bySpelling.get(cell) ?? bySpelling.get(plainId(cell.trim().normalize()));
    if (id !== undefined || !mustKnow) return id;
    throw new InputError(`"${cell.slice(0, 60)}" is no message of the problem.${didYouMean(cell, ids)}`, row.place);
  };
}

function readDirection(row: Row, column: number): Direction | undefined {
  if (row.isEmpty(column)) return undefined;
  const direction = DIRECTIONS.find((known) => known === row.text(column).trim().toLowerCase());
  if (direction) return direction;
  throw new InputError(`The direction must be down or up, but it is "${row.text(column)}".`, row.place);
}
