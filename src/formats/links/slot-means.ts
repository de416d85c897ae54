import { countingSort } from "../../model/problem-builder";

/** A link through all the slots. */
export interface Series {
  readonly from: number;
  readonly to: number;
  readonly band: number;
  readonly powerW: number;
}

/** How the samples fell, in slots of one link. A gap is a slot with no sample between two of the link's that have one. */
export interface Coverage {
  readonly samples: number;
  readonly sampledSlots: number;
  readonly gapSlots: number;
  readonly filledSlots: number;
  /** Where a link's rows start to cover a stretch of time again, as after a restart or when the clocks go back. */
  readonly overlapSlot?: number;
}

/** A late or shuffled row brings a link back to two slots at most. A stretch that comes twice does so to many. */
const LEAST_RETURNS_PER_TURN = 3;

/**
 * The mean rate of each link in each slot, from samples in any order. Rates are averaged, and not powers or decibels,
 * since the mean rate times the slot's length is the data that the link can carry.
 */
export class SlotMeans {
  private count = 0;
  private samples = 0;
  /** How often a link's next row was in an earlier slot. */
  private stepsBack = 0;
  // An entry is a run of one link's samples in one slot.
  private readonly slot: Int32Array;
  private readonly series: Int32Array;
  private readonly sumBps: Float64Array;
  private readonly weight: Uint32Array;
  private readonly all: (Series & { readonly index: number; lastEntry: number })[] = [];
  private readonly byEnds = new Map<number, SlotMeans["all"]>();

  /** Memory that is never written costs nothing, so room for every sample is cheap where most are merged. */
  constructor(mostSamples: number) {
    this.slot = new Int32Array(mostSamples);
    this.series = new Int32Array(mostSamples);
    this.sumBps = new Float64Array(mostSamples);
    this.weight = new Uint32Array(mostSamples);
  }

  /** No more links than this come out, unless gaps are filled. */
  get mostLinks(): number {
    return this.count;
  }

  add(slot: number, from: number, to: number, rateBps: number, powerW: number, band: number): void {
    const series = this.seriesOf(from, to, powerW, band);
    if (series.lastEntry < 0 || this.slot[series.lastEntry] !== slot) {
      if (series.lastEntry >= 0 && slot < this.slot[series.lastEntry]) this.stepsBack++;
      series.lastEntry = this.count++;
      this.slot[series.lastEntry] = slot;
      this.series[series.lastEntry] = series.index;
    }
    this.sumBps[series.lastEntry] += rateBps;
    this.weight[series.lastEntry]++;
    this.samples++;
  }

  /** Visits each link of each slot, in a problem's order. Gaps of up to `fillSlots` keep the rate before them. */
  forEach(fillSlots: number, visit: (slot: number, series: Series, rateBps: number) => void): Coverage {
    const { count, slot, series, sumBps, weight } = this;
    const ranked = [...this.all].sort(
      (a, b) => a.to - b.to || a.from - b.from || a.band - b.band || a.powerW - b.powerW,
    );
    const rankOf = new Int32Array(ranked.length);
    ranked.forEach(({ index }, rank) => (rankOf[index] = rank));
    for (let entry = 0; entry < count; entry++) series[entry] = rankOf[series[entry]];
    const order = [series, slot].reduce(
      countingSort,
      new Int32Array(count).map((_, entry) => entry),
    );

    const lastSlot = new Int32Array(ranked.length).fill(-1);
    const lastBps = new Float64Array(ranked.length);
    let [sampledSlots, gapSlots, filledSlots] = [0, 0, 0];
    let firstReturnSlot: number | undefined;
    for (let k = 0; k < count; sampledSlots++) {
      const [now, rank] = [slot[order[k]], series[order[k]]];
      let [sum, samples] = [0, 0];
      for (; k < count && slot[order[k]] === now && series[order[k]] === rank; k++) {
        if (samples > 0) firstReturnSlot ??= now;
        sum += sumBps[order[k]];
        samples += weight[order[k]];
      }
      const gap = lastSlot[rank] < 0 ? 0 : now - lastSlot[rank] - 1;
      gapSlots += gap;
      if (gap <= fillSlots) {
        filledSlots += gap;
        for (let empty = now - gap; empty < now; empty++) visit(empty, ranked[rank], lastBps[rank]);
      }
      lastSlot[rank] = now;
      lastBps[rank] = sum / samples;
      visit(now, ranked[rank], lastBps[rank]);
    }
    // A file may have its newest rows first.
    const turns = Math.min(this.stepsBack, count - ranked.length - this.stepsBack);
    const overlapSlot = count - sampledSlots >= LEAST_RETURNS_PER_TURN * turns ? firstReturnSlot : undefined;
    return { samples: this.samples, sampledSlots, gapSlots, filledSlots, overlapSlot };
  }

  private seriesOf(from: number, to: number, powerW: number, band: number): SlotMeans["all"][number] {
    const ends = from * 0x8000 + to;
    const levels = this.byEnds.get(ends) ?? this.byEnds.set(ends, []).get(ends)!;
    for (const series of levels) if (series.powerW === powerW && series.band === band) return series;
    const series = { from, to, band, powerW, index: this.all.length, lastEntry: -1 };
    levels.push(series);
    this.all.push(series);
    return series;
  }
}
