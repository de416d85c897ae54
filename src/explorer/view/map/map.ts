// The live map. The library's map is a Plotly figure, which can neither be dragged nor redrawn on every frame.
import { hasDownloads, hasUploads, type Problem } from "../../../model/problem";
import { power } from "../../../model/math";
import type { Point } from "../../../plots/map/chart";
import { button, fill, html, iconButton, set, svg } from "../dom";
import { headlineOf } from "../energy";
import type { Say } from "../keep";
import type { Store } from "../store";
import { Backdrop } from "./backdrop";
import { ARROWS, onDoubleClick, onDrag } from "./pointer";
import { Scene } from "./scene";
import { Stations } from "./stations";
import { Traffic } from "./traffic";

const ZOOM_STEP = 1.6;
const PAN_STEP_PX = 40;
const LONGEST_SCALE_PX = 110;

/** It is drawn once the first problem has come, since that holds the positions. */
export function mapView(store: Store, tools: HTMLElement, say: Say): HTMLElement {
  const element = html("div", { class: "map" });
  store.on(["plan"], () => element.childElementCount === 0 && drawMap(element, new Scene(store), tools, say));
  return element;
}

function drawMap(element: HTMLElement, scene: Scene, tools: HTMLElement, say: Say): void {
  const { store, camera } = scene;
  const [backdrop, traffic] = [new Backdrop(scene), new Traffic(scene)];
  const stations = new Stations(scene, say, (byPx) => look(() => camera.pan(byPx)));
  const label = "Map. The arrow keys pan it, and plus and minus zoom.";
  const surface = svg(
    "svg",
    { tabindex: 0, role: "group", "aria-label": label },
    traffic.links,
    traffic.ships,
    stations.element,
  );
  const credit = html("div", { class: "credit" }, scene.plan.problem.geometry!.coast?.credit);
  const scale = html("span", { class: "scale" });
  const look = (change?: () => void): void => {
    [camera.width, camera.height] = [element.clientWidth, element.clientHeight];
    change?.();
    backdrop.place();
    traffic.restyle();
    stations.draw();
    drawScale(scale, camera.pixelsPerKm);
  };
  const zoom = html(
    "div",
    { class: "zoom" },
    iconButton("Zoom in", () => look(() => camera.magnify(ZOOM_STEP)), "plus"),
    iconButton("Zoom out", () => look(() => camera.magnify(1 / ZOOM_STEP)), "minus"),
    iconButton("Fit the plan", () => look(() => scene.frame()), "fit"),
  );
  const badge = html("strong", { class: "badge", "aria-hidden": "true" });
  store.on(["solved"], () => fill(badge, headlineOf(store)));
  fill(
    element,
    backdrop.element,
    surface,
    badge,
    zoom,
    html("div", { class: "key" }, legend(scene.plan.problem), html("div", {}, scale, credit)),
  );

  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  steer(surface, scene, look, pointOf);
  if (store.data.movesStations) {
    // Each lands a little aside, so that none hides the one before.
    const aside = (): number => 30 * (store.stations.length - 1);
    tools.append(
      button("Add station", () => stations.add({ x: camera.width / 2 + aside(), y: camera.height / 2 }), "plus"),
    );
  }
  onDoubleClick(surface, (event, targets) => {
    const ship = targets.map(shipAt).find((id) => id !== undefined);
    // Its two clicks have followed the ship and let it go again.
    if (ship !== undefined) store.update({ followed: ship });
    else if (store.data.movesStations && !targets.some((one) => one.closest(".station"))) stations.add(pointOf(event));
  });

  const redraw = oncePerFrame(() => {
    set(element, { "data-no-land": scene.plan.problem.geometry!.channel?.ignoresLand });
    backdrop.drawPlan();
    look();
  });
  store.on(["plan", "followed"], redraw);
  store.on(["time", "state", "pinned"], () => {
    traffic.draw();
    stations.draw();
    set(element, { "data-untouched": !store.state.stations });
  });
  set(element, { "data-untouched": !store.state.stations });
  new ResizeObserver(() => look()).observe(element);
  redraw();
}

/** Panning, zooming and picking a ship. The bare wheel is left to scroll the page. */
function steer(
  surface: SVGElement,
  { store, camera }: Scene,
  look: (change: () => void) => void,
  pointOf: (event: MouseEvent) => Point,
): void {
  const pick = ({ target }: PointerEvent): void => {
    const ship = shipAt(target as Element);
    store.update({ followed: ship === store.followed ? undefined : ship });
  };
  const beginPan = () => {
    let last = { x: 0, y: 0 };
    return (byPx: Point): void => {
      look(() => camera.pan({ x: byPx.x - last.x, y: byPx.y - last.y }));
      last = byPx;
    };
  };
  onDrag(surface, beginPan, pick);
  surface.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    look(() => camera.magnify(Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 100), pointOf(event)));
  };
  surface.onkeydown = (event) => {
    const way = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (way) look(() => camera.pan({ x: -way.x * PAN_STEP_PX, y: -way.y * PAN_STEP_PX }));
    else if (["+", "=", "-"].includes(event.key))
      look(() => camera.magnify(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP));
    else if (event.key === "Escape") store.update({ followed: undefined });
    else return;
    event.preventDefault();
  };
}

function shipAt(target: Element): string | undefined {
  return target.closest<SVGElement>(".ship")?.dataset.ship;
}

function legend(problem: Problem): HTMLElement {
  const entry = (kind: string, text: string): HTMLElement => html("li", {}, html("span", { class: kind }), text);
  const [down, up] = [hasDownloads(problem), hasUploads(problem)];
  return html(
    "ul",
    { class: "legend" },
    down && entry("line downlink", "From a station"),
    entry("line relay", "Between ships"),
    up && entry("line uplink", "To a station"),
    entry(`dial ${down ? "downlink" : "uplink"}`, "Own data"),
    entry("ring relay", "Carried for others"),
  );
}

function drawScale(scale: HTMLElement, pixelsPerKm: number): void {
  const mostKm = LONGEST_SCALE_PX / pixelsPerKm;
  const decade = power(10, Math.floor(Math.log10(mostKm)));
  const km = Number((decade * ([5, 2].find((step) => step * decade <= mostKm) ?? 1)).toPrecision(1));
  fill(set(scale, { style: `width:${km * pixelsPerKm}px` }), km < 1 ? `${Math.round(1000 * km)} m` : `${km} km`);
}

function oncePerFrame(work: () => void): () => void {
  let isDue = false;
  return () => {
    if (!isDue) requestAnimationFrame(() => ((isDue = false), work()));
    isDue = true;
  };
}
