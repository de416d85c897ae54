// The user's constraints and link cost. Each is a column with one number for each link, in the order of the links.
import { InputError } from "./errors";
import { checkProblemSize } from "./limits";
import { nodeIds, type Problem } from "./problem";

type WithColumns = Pick<Problem, "constraints" | "linkCost">;

/** A large problem is verified many times, so each column is scanned once. */
const scanned = new WeakSet<Float64Array>();

export function hasLinkColumns({ constraints, linkCost }: WithColumns): boolean {
  return Boolean(constraints?.length) || linkCost !== undefined;
}

/** The constraints and the cost with each column changed, to spread into a problem. */
export function mapLinkColumns(
  { constraints, linkCost }: WithColumns,
  change: (column: Float64Array) => Float64Array,
): WithColumns {
  return {
    ...(constraints && { constraints: constraints.map((one) => ({ ...one, coefficients: change(one.coefficients) })) }),
    ...(linkCost && { linkCost: change(linkCost) }),
  };
}

/** Refuses columns that would not fit in memory. Call it before making them. */
export function checkColumnCount(constraints: number, links: number, place: string): void {
  checkProblemSize({ constraints, coefficients: constraints * links }, place);
}

/** Refuses a column that was made for other links, a coefficient that is not finite, and a cost under 0. */
export function checkLinkColumns(problem: Problem): void {
  if (typeof (problem as { cost?: unknown }).cost === "function")
    throw new InputError("a function is evaluated by editProblem(problem, { cost }), or by createProblem", "cost");
  problem.constraints?.forEach(({ coefficients }, index) =>
    checkColumn(problem, coefficients, `constraints[${index}].coefficients`, "coefficient"),
  );
  if (problem.linkCost !== undefined) checkColumn(problem, problem.linkCost, "linkCost", "cost");
}

function checkColumn(problem: Problem, column: Float64Array, key: string, kind: "coefficient" | "cost"): void {
  const { count } = problem.links;
  if (!ArrayBuffer.isView(column) || column.length !== count) {
    const way = "editProblem makes it from a function, and keeps it in step when links are dropped.";
    throw new InputError(`must be a Float64Array with a number for each of the ${count} links. ${way}`, key);
  }
  if (scanned.has(column)) return;
  const bad = column.findIndex((value) => whyBadValue(value, kind) !== undefined);
  if (bad >= 0) throw new InputError(`${whyBadValue(column[bad], kind)} for ${linkText(problem, bad)}`, key);
  scanned.add(column);
}

/** What is wrong with one link's coefficient or cost, if anything. */
export function whyBadValue(value: unknown, kind: "coefficient" | "cost"): string | undefined {
  if (Number.isFinite(value) && (kind === "coefficient" || (value as number) >= 0)) return undefined;
  const found = typeof value === "string" ? JSON.stringify(value) : String(value);
  return `a ${kind} must be a finite number${kind === "cost" ? " of 0 or more" : ""}, but is ${found}`;
}

export function linkText(problem: Problem, link: number): string {
  const ids = nodeIds(problem);
  const { slot, from, to } = problem.links;
  return `the link "${ids[from[link]]}" → "${ids[to[link]]}" in slot ${slot[link]}`;
}
