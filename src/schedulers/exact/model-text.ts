import { power } from "../../model/math";
import { bandsOf, hasUploads, nodeIds, type Problem } from "../../model/problem";
import { Network } from "../joint/network/network";
import { Milp, type ConstraintRow } from "./milp";

/** CPLEX cuts long lines short, so a row continues on a new line after this many terms. */
const TERMS_PER_LINE = 6;

/** The MILP as the text of an LP or free-format MPS file, in pieces. */
export function* modelText(problem: Problem, format: "lp" | "mps"): Iterable<string> {
  const network = new Network(problem);
  const exponent = unitExponent(problem);
  const milp = new Milp(network, { unitBits: () => power(10, exponent) });
  for (const line of legend(problem, exponent)) yield `${format === "lp" ? "\\" : "*"} ${line}\n`;
  yield* format === "lp" ? lpText(milp) : mpsText(milp);
}

/** Data is counted in the power of ten nearest to what a typical link carries in a slot, which solvers find easiest. */
function unitExponent({ links, slotSeconds }: Problem): number {
  const sum = links.rateBps.reduce((total, rateBps) => total + Math.log10(rateBps * slotSeconds), 0);
  return links.count > 0 ? Math.round(sum / links.count) : 0;
}

function legend(problem: Problem, exponent: number): string[] {
  // Escaped, so that no id can end its comment.
  const quoted = (id: string): string => JSON.stringify(id.slice(0, 60)).replace(/[^ -~]/g, "?");
  const bands = bandsOf(problem).length > 1 ? bandsOf(problem) : [];
  return [
    `sealane-milp/2. The objective is in joules, and buffers are in units of 1e${exponent} bits.`,
    "x_FROM_TO_SLOT is eta, y_FROM_TO_SLOT is 1 if the link is used, and C_NODE_SLOT is a buffer after a slot.",
    "A fourth number counts a pair's power levels up from the lowest.",
    ...(hasUploads(problem) ? ["xu, yu and Cu are the same for uploads."] : []),
    ...bands.map(({ id }, band) => `_b${band} ends the names in band ${quoted(id)}`),
    ...nodeIds(problem).map((id, node) => `node ${node} is ${quoted(id)}`),
  ];
}

function* lpText(milp: Milp): Generator<string> {
  const term = (column: number, value: number, place: number): string =>
    `${place > 0 && place % TERMS_PER_LINE === 0 ? "\n  " : ""} ${value < 0 ? "-" : "+"} ${Math.abs(value)} ${milp.column(column).name}`;
  yield "Minimize\n energy:";
  for (let k = 0; k < milp.links.length; k++) yield term(2 * k, milp.column(2 * k).cost, k);
  yield "\nSubject To\n";
  for (const { name, terms, sense, rightSide } of milp.rows()) {
    yield ` ${name}:${terms.map(([column, value], place) => term(column, value, place)).join("")} ${sense} ${rightSide}\n`;
  }
  yield "Bounds\n";
  for (let k = 0; k < milp.links.length; k++) yield ` 0 <= ${milp.column(2 * k).name} <= 1\n`;
  yield "Binaries\n";
  for (let k = 0; k < milp.links.length; k++) yield ` ${milp.column(2 * k + 1).name}\n`;
  yield "End\n";
}

function* mpsText(milp: Milp): Generator<string> {
  const kinds: Record<ConstraintRow["sense"], string> = { "<=": "L", ">=": "G", "=": "E" };
  yield "NAME sealane\nROWS\n N energy\n";
  const names: string[] = [];
  const rightSides: string[] = [];
  const starts = new Int32Array(milp.columnCount + 1);
  for (const { name, terms, sense, rightSide } of milp.rows()) {
    names.push(name);
    if (rightSide !== 0) rightSides.push(` rhs ${name} ${rightSide}\n`);
    for (const [column] of terms) starts[column + 1]++;
    yield ` ${kinds[sense]} ${name}\n`;
  }

  // MPS lists the matrix by column, so a second pass over the rows transposes it.
  for (let column = 0; column < milp.columnCount; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const rowOf = new Int32Array(starts[milp.columnCount]);
  const valueOf = new Float64Array(rowOf.length);
  let row = 0;
  for (const { terms } of milp.rows()) {
    for (const [column, value] of terms) [rowOf[next[column]], valueOf[next[column]++]] = [row, value];
    row++;
  }

  yield "COLUMNS\n";
  for (const wantsBinary of [false, true]) {
    if (wantsBinary) yield " MARKER 'MARKER' 'INTORG'\n";
    for (let column = 0; column < milp.columnCount; column++) {
      const { name, cost, isBinary } = milp.column(column);
      if (isBinary !== wantsBinary) continue;
      if (cost !== 0) yield ` ${name} energy ${cost}\n`;
      for (let at = starts[column]; at < starts[column + 1]; at++)
        yield ` ${name} ${names[rowOf[at]]} ${valueOf[at]}\n`;
    }
  }
  yield " MARKER 'MARKER' 'INTEND'\nRHS\n";
  yield* rightSides;
  yield "BOUNDS\n";
  for (let column = 0; column < 2 * milp.links.length; column++) yield ` UP bound ${milp.column(column).name} 1\n`;
  yield "ENDATA\n";
}
