import { power } from "../../../model/math";
import type { Network } from "./network";

/** Stands for all stations. */
const ROOT = 0;
/** Amounts are whole multiples of a unit this many halvings below the total demand, so that sums are exact. */
const UNIT_HALVINGS = 49;
/** Demands shrink by this share, so that one that just fills its links is not ruled out by rounding. */
const DEMAND_SLACK = 1e-12;
/** Taken off the bound, as a share of its terms' sizes, so that rounding cannot push it above the optimum. */
const ROUNDING_ALLOWANCE = 1e-13;

/**
 * The min-cost flow of a small network in which every link is open until it is banned, with no regard to seats.
 * It is kept optimal by successive shortest paths. Arc 2k is link k, and each odd arc is the reverse of the one before.
 */
export class OpenFlow {
  /** Arcs and vertices looked at so far: a measure of time that is the same on every machine. */
  work = 0;
  /** A resource is a radio or a band in a slot. By link: its receiver's radio, its band, and any sender's radio. */
  readonly resources: number[][] = [];
  /** By resource: how many links it has room for, and the links that use it. */
  readonly room: Int32Array;
  readonly linksOn: number[][];
  private readonly head: number[] = [];
  private readonly costJPerBit: number[] = [];
  private readonly arcsFrom: number[][];
  private readonly demandBits: Float64Array;
  /** All that changes, in one array. The next three are views of it. */
  private readonly state: Float64Array;
  private readonly spareBits: Float64Array;
  private readonly excessBits: Float64Array;
  private readonly price: Float64Array;
  /** By vertex, for the search. */
  private readonly distance: Float64Array;
  private readonly arcInto: Int32Array;

  constructor(network: Network) {
    const { links, slots, stations, ships, nodes, bands } = network;
    const vertices = 1 + (nodes - stations) * (slots + 1);
    const vertexOf = (node: number, step: number): number =>
      node < stations ? ROOT : 1 + (node - stations) * (slots + 1) + step;
    const totalBits = network.demandBits.reduce((sum, bits) => sum + bits, 0);
    const unitBits = power(2, Math.ceil(Math.log2(totalBits || 1)) - UNIT_HALVINGS);
    const capacityBits: number[] = [];
    this.arcsFrom = Array.from({ length: vertices }, () => []);
    const addArc = (tail: number, head: number, bits: number, costJPerBit: number): void => {
      this.arcsFrom[tail].push(this.head.length);
      this.arcsFrom[head].push(this.head.length + 1);
      this.head.push(head, tail);
      this.costJPerBit.push(costJPerBit, -costJPerBit);
      capacityBits.push(Math.ceil(Math.min(bits, totalBits) / unitBits) * unitBits, 0);
    };

    this.room = new Int32Array(slots * (ships + bands)).map((_, k) => network.seatsInBand[k % (ships + bands)] ?? 1);
    this.linksOn = Array.from(this.room, () => []);
    for (let link = 0; link < links.count; link++) {
      const [from, to, step] = [links.from[link], links.to[link], network.stepOf(links.to[link], links.slot[link])];
      const bits = links.rateBps[link] * network.problem.slotSeconds;
      addArc(vertexOf(from, step), vertexOf(to, step + 1), bits, network.costJPerBit(link));
      const first = links.slot[link] * (ships + bands);
      const radioOf = (node: number): number => first + bands + network.shipIndexOf(node);
      this.resources.push([radioOf(to), first + links.band[link], ...(from < stations ? [] : [radioOf(from)])]);
      for (const resource of this.resources[link]) this.linksOn[resource].push(link);
    }
    this.demandBits = new Float64Array(vertices);
    for (let node = stations; node < nodes; node++) {
      addArc(ROOT, vertexOf(node, 0), network.initialBits[node], 0);
      for (let step = 0; step < slots; step++) addArc(vertexOf(node, step), vertexOf(node, step + 1), totalBits, 0);
      this.demandBits[vertexOf(node, network.deadlineStep[node] + 1)] = network.demandBits[node];
    }

    const arcs = capacityBits.length;
    this.state = new Float64Array(arcs + 2 * vertices);
    this.state.set(capacityBits);
    this.spareBits = this.state.subarray(0, arcs);
    this.excessBits = this.state.subarray(arcs, arcs + vertices);
    this.price = this.state.subarray(arcs + vertices);
    this.demandBits.forEach((bits, vertex) => {
      this.moveExcess(vertex, ROOT, Math.floor(((1 - DEMAND_SLACK) * bits) / unitBits) * unitBits);
    });
    this.distance = new Float64Array(vertices);
    this.arcInto = new Int32Array(vertices);
  }

