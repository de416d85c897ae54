import { roleOf } from "../../../model/roles";
import type { Point } from "../../../plots/map/chart";
import type { IndexedSchedule } from "../plan";
import type { Store } from "../store";
import { boundsOf, Camera } from "./camera";

/** Where every node is, in the world and on the screen. */
export class Scene {
  readonly camera: Camera;

  constructor(readonly store: Store) {
    const { latDeg, lonDeg } = this.plan.problem.geometry!;
    const placed = latDeg.findIndex(Number.isFinite);
    this.camera = new Camera(store.data.stations[0] ?? { latDeg: latDeg[placed], lonDeg: lonDeg[placed] });
    this.frame();
  }

  get plan(): IndexedSchedule {
    return this.store.plan!;
  }

  /** Brings into view the stations and every link of the plan. Whole tracks can run far beyond radio reach. */
  frame(): void {
    const { problem, links, numbers } = this.plan;
    const { slots, geometry } = problem;
    const shipsAt =
      links.length > 0
        ? links.flatMap(({ slot, from, to }) => [from, to].map((id) => numbers.get(id)! * slots + slot))
        : [...geometry!.latDeg.keys()];
    const points = [
      ...this.store.stations.map((site) => this.camera.toWorld(site)),
      ...shipsAt.flatMap((index) => {
        const node = Math.floor(index / slots);
        return (roleOf(problem, node) !== "satellite" && this.inSlot(node, index % slots)) || [];
      }),
    ];
    // A few links leave much of the voyage outside their bounds, and many leave little.
    this.camera.fit(boundsOf(points, Math.min(1 / problem.ships.length, 0.12)));
  }

  /** At mid-slot, as it was solved. Undefined while the node is absent. */
  inSlot(node: number, slot: number): Point | undefined {
    const { geometry, slots } = this.plan.problem;
    const [latDeg, lonDeg] = [geometry!.latDeg[node * slots + slot], geometry!.lonDeg[node * slots + slot]];
    return slot >= 0 && slot < slots && Number.isFinite(latDeg + lonDeg)
      ? this.camera.toWorld({ latDeg, lonDeg })
      : undefined;
  }

  /** On the screen, at a time in slots. A station is where the reader holds it, which the solver may not know yet. */
  at(id: string, time: number = this.store.time): Point | undefined {
    const point = this.exactlyAt(id, time);
    if (!point || !this.isBeyondMap(id, time)) return point;
    const isLinked = this.plan.linksBySlot[Math.floor(time)].some(({ from, to }) => from === id || to === id);
    return isLinked ? this.camera.inView(point) : undefined;
  }

  /** A satellite is mostly far beyond the map. While it has a link, it is drawn at the edge that faces it. */
  isBeyondMap(id: string, time: number = this.store.time): boolean {
    if (this.plan.problem.stations[this.plan.numbers.get(id)!]?.kind !== "satellite") return false;
    const point = this.exactlyAt(id, time);
    return point !== undefined && !this.camera.shows(point);
  }

  private exactlyAt(id: string, time: number): Point | undefined {
    const site = this.store.stations.find((one) => one.id === id);
    if (site) return this.camera.toScreen(this.camera.toWorld(site));
    const [node, slot] = [this.plan.numbers.get(id)!, Math.floor(time)];
    const here = this.inSlot(node, slot);
    if (!here) return undefined;
    const past = time - slot - 0.5;
    const next = this.inSlot(node, slot + Math.sign(past)) ?? here;
    return this.camera.toScreen({
      x: here.x + Math.abs(past) * (next.x - here.x),
      y: here.y + Math.abs(past) * (next.y - here.y),
    });
  }
}

/** An SVG path through the points. An undefined one lifts the pen. */
export function pathThrough(points: readonly (Point | undefined)[]): string {
  return points
    .map((point, k) => (point ? `${points[k - 1] ? "L" : "M"}${point.x.toFixed(3)} ${point.y.toFixed(3)}` : ""))
    .join("");
}
