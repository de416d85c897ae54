import type { Position } from "../../../geo/geodesy";
import { sectorOf } from "../../../model/geometry";
import type { Point } from "../../../plots/map/chart";
import { offsetPx, WEDGE_PX, wedgePath } from "../../../plots/map/sectors";
import { clamped, MOST_STATIONS_ADDED, type Site, withinBounds } from "../../data";
import { fill, set, svg } from "../dom";
import type { Say } from "../keep";
import { nameOf } from "../plan";
import { ARROWS, onDrag } from "./pointer";
import type { Scene } from "./scene";
import { shortened } from "./traffic";

const MAST = "M0-1.5V6M-3.5 6h7M-3.2-5.6a4.6 4.6 0 0 0 0 6.4M3.2-5.6a4.6 4.6 0 0 1 0 6.4M0-2.8v.6";
const KEY_STEP_PX = { usual: 6, withShift: 30 };
const HELP = "Drag it, or move it with the arrow keys. Delete removes it.";

/** The stations, which the reader may drag, add and remove, and where the pinned state had them. */
export class Stations {
  private readonly ghosts = svg("g", { class: "ghosts" });
  readonly element = svg("g", {}, this.ghosts);
  private readonly marks = new Map<string, SVGGElement>();

  constructor(
    private readonly scene: Scene,
    private readonly say: Say,
    private readonly pan: (byPx: Point) => void,
  ) {}

  draw(): void {
    const { scene, marks } = this;
    const { store, camera } = scene;
    const satellites = scene.plan.problem.stations.filter(({ kind }) => kind);
    const ids = [...store.stations, ...satellites].map(({ id }) => id);
    for (const [id, mark] of marks) if (!ids.includes(id) && marks.delete(id)) mark.remove();
    for (const id of ids) {
      if (!marks.has(id)) marks.set(id, this.element.appendChild(this.markOf(id)));
      const point = scene.at(id);
      set(marks.get(id)!, {
        display: point ? undefined : "none",
        transform: point && `translate(${point.x} ${point.y})`,
        "data-beyond": scene.isBeyondMap(id),
      });
    }
    this.element.classList.toggle("several", store.stations.length > 1);
    const pinned = store.pinned ? (store.pinned.state.stations ?? store.data.stations) : [];
    const ghost = ({ x, y }: Point): SVGElement => svg("rect", { x: x - 10, y: y - 10, width: 20, height: 20, rx: 5 });
    fill(this.ghosts, ...pinned.map((site) => ghost(camera.toScreen(camera.toWorld(site)))));
  }

  /** The new station has the radio of the first. */
  add(atPx: Point): void {
    const { store, plan } = this.scene;
    const { stations, data } = store;
    if (stations.length >= data.stations.length + MOST_STATIONS_ADDED)
      return this.say(`At most ${MOST_STATIONS_ADDED} stations can be added.`);
    let number = stations.length + 1;
    const isTaken = (id: string): boolean => plan.numbers.has(id) || stations.some((site) => site.id === id);
    while (isTaken(`Station ${number}`)) number++;
    const id = `Station ${number}`;
    this.change([...stations, { id, like: stations[0].like, ...this.positionAt(this.inSight(atPx)) }]);
    this.marks.get(id)!.focus({ preventScroll: true });
  }

  private markOf(id: string): SVGGElement {
    const { store, plan } = this.scene;
    const name = nameOf(plan.problem, id);
    const site = store.stations.find((one) => one.id === id);
    const isSite = site !== undefined;
    // A station that was added is not in the plan yet, but the one whose radio it has may be.
    const alike = [id, ...store.stations.filter(({ like }) => like === site?.like).map((one) => one.id)];
    const sector = alike.map((one) => sectorOf(plan.problem.geometry, one)).find(Boolean);
    const rim = sector && offsetPx(sector.azimuthDeg, WEDGE_PX + 14, -1);
    const mark = svg(
      "g",
      { class: "station", "data-station": id },
      ...(sector ? [svg("path", { class: "sector", d: wedgePath(sector, -1) })] : []),
      svg("circle", { class: "halo", r: 21 }),
      svg("rect", { x: -11, y: -11, width: 22, height: 22, rx: isSite ? 6 : 11 }),
      svg("path", { d: MAST }),
      svg("text", { x: rim?.x, y: rim ? rim.y + 4 : -18, "text-anchor": "middle" }, shortened(name)),
    );
    if (!isSite)
      mark.append(
        svg("title", {}, `${name}, a satellite. With a dashed outline, it lies beyond this edge of the map.`),
      );
    if (!store.data.movesStations || !isSite) return mark;

    const cross = svg(
      "g",
      { class: "remove", transform: "translate(15 13)" },
      svg("title", {}, "Remove"),
      svg("circle", { r: 7 }),
      svg("path", { d: "M-2.5-2.5l5 5m0-5l-5 5" }),
    );
    mark.append(svg("title", {}, HELP), cross);
    set(mark, {
      class: "station movable",
      tabindex: 0,
      role: "application",
      "aria-label": `${name}, a station. ${HELP}`,
    });
    const moveTo = (point: Point): void =>
      this.change(store.stations.map((site) => (site.id === id ? { ...site, ...this.positionAt(point) } : site)));
    onDrag(mark, () => {
      const start = this.scene.at(id)!;
      return ({ x, y }) => moveTo(this.inSight({ x: start.x + x, y: start.y + y }));
    });
    // Chromium ignores `touch-action` on the parts of an SVG, and would take a vertical drag for a scroll.
    mark.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    cross.onpointerdown = (event) => event.stopPropagation();
    cross.onclick = () => this.remove(id);
    mark.onkeydown = (event) => {
      const [way, at] = [ARROWS[event.key], this.scene.at(id)!];
      const stepPx = event.shiftKey ? KEY_STEP_PX.withShift : KEY_STEP_PX.usual;
      if (way) {
        moveTo({ x: at.x + way.x * stepPx, y: at.y + way.y * stepPx });
        this.bringIntoView(id);
      } else if (event.key === "Delete" || event.key === "Backspace") this.remove(id);
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    return mark;
  }

  private remove(id: string): void {
    const others = this.scene.store.stations.filter((site) => site.id !== id);
    if (others.length === 0) return this.say("The last station cannot be removed.");
    this.change(others);
    this.marks.get(others[0].id)!.focus({ preventScroll: true });
  }

  /** The map follows a station that the keys move. */
  private bringIntoView(id: string): void {
    const { camera } = this.scene;
    const at = this.scene.at(id)!;
    if (camera.shows(at)) return;
    const wanted = camera.inView(at);
    this.pan({ x: wanted.x - at.x, y: wanted.y - at.y });
  }

  /** A pointer may leave the map, but the station that it holds stays. */
  private inSight({ x, y }: Point): Point {
    const { width, height } = this.scene.camera;
    return { x: clamped(x, 12, width - 12), y: clamped(y, 12, height - 12) };
  }

  /** Kept where the land is known, and rounded to about a metre so that the YAML and the address stay short. */
  private positionAt(atPx: Point): Position {
    const { camera } = this.scene;
    const { latDeg, lonDeg } = withinBounds(this.scene.store.data, camera.toPosition(camera.fromScreen(atPx)));
    return { latDeg: Number(latDeg.toFixed(5)), lonDeg: Number(lonDeg.toFixed(5)) };
  }

  private change(stations: readonly Site[]): void {
    const { store } = this.scene;
    store.change({ ...store.state, stations });
  }
}
