// Rows that add up a run of places in a series, such as a battery's slots. Such rows overlap, so written out they would
// be most of the matrix. Running sums multiply by all of them at once, for two entries in each column's run.

/** The places from `first` to `last` of one series. */
export interface Span {
  readonly series: number;
  readonly first: number;
  readonly last: number;
}

/** What one unit of a column puts into each place of a span. It is never negative. */
export interface SpanAmount extends Span {
  readonly amount: number;
}

/** Takes one entry of a column. */
export type AddEntry = (index: number, value: number) => void;

interface Series {
  readonly rows: (Span & { readonly index: number })[];
  /** The places that its rows cover. */
  first: number;
  last: number;
  /** Adding a place to this gives the number of the boundary before that place. */
  offset: number;
}

/** The boundaries between places are numbered on from the last row, and stand in for the rows in a column's entries. */
export class SpanRows {
  /** The number of all rows and boundaries. */
  readonly size: number;
  private readonly series = new Map<number, Series>();
  /** For each row with a span: its index, and its first and last boundary. */
  private readonly ends: Int32Array;
  private readonly rowCount: number;

  constructor(rows: readonly { readonly index: number; readonly span?: Span }[]) {
    for (const { index, span } of rows) {
      if (!span) continue;
      const own = this.series.get(span.series) ?? { rows: [], first: Infinity, last: 0, offset: 0 };
      [own.first, own.last] = [Math.min(own.first, span.first), Math.max(own.last, span.last)];
      own.rows.push({ ...span, index });
      this.series.set(span.series, own);
    }
    this.size = this.rowCount = rows.length;
    const ends: number[] = [];
    for (const own of this.series.values()) {
      own.offset = this.size - own.first;
      this.size += own.last - own.first + 2;
      for (const { index, first, last } of own.rows) ends.push(index, own.offset + first, own.offset + last + 1);
    }
    this.ends = Int32Array.from(ends);
  }

  /** A column's entries in the rows themselves, as the simplex method needs them. */
  addByRow(amounts: readonly SpanAmount[], add: AddEntry): void {
    amounts.forEach(({ series }, at) => {
      const rows = this.series.get(series)?.rows;
      if (!rows || amounts.findIndex((other) => other.series === series) < at) return;
      const own = amounts.filter((other) => other.series === series);
      for (const row of rows) {
        let value = 0;
        for (const { first, last, amount } of own)
          value += amount * Math.max(0, Math.min(last, row.last) - Math.max(first, row.first) + 1);
        if (value > 0) add(row.index, value);
      }
    });
  }

  /** The same by boundary, for `spread` and `gather`. */
  addByBoundary(amounts: readonly SpanAmount[], add: AddEntry): void {
    for (const { series, first, last, amount } of amounts) {
      const own = this.series.get(series);
      if (!own || last < own.first || first > own.last) continue;
      add(own.offset + Math.max(first, own.first), -amount);
      add(own.offset + Math.min(last, own.last) + 1, amount);
    }
  }

  /** From the rows' prices, sets each boundary's to the price of all places before it. */
  spread(prices: Float64Array): void {
    const { ends, rowCount, size } = this;
    prices.fill(0, rowCount);
    for (let at = 0; at < ends.length; at += 3) {
      prices[ends[at + 1]] += prices[ends[at]];
      prices[ends[at + 2]] -= prices[ends[at]];
    }
    for (let boundary = rowCount, price = 0, sum = 0; boundary < size; boundary++) {
      price += prices[boundary];
      prices[boundary] = sum;
      sum += price;
    }
  }

  /** Moves the boundaries' activity into the rows. */
  gather(activity: Float64Array): void {
    const { ends, rowCount, size } = this;
    for (let boundary = rowCount, amount = 0, sum = 0; boundary < size; boundary++) {
      amount -= activity[boundary];
      activity[boundary] = sum;
      sum += amount;
    }
    for (let at = 0; at < ends.length; at += 3) activity[ends[at]] += activity[ends[at + 2]] - activity[ends[at + 1]];
    activity.fill(0, rowCount);
  }
}
