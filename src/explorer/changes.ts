// What a state means for a scenario.
import type { KeyPath } from "../files/schema";
import { fromDb } from "../model/math";
import type { Scenario } from "../scenario/definition/scenario";
import { type ScenarioSource, type Site, type State, subcarriersKey } from "./data";
import { writtenAs, writtenData, writtenPosition } from "./written";

export function draftIn(source: ScenarioSource, { values, stations }: State): Draft {
  const draft = new Draft(source.scenario, source.settings);
  const { demand, stationPower, shipPower, mastHeight, channel, modem, land, relaying } = values;
  const { starts, settings, switchedLand } = source;
  if (stations) placeStations(draft, stations);
  if (demand !== undefined)
    draft.scale(["ships", "buoys", "aircraft"], ["demand", "upload"], Number(demand) / 100, writtenData);
  const radios = [...(settings.bands ?? []).map((_, band) => ["bands", band]), ["radio"]];
  radios.forEach((path, band) => {
    const count = values[subcarriersKey(band)];
    if (count !== undefined) draft.set([...path, "subcarriers"], count);
    const hasOwnModem = settings.bands?.[band]?.modem !== undefined;
    if (modem !== undefined && (hasOwnModem || band === radios.length - 1)) draft.set([...path, "modem"], modem);
  });
  if (stationPower !== undefined) draft.scalePowers(["stations"], fromDb(Number(stationPower) - starts.stationPower));
  if (shipPower !== undefined) {
    draft.scalePowers(["shipDefaults", "ships", "services", "traffic"], fromDb(Number(shipPower) - starts.shipPower));
  }
  if (mastHeight !== undefined) {
    draft.scale(["stations"], ["height"], Number(mastHeight) / starts.mastHeight, (metres) => writtenAs(metres, "m"));
  }
  if (channel !== undefined) draft.set(["channel", "model"], channel);
  if (land !== undefined) draft.set(["land"], switchedLand!.settings, switchedLand!.written);
  if (relaying !== undefined) draft.set(["relays"], relaying);
  return draft;
}

function placeStations(draft: Draft, sites: readonly Site[]): void {
  const { settings, scenario } = draft;
  const copies = (originals: readonly object[], positionOf: (site: Site) => unknown): object[] =>
    sites.map((site) => {
      const isAdded = site.id !== settings.stations[site.like].id;
      return { ...originals[site.like], id: site.id, position: positionOf(site), ...(isAdded && { name: undefined }) };
    });
  draft.set(
    ["stations"],
    copies(settings.stations, ({ latDeg, lonDeg }) => ({ latDeg, lonDeg })),
    copies(scenario.stations, (site) => writtenPosition(site, settings.plane)),
  );
}

type Tree = Record<PropertyKey, unknown>;

/** A scenario in both its forms, as written and in SI units. Each change goes to both, so that they cannot differ. */
class Draft {
  constructor(
    public scenario: Scenario,
    public settings: ScenarioSource["settings"],
  ) {}

  set(path: KeyPath, value: unknown, written: unknown = value): void {
    this.settings = withValueAt(this.settings, path, value) as Draft["settings"];
    this.scenario = withValueAt(this.scenario, path, written) as Scenario;
  }

  /** Multiplies each number that has one of the `keys`, at any depth under the top-level keys `roots`. */
  scale(roots: readonly string[], keys: readonly string[], factor: number, write: (value: number) => string): void {
    const visit = (part: unknown, path: KeyPath): void => {
      if (typeof part !== "object" || part === null) return;
      for (const [key, value] of Object.entries(part)) {
        const next = [...path, Array.isArray(part) ? Number(key) : key];
        if (typeof value !== "number" || !keys.includes(key)) visit(value, next);
        // A level in watts is an object in SI units, and one quantity as written.
        else if (key === "powerW") this.set(path, { powerW: factor * value }, write(factor * value));
        else this.set(next, factor * value, write(factor * value));
      }
    };
    for (const root of roots) visit((this.settings as Tree)[root], [root]);
  }

  /** Levels move with the full power, and so stay under it. */
  scalePowers(roots: readonly string[], factor: number): void {
    const dbm = (watts: number): string => writtenAs(Number((10 * Math.log10(watts) + 30).toFixed(5)), "dBm");
    this.scale(roots, ["power", "powerW"], factor, dbm);
  }
}

function withValueAt(tree: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  const copy = (Array.isArray(tree) ? [...tree] : { ...(tree as Tree) }) as Tree;
  copy[key] = withValueAt(copy[key], rest, value);
  return copy;
}
