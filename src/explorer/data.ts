import { lonNear, middleLonDeg } from "../geo/box";
import type { Position } from "../geo/geodesy";
import type { Box } from "../model/geometry";
import { noteOfLine, type Note } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Scenario } from "../scenario/definition/scenario";
import type { Settings } from "../scenario/definition/schema";
import type { LandInput, LandSettings } from "../scenario/land/settings";
import type { Sources } from "../scenario/voyage-of";

export const EXPLORER_FORMAT = "sealane-explorer/2";
/** Notebooks that were saved with these still open. `upgradedSource` brings their data up to date. */
export const READABLE_FORMATS: readonly string[] = ["sealane-explorer/1", EXPLORER_FORMAT];

/** All that one explorer needs besides its code. Pages and notebooks store it as JSON. */
export interface ExplorerData {
  readonly format: typeof EXPLORER_FORMAT;
  readonly title: string;
  /** The author's paragraphs, as plain text. */
  readonly notes: readonly string[];
  readonly controls: readonly Control[];
  /** Whether the reader may move, add and remove stations. */
  readonly movesStations: boolean;
  readonly stations: readonly Site[];
  /** Stations stay within it. */
  readonly bounds?: Box;
  /** An `ExplorerSource`, packed. */
  readonly source: string;
}

export type ExplorerSource = { readonly problem: Problem } | ScenarioSource;

export interface ScenarioSource {
  /** As written, for the YAML that the reader copies. */
  readonly scenario: Scenario;
  /** The same in SI units, for the solver. */
  readonly settings: Omit<Settings, "placeOf" | "fail">;
  readonly sources: Sources;
  /** Where these sliders start. Each moves every station or ship by the same factor. */
  readonly starts: Record<"stationPower" | "shipPower" | "mastHeight", number>;
  /** The `land` key once its switch is thrown. Absent on a plane. */
  readonly switchedLand?: {
    readonly settings: LandSettings;
    readonly written: LandInput;
    readonly notes?: readonly Note[];
  };
  /** On the choices that `scenario` has written out, such as which recorded ships are served. */
  readonly notes: readonly Note[];
}

/** Version 1 stored each note as a line of text. */
export function upgradedSource(source: ExplorerSource): ExplorerSource {
  if ("problem" in source) return source;
  const coded = (notes: readonly (Note | string)[] = []): Note[] =>
    notes.map((note) => (typeof note === "string" ? noteOfLine(note) : note));
  const { sources, switchedLand } = source;
  return {
    ...source,
    notes: coded(source.notes),
    sources: { ...sources, landNotes: coded(sources.landNotes) },
    switchedLand: switchedLand && { ...switchedLand, notes: coded(switchedLand.notes) },
  };
}

/** A station on the map. */
export interface Site {
  readonly id: string;
  /** The place in the scenario's `stations` of the one whose radio it has. */
  readonly like: number;
  readonly latDeg: number;
  readonly lonDeg: number;
}

export type Value = number | string | boolean;

export type Control = { readonly key: string; readonly label: string } & (
  | Slider
  | { readonly kind: "choice"; readonly start: string; readonly choices: readonly string[] }
  | { readonly kind: "switch"; readonly start: boolean }
);

export interface Slider {
  readonly kind: "slider";
  readonly start: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly unit: "%" | "dBm" | "m" | "";
  /** What 100% stands for. */
  readonly wholeBits?: number;
}

/** What the reader has changed. The empty state is the input as it was given. */
export interface State {
  /** By the control's key. */
  readonly values: Readonly<Record<string, Value>>;
  readonly stations?: readonly Site[];
}

export const UNCHANGED: State = { values: {} };
export const MOST_STATIONS_ADDED = 8;

export function withValue(state: State, control: Control, value: Value): State {
  const values = { ...state.values, [control.key]: value };
  if (value === control.start) delete values[control.key];
  return { ...state, values };
}

export function valueOf(state: State, control: Control): Value {
  return state.values[control.key] ?? control.start;
}

/** The key of a band's slider. Bands go by number, because an id can be any text. */
export function subcarriersKey(band: number): string {
  return band === 0 ? "subcarriers" : `subcarriers${band + 1}`;
}

/** The nearest position at which a station may stand. */
export function withinBounds({ bounds }: ExplorerData, { latDeg, lonDeg }: Position): Position {
  if (!bounds) return { latDeg, lonDeg };
  const eastDeg = clamped(lonNear(lonDeg, middleLonDeg(bounds)), bounds.westDeg, bounds.eastDeg);
  return { latDeg: clamped(latDeg, bounds.southDeg, bounds.northDeg), lonDeg: lonNear(eastDeg, 0) };
}

export function clamped(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
