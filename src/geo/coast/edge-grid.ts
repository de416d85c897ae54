import type { Box, Coast } from "../../model/geometry";
import { sidesM } from "../box";
import { ringsOf } from "./rings";

const CELL_M = 400;
const MOST_CELLS_ACROSS = 768;
/** Keeps rounding from losing an edge that lies on the border of a cell. */
const SLACK = 1e-6;

/** A coast's edges, sorted into a grid so that those near a line are found quickly. */
export class EdgeGrid {
  /** Longitude and latitude of each edge's start and end. */
  readonly edges: Float64Array;
  /** The answer to the last search: where each edge starts in `edges`. */
  readonly found: Int32Array;
  private readonly box: Box;
  private readonly columns: number;
  private readonly rows: number;
  private readonly columnsPerDeg: number;
  private readonly rowsPerDeg: number;
  /** The edges of all cells, row by row. Neighbours in a row are thus one slice of it. */
  private readonly members: Int32Array;
  private readonly cellStart: Int32Array;
  /** A summed-area table: by corner of a cell, how many cells to its south-west hold an edge. */
  private readonly filledBefore: Int32Array;
  private readonly lastSearch: Float64Array;
  private searches = 0;
  private count = 0;

  constructor(coast: Coast) {
    const box = (this.box = coast.box);
    [this.columns, this.rows] = sidesM(box).map((sideM) => Math.min(Math.ceil(sideM / CELL_M), MOST_CELLS_ACROSS));
    this.columnsPerDeg = this.columns / (box.eastDeg - box.westDeg);
    this.rowsPerDeg = this.rows / (box.northDeg - box.southDeg);
    const edges = (this.edges = edgesOf(coast));
    this.found = new Int32Array(edges.length / 4);
    this.lastSearch = new Float64Array(edges.length / 4);

    const forEachCell = (visit: (cell: number, edge: number) => void): void => {
      let edge = 0;
      const visitAll = (first: number, last: number): void => {
        for (let cell = first; cell <= last; cell++) visit(cell, edge);
      };
      for (; edge < edges.length; edge += 4) {
        this.walk(edges[edge], edges[edge + 1], edges[edge + 2], edges[edge + 3], visitAll);
      }
    };
    const cellStart = (this.cellStart = new Int32Array(this.rows * this.columns + 1));
    forEachCell((cell) => cellStart[cell]++);
    for (let cell = 1; cell < cellStart.length; cell++) cellStart[cell] += cellStart[cell - 1];
    const members = (this.members = new Int32Array(cellStart[cellStart.length - 1]));
    forEachCell((cell, edge) => (members[--cellStart[cell]] = edge));
    this.filledBefore = summedAreas(cellStart, this.rows, this.columns);
  }

  /** True only if no edge comes into the box. It takes the same time for a box of any size. */
  isEmpty(westDeg: number, southDeg: number, eastDeg: number, northDeg: number): boolean {
    const { box, columns, rows, filledBefore } = this;
    const west = cellAt((westDeg - box.westDeg) * this.columnsPerDeg - 2 * SLACK, columns);
    const east = cellAt((eastDeg - box.westDeg) * this.columnsPerDeg + 2 * SLACK, columns) + 1;
    const south = (columns + 1) * cellAt((southDeg - box.southDeg) * this.rowsPerDeg - SLACK, rows);
    const north = (columns + 1) * (cellAt((northDeg - box.southDeg) * this.rowsPerDeg + SLACK, rows) + 1);
    const inRowsUpToEast = filledBefore[north + east] - filledBefore[south + east];
    return inRowsUpToEast === filledBefore[north + west] - filledBefore[south + west];
  }

  /** Finds every edge that may cross the line, and returns how many. */
  searchLine(lonADeg: number, latADeg: number, lonBDeg: number, latBDeg: number): number {
    this.searches++;
    this.count = 0;
    this.walk(lonADeg, latADeg, lonBDeg, latBDeg, this.gather);
    return this.count;
  }

  /** Finds every edge that may come within so many degrees of the point, and returns how many. */
  searchAround(lonDeg: number, latDeg: number, lonReachDeg: number, latReachDeg: number): number {
    this.searches++;
    this.count = 0;
    const [x, y] = [(lonDeg - this.box.westDeg) * this.columnsPerDeg, (latDeg - this.box.southDeg) * this.rowsPerDeg];
    const first = cellAt(x - lonReachDeg * this.columnsPerDeg, this.columns);
    const last = cellAt(x + lonReachDeg * this.columnsPerDeg, this.columns);
    const lastRow = cellAt(y + latReachDeg * this.rowsPerDeg, this.rows);
    for (let row = cellAt(y - latReachDeg * this.rowsPerDeg, this.rows); row <= lastRow; row++) {
      this.gather(row * this.columns + first, row * this.columns + last);
    }
    return this.count;
  }

  private readonly gather = (firstCell: number, lastCell: number): void => {
    const { members, lastSearch, searches } = this;
    for (let at = this.cellStart[firstCell], end = this.cellStart[lastCell + 1]; at < end; at++) {
      const edge = members[at];
      if (lastSearch[edge >> 2] === searches) continue;
      lastSearch[edge >> 2] = searches;
      this.found[this.count++] = edge;
    }
  };

  /** Visits, for each row, the first and last cell that the line touches. */
  private walk(lonA: number, latA: number, lonB: number, latB: number, visit: (first: number, last: number) => void) {
    const { box, columns } = this;
    const southX = ((latA < latB ? lonA : lonB) - box.westDeg) * this.columnsPerDeg;
    const northX = ((latA < latB ? lonB : lonA) - box.westDeg) * this.columnsPerDeg;
    const southY = (Math.min(latA, latB) - box.southDeg) * this.rowsPerDeg;
    const northY = (Math.max(latA, latB) - box.southDeg) * this.rowsPerDeg;
    const slope = (northX - southX) / (northY - southY);
    const lastRow = cellAt(northY, this.rows);
    for (let row = cellAt(southY, this.rows), x = southX; row <= lastRow; row++) {
      const nextX = row === lastRow ? northX : southX + slope * (row + 1 - southY);
      const first = cellAt((x < nextX ? x : nextX) - SLACK, columns);
      const last = cellAt((x < nextX ? nextX : x) + SLACK, columns);
      visit(row * columns + first, row * columns + last);
      x = nextX;
    }
  }
}

function cellAt(position: number, cells: number): number {
  return position <= 0 ? 0 : position >= cells ? cells - 1 : position | 0;
}

function summedAreas(cellStart: Int32Array, rows: number, columns: number): Int32Array {
  const sums = new Int32Array((rows + 1) * (columns + 1));
  for (let row = 0; row < rows; row++) {
    for (let column = 0, filledInRow = 0; column < columns; column++) {
      const cell = row * columns + column;
      if (cellStart[cell + 1] > cellStart[cell]) filledInRow++;
      const corner = row * (columns + 1) + column + 1;
      sums[corner + columns + 1] = sums[corner] + filledInRow;
    }
  }
  return sums;
}

function edgesOf(coast: Coast): Float64Array {
  const edges = new Float64Array(2 * coast.lonLatDeg.length);
  let edge = 0;
  for (const ring of ringsOf(coast)) {
    for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
      edges[edge++] = ring[before];
      edges[edge++] = ring[before + 1];
      edges[edge++] = ring[at];
      edges[edge++] = ring[at + 1];
    }
  }
  return edges;
}
