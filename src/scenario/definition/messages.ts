// Messages and streams as users write them, and the table that may stand for a list of messages.
import { readDocument, type Document } from "../../files/document";
import { about } from "../../files/schema-notes";
import { plainName, readTable } from "../../files/table";
import { InputError } from "../../model/errors";
import { checkProblemSize, PROBLEM_LIMITS } from "../../model/limits";
import { NO_VALUE } from "./no-value";
import * as value from "./values";
import { settings } from "./values";

const size = value.quantity("amount of data", 1, 1e21, "1 bit or more, and finite");

export const message = settings({
  id: about(value.id, "The name by which schedules know the message.", "`message1`, `message2` and so on"),
  from: about(value.id, "The id of the ship that sends it.", "The shore"),
  to: about(value.id, "The id of the ship that it is for.", "The shore"),
  release: about(value.moment, "The moment from which it can be sent.", "The start"),
  deadline: about(value.moment, "The moment by which it must arrive.", "The end"),
  weight: about(value.weight, "What one of its bits counts in the objective `throughput`.", "`1`"),
}).extend({ size: about(size, "The amount of data, such as `2 MB`.") });

export const stream = settings({
  id: about(value.id, "The name of the stream.", "`stream1`, `stream2` and so on"),
  life: about(value.duration, "How long after its release each message is due.", "No limit"),
  weight: about(value.weight, "What one bit of the stream counts in the objective `throughput`.", "`1`"),
  ships: about(value.ids, "The ships that have this stream: an id, or a list of ids.", "Every vessel"),
  arrivals: about(
    value.choice(["periodic", "poisson"]),
    "Whether the messages come at even intervals, or at random with that mean interval.",
    "`periodic`",
  ),
}).extend({
  direction: about(
    value.choice(["down", "up"]),
    "Whether the data goes down from the shore to each ship, or up from each ship to the shore.",
  ),
  size: about(size, "The amount of data in each message."),
  every: about(value.duration, "The time between two messages of one ship."),
});

const COLUMNS = {
  size: { names: ["size", "bits", "size_bits"] },
  id: { names: ["id"], optional: true },
  from: { names: ["from"], optional: true },
  to: { names: ["to"], optional: true },
  release: { names: ["release"], optional: true },
  deadline: { names: ["deadline"], optional: true },
  weight: { names: ["weight"], optional: true },
};
const ID_COLUMNS = ["id", "from", "to"];
const IGNORED_COLUMNS = /^(unnamed\d*|notes?|comments?|remarks?|description|)$/;

/** The unchecked list of messages in a CSV file or a workbook, or in a YAML or JSON file. */
export async function readMessages(path: string): Promise<Document> {
  if (/\.(json|ya?ml)$/i.test(path)) return readDocument(path);
  const rows: object[] = [];
  const places: string[] = [];
  let count = 0;
  await readTable(path, { columns: COLUMNS }, ({ columns, header }) => {
    const used = Object.entries(columns).filter(([, column]) => column >= 0);
    // A deadline under another name, or with its unit in the header, would be lost without a word.
    const stray = header.find(
      (name, k) => !used.some(([, column]) => column === k) && !IGNORED_COLUMNS.test(plainName(name)),
    );
    if (stray !== undefined) {
      const known = `The columns are ${Object.keys(COLUMNS).join(", ")} and comment, and units go in the cells`;
      throw new InputError(`"${stray.slice(0, 40)}" is no column of a table of messages. ${known}.`, path);
    }
    return (row) => {
      if (++count > PROBLEM_LIMITS.messages) return;
      const cell = (key: string, column: number): string | number =>
        ID_COLUMNS.includes(key) || Number.isNaN(row.number(column)) ? row.text(column) : row.finite(column);
      // A ship may be called NA, so an end is left for those who know the ships.
      const filled = used.filter(
        ([key, column]) => !row.isEmpty(column) && (key === "from" || key === "to" || !NO_VALUE.test(row.text(column))),
      );
      rows.push(Object.fromEntries(filled.map(([key, column]) => [key, cell(key, column)])));
      places.push(row.place);
    };
  });
  if (count === 0) throw new InputError("This table has a header, but no message.", path);
  checkProblemSize({ messages: count }, path);
  return { value: rows, placeOf: ([row, key]) => [places[Number(row)] ?? path, key ?? []].flat().join(", ") };
}
