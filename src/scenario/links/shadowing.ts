import { seededRandom } from "../../model/random";
import { slotTimeMs } from "../voyage/timeline";
import type { Shadowing, Voyage } from "../voyage/voyage";
import { Points } from "../voyage/points";

/** With this many terms a link between ships is normal to an excess kurtosis of 6 / 16. A station's is exactly so. */
const TERMS = 16;

/**
 * Log-normal shadowing, the same in both directions, with Gudmundson's correlation for two moving ends:
 * exp(−(Δa + Δb) / distance − Δt / time), where each end has sailed Δ. Different links are uncorrelated.
 *
 * Each node carries a vector of Gauss-Markov processes, and a link's shadowing is the dot product of its two ends.
 * So memory grows with the nodes and not the links, and a link depends on nothing but the past of its own two ends.
 */
export class ShadowField {
  private readonly vectors: Float32Array[];
  private readonly scaleDb: number;

  constructor(voyage: Voyage, shadowing: Shadowing) {
    this.scaleDb = shadowing.sigmaDb / Math.sqrt(TERMS);
    const stations = voyage.stations.map(({ id }) => {
      const vector = gaussMarkov(shadowing, id, 1, () => 0);
      const scale = Math.sqrt(TERMS) / Math.hypot(...vector);
      return vector.map((value) => value * scale);
    });
    const ships = voyage.ships.map(({ id, track, maxGapSeconds }) => {
      const points = new Points(2, voyage.plane);
      return gaussMarkov(shadowing, id, voyage.slots, (slot) => {
        points.setOnTrack(slot % 2, track, slotTimeMs(voyage, slot), maxGapSeconds);
        // A ship that comes back after an absence starts afresh.
        return Math.exp(-points.distanceM(0, 1) / shadowing.distanceM - voyage.slotSeconds / shadowing.seconds) || 0;
      });
    });
    this.vectors = [...stations, ...ships];
  }

  gainDb(slot: number, from: number, to: number): number {
    const [a, b] = [this.vectors[Math.min(from, to)], this.vectors[Math.max(from, to)]];
    // Only the lower node can be a station, which has one vector for all slots.
    const atA = a.length === TERMS ? 0 : slot * TERMS;
    let sum = 0;
    for (let term = 0; term < TERMS; term++) sum += a[atA + term] * b[slot * TERMS + term];
    return this.scaleDb * sum;
  }

  /** No link gains more in any slot, since a dot product is at most the square of the longest vector. */
  mostGainDb(): number {
    let mostSquare = 0;
    for (const vectors of this.vectors) {
      for (let first = 0; first < vectors.length; first += TERMS) {
        let square = 0;
        for (let at = first; at < first + TERMS; at++) square += vectors[at] * vectors[at];
        mostSquare = Math.max(mostSquare, square);
      }
    }
    return this.scaleDb * mostSquare;
  }
}

function gaussMarkov(
  shadowing: Shadowing,
  id: string,
  slots: number,
  memoryAt: (slot: number) => number,
): Float32Array {
  const random = seededRandom(shadowing.seed, "shadowing", id);
  const values = new Float32Array(slots * TERMS);
  for (let slot = 0; slot < slots; slot++) {
    const memory = memoryAt(slot);
    const fresh = Math.sqrt(1 - memory * memory);
    for (let at = slot * TERMS; at < (slot + 1) * TERMS; at++) {
      values[at] = (slot === 0 ? 0 : memory * values[at - TERMS]) + fresh * random.normal();
    }
  }
  return values;
}
