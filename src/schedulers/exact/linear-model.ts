// What the matrix for HiGHS and the writers of LP and MPS need from a mixed-integer program.
import { bandsOf, type Problem } from "../../model/problem";

export interface Column {
  readonly name: string;
  /** Its coefficient in the objective, if it has a term there. */
  readonly cost?: number;
  /** Every column's lower bound is 0. */
  readonly upper: number;
  readonly isBinary: boolean;
}

export type Term = readonly [column: number, coefficient: number];

export interface ConstraintRow {
  readonly name: string;
  readonly terms: readonly Term[];
  readonly sense: "<=" | ">=" | "=";
  readonly rightSide: number;
}

/** Rows and columns are made on demand, so a large model can be written out without being held. */
export interface LinearModel {
  readonly objective: { readonly name: string; readonly isMaximised: boolean };
  readonly columnCount: number;
  column(index: number): Column;
  rows(): Iterable<ConstraintRow>;
}

/** Sender, receiver and slot by number, since ids may hold any text. A pair's further power levels add a count. */
export function linkLabel(problem: Problem, link: number): string {
  const { slot, from, to, band } = problem.links;
  const isSamePair = (other: number): boolean =>
    from[other] === from[link] && to[other] === to[link] && slot[other] === slot[link] && band[other] === band[link];
  let level = 0;
  while (isSamePair(link - level - 1)) level++;
  const inBand = bandsOf(problem).length > 1 ? `_b${band[link]}` : "";
  return `${from[link]}_${to[link]}_${slot[link]}${level > 0 ? `_${level}` : ""}${inBand}`;
}
