// The user's constraints and link cost, stored as further columns of links.csv.
import { readTable } from "../files/table";
import { InputError } from "../model/errors";
import { checkColumnCount, linkText, whyBadValue } from "../model/link-columns";
import { findLink } from "../model/links";
import type { Problem } from "../model/problem";
import { allNodes } from "../model/roles";
import { bandReader, LINK_COLUMNS, powerReader } from "./links/link-columns";
import type { LinkSource } from "./links/link-source";
import { nodeReader, readSlot } from "./links/node-column";

/** What problem.json says of the columns. */
export interface ColumnNames {
  readonly constraints?: readonly { name: string; column: string; atMost?: number; atLeast?: number }[];
  readonly costColumn?: string;
}

/** Constraints are numbered, since a user's name might also be that of another column. */
export function columnNamesOf({ constraints, linkCost }: Problem): ColumnNames {
  const stored = constraints?.map(({ name, atMost, atLeast }, index) => {
    return { name, column: `constraint_${index + 1}`, atMost, atLeast };
  });
  return { constraints: stored?.length ? stored : undefined, costColumn: linkCost && "cost" };
}

/** The title and the numbers of each column that `columnNamesOf` names. */
export function storedColumns(problem: Problem): [title: string, values: Float64Array][] {
  const { constraints = [], costColumn } = columnNamesOf(problem);
  const columns = constraints.map(({ column }, index): [string, Float64Array] => {
    return [column, problem.constraints![index].coefficients];
  });
  return costColumn ? [[costColumn, problem.linkCost!], ...columns] : columns;
}

/** Reads the named columns from the table that the problem's links came from. An empty coefficient is 0. */
export async function withLinkColumns(problem: Problem, names: ColumnNames, source: LinkSource): Promise<Problem> {
  const { constraints = [], costColumn } = names;
  const titles = [...constraints.map(({ column }) => column), ...(costColumn === undefined ? [] : [costColumn])];
  if (titles.length === 0) return problem;
  const { file, decimal, encoding } = source;
  checkColumnCount(constraints.length, problem.links.count, file);
  const values = titles.map(() => new Float64Array(problem.links.count));
  const roles = titles.map((_, index) => `column${index}`);
  const specs = Object.fromEntries(roles.map((role, index) => [role, { names: [titles[index]] }]));
  const mapping = Object.fromEntries(roles.map((role, index) => [role, titles[index]]));
  const nodes = allNodes(problem);
  const readNode = nodeReader(problem);
  const isRead = new Uint8Array(problem.links.count);
  await readTable<string>(file, { columns: { ...LINK_COLUMNS, ...specs }, mapping, decimal, encoding }, (table) => {
    const { columns } = table;
    const [readPowerW, readBand] = [powerReader(table), bandReader(problem, table)];
    return (row) => {
      const slot = readSlot(row, columns.slot, problem.slots);
      const [from, to] = [readNode(row, columns.from), readNode(row, columns.to)];
      const powerW = readPowerW(row) ?? nodes[from].powerW + (nodes[to].receivePowerW ?? 0);
      const link = findLink(problem.links, slot, from, to, powerW, readBand(row));
      // The row of a link whose rate is 0.
      if (link < 0) return;
      isRead[link] = 1;
      roles.forEach((role, index) => {
        const kind = index < constraints.length ? "coefficient" : "cost";
        const value = kind === "coefficient" && row.isEmpty(columns[role]) ? 0 : row.finite(columns[role]);
        const reason = whyBadValue(value, kind);
        if (reason) throw new InputError(`In the column "${titles[index]}", ${reason}.`, row.place);
        values[index][link] = value;
      });
    };
  });
  // The link reader knows other layouts, in which this one would find the wrong rows or none.
  const unread = isRead.indexOf(0);
  if (unread >= 0) throw new InputError(`No row with the usual columns gives ${linkText(problem, unread)}.`, file);
  const filled = constraints.map(({ name, atMost, atLeast }, index) => {
    const limits = { ...(atMost !== undefined && { atMost }), ...(atLeast !== undefined && { atLeast }) };
    return { name, coefficients: values[index], ...limits };
  });
  return {
    ...problem,
    ...(filled.length > 0 && { constraints: filled }),
    ...(costColumn !== undefined && { linkCost: values[constraints.length] }),
  };
}
