import type { Box } from "../../model/geometry";
import { lonNear, TURNS_DEG } from "../box";
import type { Position } from "../geodesy";

/** Where the samples of a grid of heights lie. Rows run from north to south. */
export interface Grid {
  /** Of the first sample. */
  readonly northDeg: number;
  readonly westDeg: number;
  readonly latStepDeg: number;
  readonly lonStepDeg: number;
  readonly rows: number;
  readonly columns: number;
}

/** Heights of the ground above the sea. A void is NaN. */
export interface Raster extends Grid {
  readonly heightsM: Float32Array;
}

/** A part of a grid, and where it starts in the whole. */
export interface Window extends Grid {
  readonly firstRow: number;
  readonly firstColumn: number;
}

/** No ground is outside this range, so any other value marks a void. */
export function heightOrVoidM(value: number): number {
  return value >= -500 && value <= 9000 ? value : NaN;
}

/** The parts of a grid that cover a box: none, one, or one on each side of 180°. */
export function windowsOf(grid: Grid, box: Box): Window[] {
  const { latStepDeg, lonStepDeg } = grid;
  const firstRow = Math.max(0, Math.floor((grid.northDeg - box.northDeg) / latStepDeg));
  const rows = Math.min(grid.rows - 1, Math.ceil((grid.northDeg - box.southDeg) / latStepDeg)) - firstRow + 1;
  return TURNS_DEG.flatMap((turnDeg) => {
    const gridWestDeg = grid.westDeg + turnDeg;
    const firstColumn = Math.max(0, Math.floor((box.westDeg - gridWestDeg) / lonStepDeg));
    const columns = Math.min(grid.columns - 1, Math.ceil((box.eastDeg - gridWestDeg) / lonStepDeg)) - firstColumn + 1;
    const [northDeg, westDeg] = [grid.northDeg - firstRow * latStepDeg, gridWestDeg + firstColumn * lonStepDeg];
    if (rows <= 0 || columns <= 0) return [];
    return { northDeg, westDeg, latStepDeg, lonStepDeg, rows, columns, firstRow, firstColumn };
  });
}

/** Whether the point is within half a step of the grid's samples. */
export function covers(grid: Grid, latDeg: number, lonDeg: number): boolean {
  const [row, column] = [(grid.northDeg - latDeg) / grid.latStepDeg, columnOf(grid, lonDeg)];
  return row >= -0.5 && row <= grid.rows - 0.5 && column >= -0.5 && column <= grid.columns - 0.5;
}

function columnOf({ westDeg, lonStepDeg, columns }: Grid, lonDeg: number): number {
  return (lonNear(lonDeg, westDeg + (lonStepDeg * columns) / 2) - westDeg) / lonStepDeg;
}

/** The ground's height from the first raster that has it, or NaN. */
export function groundM(terrain: readonly Raster[], latDeg: number, lonDeg: number): number {
  for (const raster of terrain) {
    const heightM = covers(raster, latDeg, lonDeg) ? interpolatedM(raster, latDeg, lonDeg) : NaN;
    if (!Number.isNaN(heightM)) return heightM;
  }
  return NaN;
}

/** How far the ground lifts a mast that stands on it. */
export function footM(terrain: readonly Raster[], { latDeg, lonDeg }: Position): number {
  return Math.max(0, groundM(terrain, latDeg, lonDeg) || 0);
}

/** Bilinear, over those of the four samples round the point that are no void. */
function interpolatedM(raster: Raster, latDeg: number, lonDeg: number): number {
  const { rows, columns, heightsM } = raster;
  const y = Math.max(0, Math.min(rows - 1, (raster.northDeg - latDeg) / raster.latStepDeg));
  const x = Math.max(0, Math.min(columns - 1, columnOf(raster, lonDeg)));
  let sumM = 0;
  let weights = 0;
  for (let row = y | 0; row < y + 1; row++) {
    for (let column = x | 0; column < x + 1; column++) {
      const heightM = heightsM[row * columns + column];
      if (Number.isNaN(heightM)) continue;
      const weight = (1 - Math.abs(row - y)) * (1 - Math.abs(column - x));
      sumM += weight * heightM;
      weights += weight;
    }
  }
  return sumM / weights;
}
