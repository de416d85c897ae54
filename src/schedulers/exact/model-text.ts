import { InputError } from "../../model/errors";
import { power } from "../../model/math";
import { bandsOf, hasUploads, nodeIds, type Problem } from "../../model/problem";
import { namesMessages, objectiveOf } from "../../model/traffic";
import { formulate } from "../formulation/formulation";
import { Network } from "../joint/network/network";
import type { Column, ConstraintRow, LinearModel } from "./linear-model";
import { MessageMilp, modelSizeOf } from "./message-milp";
import { Milp } from "./milp";

/** The most flows and holdings in an exported model, whose text then runs to gigabytes. */
const MOST_MODEL_SIZE = 20_000_000;
const LEVELS_LEGEND = "A fourth number counts a pair's power levels up from the lowest.";
/** CPLEX cuts long lines short, so a row continues on a new line after this many terms. */
const TERMS_PER_LINE = 6;

/** The MILP as the text of an LP or free-format MPS file, in pieces. */
export function* modelText(problem: Problem, format: "lp" | "mps"): Iterable<string> {
  const { milp, legend } = namesMessages(problem) ? modelOfMessages(problem) : modelOfDemands(problem);
  for (const line of [...legend, ...namesLegend(problem)]) yield `${format === "lp" ? "\\" : "*"} ${line}\n`;
  yield* format === "lp" ? lpText(milp) : mpsText(milp);
}

interface ExplainedModel {
  readonly milp: LinearModel;
  readonly legend: readonly string[];
}

function modelOfDemands(problem: Problem): ExplainedModel {
  const exponent = unitExponent(problem);
  const legend = [
    `sealane-milp/2. The objective is in joules, and buffers are in units of 1e${exponent} bits.`,
    "x_FROM_TO_SLOT is eta, y_FROM_TO_SLOT is 1 if the link is used, and C_NODE_SLOT is a buffer after a slot.",
    LEVELS_LEGEND,
    ...(hasUploads(problem) ? ["xu, yu and Cu are the same for uploads."] : []),
  ];
  return { milp: new Milp(new Network(problem), { unitBits: () => power(10, exponent) }), legend };
}

function modelOfMessages(problem: Problem): ExplainedModel {
  const formulation = formulate(problem);
  const size = modelSizeOf(formulation);
  if (size > MOST_MODEL_SIZE) {
    throw new InputError(
      `the model would have up to ${size.toLocaleString("en-US")} flows and holdings, and the limit is ` +
        `${MOST_MODEL_SIZE.toLocaleString("en-US")}. Export a window of the voyage, or fewer ships or messages.`,
      "export-model",
    );
  }
  const milp = new MessageMilp(formulation);
  const meaning = {
    energy: problem.linkCost ? "the sum of the links' own costs" : "the weighted energy, in joules",
    throughput: "the delivered bits, each times its message's weight",
    fairness: "the share of its bits that every ship has delivered",
    delay: "the mean delay of a bit, in seconds",
  }[objectiveOf(problem)];
  const accounts = formulation.families
    .filter(({ counts }) => counts !== "seats")
    .flatMap(({ kind, accounts }) => accounts.flatMap((account) => (account ? { kind, ...account } : [])));
  const legend = [
    `sealane-milp/3. The objective is ${meaning}.`,
    "x_FROM_TO_SLOT is eta, y_FROM_TO_SLOT is 1 if the link is used, and f_FROM_TO_SLOT_mK is message K's part of eta.",
    LEVELS_LEGEND,
    "h_NODE_SLOT_mK is what a node keeps of message K through a slot, without what arrives in it. Node 0 stands for",
    "the whole shore there, and a source starts with no more than can leave it. Flows that cannot help are left out.",
    "level_ROW is what is left of a battery after a slot. A row whose name ends in _least is a constraint's atLeast.",
    ...accounts.map(({ kind, name, rule, unit, rowName }) => {
      const rows = rule.per === "voyage" ? rowName(0) : rowName(0).replace(/_0$/, "_SLOT");
      return `${rows} is the ${kind} ${quoted(name)}, divided by ${unit}`;
    }),
    ...formulation.commodities.map(
      ({ id }, k) => `message ${k} is ${quoted(id)}, held in units of ${milp.layers[k].unitBits.toExponential(0)} bits`,
    ),
  ];
  return { milp, legend };
}

/** Data is counted in the power of ten nearest to what a typical link carries in a slot, which solvers find easiest. */
function unitExponent({ links, slotSeconds }: Problem): number {
  const sum = links.rateBps.reduce((total, rateBps) => total + Math.log10(rateBps * slotSeconds), 0);
  return links.count > 0 ? Math.round(sum / links.count) : 0;
}

function namesLegend(problem: Problem): string[] {
  const bands = bandsOf(problem).length > 1 ? bandsOf(problem) : [];
  return [
    ...bands.map(({ id }, band) => `_b${band} ends the names in band ${quoted(id)}`),
    ...nodeIds(problem).map((id, node) => `node ${node} is ${quoted(id)}`),
  ];
}

/** Escaped, so that no id can end its comment. */
function quoted(id: string): string {
  return JSON.stringify(id.slice(0, 60)).replace(/[^ -~]/g, "?");
}

function* columnsOf(milp: LinearModel): Generator<Column> {
  for (let index = 0; index < milp.columnCount; index++) yield milp.column(index);
}

function* lpText(milp: LinearModel): Generator<string> {
  const term = (name: string, value: number, place: number): string =>
    `${place > 0 && place % TERMS_PER_LINE === 0 ? "\n  " : ""} ${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`;
  yield `${milp.objective.isMaximised ? "Maximize" : "Minimize"}\n ${milp.objective.name}:`;
  let costs = 0;
  for (const { name, cost } of columnsOf(milp)) if (cost !== undefined) yield term(name, cost, costs++);
  yield "\nSubject To\n";
  for (const { name, terms, sense, rightSide } of milp.rows()) {
    yield ` ${name}:${terms.map(([column, value], place) => term(milp.column(column).name, value, place)).join("")} ${sense} ${rightSide}\n`;
  }
  yield "Bounds\n";
  for (const { name, upper, isBinary } of columnsOf(milp))
    if (!isBinary && upper < Infinity) yield ` 0 <= ${name} <= ${upper}\n`;
  yield "Binaries\n";
  for (const { name, isBinary } of columnsOf(milp)) if (isBinary) yield ` ${name}\n`;
  yield "End\n";
}

function* mpsText(milp: LinearModel): Generator<string> {
  const kinds: Record<ConstraintRow["sense"], string> = { "<=": "L", ">=": "G", "=": "E" };
  const { objective } = milp;
  yield `NAME sealane\n${objective.isMaximised ? "OBJSENSE\n    MAX\n" : ""}ROWS\n N ${objective.name}\n`;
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
      const { name, cost = 0, isBinary } = milp.column(column);
      if (isBinary !== wantsBinary) continue;
      const isInNoRow = starts[column] === starts[column + 1];
      if (cost !== 0 || isInNoRow) yield ` ${name} ${objective.name} ${cost}\n`;
      for (let at = starts[column]; at < starts[column + 1]; at++)
        yield ` ${name} ${names[rowOf[at]]} ${valueOf[at]}\n`;
    }
  }
  yield " MARKER 'MARKER' 'INTEND'\nRHS\n";
  yield* rightSides;
  yield "BOUNDS\n";
  for (const { name, upper } of columnsOf(milp)) if (upper < Infinity) yield ` UP bound ${name} ${upper}\n`;
  yield "ENDATA\n";
}
