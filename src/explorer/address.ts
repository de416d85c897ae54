// The reader's changes, pin and method, as the part of the page's address after "#".
import {
  type Control,
  type ExplorerData,
  MOST_STATIONS_ADDED,
  type Site,
  type State,
  UNCHANGED,
  type Value,
  withinBounds,
  withValue,
} from "./data";

const VERSION = "1";

/** What an address holds beside the state. */
export interface Viewpoint {
  readonly pinned?: State;
  /** Absent for `joint`. */
  readonly method?: "three-step";
}

export function addressOf(state: State, { pinned, method }: Viewpoint = {}): string {
  const pairs = [
    ...pairsOf(state),
    ...(method ? [`method=${method}`] : []),
    ...(pinned ? [`pin=${encodeURIComponent(pairsOf(pinned).join("&"))}`] : []),
  ];
  return pairs.length === 0 ? "" : [`v=${VERSION}`, ...pairs].join("&");
}

function pairsOf({ values, stations = [] }: State): string[] {
  return [
    ...Object.entries(values).map(([key, value]) => `${key}=${encodeURIComponent(value)}`),
    ...stations.map(({ id, like, latDeg, lonDeg }) => `station=${latDeg},${lonDeg},${like},${encodeURIComponent(id)}`),
  ];
}

/** An address can be cut short or made for another page, so `ignored` names each part that does not fit. */
export function readAddress(address: string, data: ExplorerData): Viewpoint & { state: State; ignored: string[] } {
  const pairs = new URLSearchParams(address.replace(/^#/, ""));
  if ((pairs.get("v") ?? VERSION) !== VERSION) return { state: UNCHANGED, ignored: [`v=${pairs.get("v")}`] };
  let state = UNCHANGED;
  let viewpoint: Viewpoint = {};
  const [stations, ignored]: [Site[], string[]] = [[], []];
  for (const [key, text] of pairs) {
    const control = data.controls.find((one) => one.key === key);
    const value = control && readValue(control, text);
    const site = key === "station" && readSite(text, stations, data);
    if (control && value !== undefined) state = withValue(state, control, value);
    else if (site) stations.push(site);
    else if (key === "method" && text === "three-step") viewpoint = { ...viewpoint, method: text };
    else if (key === "pin") {
      const pin = readAddress(text, data);
      // A comparison with a part of the pinned state would mislead.
      if (pin.ignored.length > 0) ignored.push(`pin=${text}`);
      else viewpoint = { ...viewpoint, pinned: pin.state };
    } else if (key !== "v") ignored.push(`${key}=${text}`);
  }
  return { state: stations.length > 0 ? { ...state, stations } : state, ignored, ...viewpoint };
}

function readValue(control: Control, text: string): Value | undefined {
  if (control.kind === "choice") return control.choices.find((choice) => choice === text);
  if (control.kind === "switch") return [true, false].find((value) => String(value) === text);
  const value = parseFloat(text);
  const fits = value >= control.min && value <= control.max && (control.unit !== "" || Number.isInteger(value));
  return fits && value === Number(text) ? value : undefined;
}

function readSite(text: string, earlier: readonly Site[], data: ExplorerData): Site | undefined {
  const parts = text.split(",");
  const [latDeg, lonDeg, like] = parts.slice(0, 3).map(parseFloat);
  const id = parts.slice(3).join(",");
  const hasRoom = data.movesStations && earlier.length < data.stations.length + MOST_STATIONS_ADDED;
  const isValid = Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180 && data.stations.some((site) => site.like === like);
  const nearest = withinBounds(data, { latDeg, lonDeg });
  const isWithin = Math.hypot(nearest.latDeg - latDeg, nearest.lonDeg - lonDeg) < 1e-4;
  const isNew = id !== "" && earlier.every((site) => site.id !== id);
  return hasRoom && isValid && isWithin && isNew ? { id, like, latDeg, lonDeg } : undefined;
}