  /** Returns a function that brings back the present flow and bans. */
  checkpoint(): () => void {
    const saved = this.state.slice();
    return () => this.state.set(saved);
  }

  ban(link: number): void {
    this.moveExcess(this.head[2 * link], this.head[2 * link + 1], this.spareBits[2 * link + 1]);
    this.spareBits[2 * link] = this.spareBits[2 * link + 1] = 0;
  }

  /** Meets all demand for the least energy, or says that the open links cannot. */
  balance(): boolean {
    const { excessBits, spareBits, head, arcInto } = this;
    for (let start; (start = excessBits.findIndex((bits) => bits > 0)) >= 0;) {
      const end = this.nearestDeficit(start);
      if (end < 0) return false;
      let bits = Math.min(excessBits[start], -excessBits[end]);
      for (let at = end; at !== start; at = head[arcInto[at] ^ 1]) bits = Math.min(bits, spareBits[arcInto[at]]);
      for (let at = end; at !== start; at = head[arcInto[at] ^ 1]) {
        spareBits[arcInto[at]] -= bits;
        spareBits[arcInto[at] ^ 1] += bits;
      }
      this.moveExcess(start, end, bits);
    }
    return true;
  }

  usedLinks(): number[] {
    const used: number[] = [];
    for (let link = 0; link < this.resources.length; link++) if (this.spareBits[2 * link + 1] > 0) used.push(link);
    return used;
  }

  /** What a link's data is worth where it arrives. */
  valueJ(link: number): number {
    return this.spareBits[2 * link + 1] * this.price[this.head[2 * link]];
  }

  /**
   * No schedule on the open links costs less. It is the flow's Lagrangian dual, which holds for any prices, except that
   * only the best link into each radio gains its profit.
   */
  lowerBoundJ(): number {
    const { price, head, spareBits, demandBits } = this;
    const gainJ = new Float64Array(this.room.length);
    let [boundJ, sizeJ] = [0, 0];
    for (let vertex = 0; vertex < price.length; vertex++) {
      boundJ += demandBits[vertex] * price[vertex];
      sizeJ += demandBits[vertex] * Math.abs(price[vertex]);
    }
    for (let arc = 0; arc < head.length; arc += 2) {
      const [bits, rise] = [spareBits[arc] + spareBits[arc + 1], price[head[arc]] - price[head[arc + 1]]];
      const profitJ = bits * (rise - this.costJPerBit[arc]);
      if (profitJ < 0) continue;
      sizeJ += bits * rise;
      const radio = arc >> 1 < this.resources.length ? this.resources[arc >> 1][0] : -1;
      if (radio < 0) boundJ -= profitJ;
      else gainJ[radio] = Math.max(gainJ[radio], profitJ);
    }
    this.work += 2 * head.length;
    return gainJ.reduce((leftJ, profitJ) => leftJ - profitJ, boundJ - ROUNDING_ALLOWANCE * sizeJ);
  }

  private moveExcess(from: number, to: number, bits: number): void {
    this.excessBits[from] -= bits;
    this.excessBits[to] += bits;
  }

  /** Dijkstra's search on reduced costs, which also moves the prices. Returns -1 if it reaches no deficit. */
  private nearestDeficit(start: number): number {
    const { distance, price, head, spareBits, costJPerBit } = this;
    distance.fill(Infinity);
    distance[start] = 0;
    for (const frontier = [start]; frontier.length > 0;) {
      let nearest = 0;
      for (let k = 1; k < frontier.length; k++) if (distance[frontier[k]] < distance[frontier[nearest]]) nearest = k;
      const vertex = frontier[nearest];
      frontier[nearest] = frontier[frontier.length - 1];
      frontier.pop();
      if (this.excessBits[vertex] < 0) {
        // The root's price stays 0, so that small prices lose no digits to large ones.
        const rootRise = Math.min(distance[ROOT], distance[vertex]);
        for (let k = 0; k < price.length; k++) price[k] += Math.min(distance[k], distance[vertex]) - rootRise;
        return vertex;
      }
      this.work += frontier.length + this.arcsFrom[vertex].length;
      for (const arc of this.arcsFrom[vertex]) {
        if (spareBits[arc] === 0) continue;
        const next = head[arc];
        const reach = distance[vertex] + Math.max(0, costJPerBit[arc] + price[vertex] - price[next]);
        if (reach >= distance[next]) continue;
        if (distance[next] === Infinity) frontier.push(next);
        distance[next] = reach;
        this.arcInto[next] = arc;
      }
    }
    return -1;
  }
}
