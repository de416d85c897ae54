// What an explorer is made from, for each kind of input.
import { boxAround, widened } from "../geo/box";
import { checkedProblem } from "../model/checked-problem";
import type { Box } from "../model/geometry";
import { ownNotes, type Note } from "../model/notes";
import type { Problem } from "../model/problem";
import { checkScenario } from "../scenario/definition/read-scenario";
import type { Scenario } from "../scenario/definition/scenario";
import type { Settings } from "../scenario/definition/schema";
import { DEFAULT_LAND_HEIGHT_M } from "../scenario/land/settings";
import { checkedLinkEstimate } from "../scenario/links/size";
import { headerOf, voyageProblem } from "../scenario/links/voyage-problem";
import { loadSources } from "../scenario/sources";
import { voyageOf } from "../scenario/voyage-of";
import type { Voyage } from "../scenario/voyage/voyage";
import { type ControlName, type ControlsByName, problemControls, scenarioControls } from "./controls";
import type { ScenarioSource, Site, ExplorerSource } from "./data";
import { frozen } from "./freeze";
import { checkKind, checkSize } from "./limits";
import { writtenAs } from "./written";

export interface Parts {
  /** On what was assumed. */
  readonly notes: readonly Note[];
  readonly source: ExplorerSource;
  readonly available: ControlsByName;
  readonly stations: Site[];
  readonly bounds?: Box;
  readonly name?: string;
}

/** Terrain is read a little further than this round the voyage. */
const TERRAIN_REACH_M = 4000;

export function problemParts(given: Problem, place: string): Parts {
  const problem = checkedProblem(given);
  checkKind(problem, place);
  const { ships, slots, links, geometry } = problem;
  checkSize({ ships: ships.length, slots, links: links.count }, place);
  const stations = problem.stations.flatMap(({ id, kind }, like) => {
    const site = geometry && { id, like, latDeg: geometry.latDeg[like * slots], lonDeg: geometry.lonDeg[like * slots] };
    return site && !kind && Number.isFinite(site.latDeg) ? site : [];
  });
  return { notes: ownNotes(problem), source: { problem }, available: problemControls(problem), stations };
}

export async function scenarioParts(given: Scenario, place: string): Promise<Parts> {
  const givenSettings = await checkScenario(given);
  if (typeof givenSettings.channel?.model === "function") {
    givenSettings.fail(
      ["channel", "model"],
      "Your own function cannot run in the reader's browser. Explore the problem that loadProblem makes.",
    );
  }
  const givenSources = await loadSources(givenSettings);
  const original = voyageOf(givenSettings, givenSources);
  checkKind(headerOf(original), place);
  checkSize({ ships: original.ships.length, slots: original.slots }, place);
  checkSize({ links: checkedLinkEstimate(original) }, place);

  const scenario = frozen(given, givenSettings, original, givenSources.recording);
  checkSize({ fixes: scenario.ships!.reduce((sum, ship) => sum + (ship.timetable?.length ?? 0), 0) }, place);
  const settings = await checkScenario(scenario, place);
  const sources = await loadSources(settings);
  const voyage = voyageOf(settings, sources);
  // The links between ships take long, and nothing here needs them.
  const problem = voyageProblem({ ...voyage, relays: false });
  const available = scenarioControls(problem, voyage, settings);
  const startOf = (name: ControlName): number => Number(available[name]?.[0].start);
  const source: ExplorerSource = {
    scenario,
    settings,
    sources,
    starts: {
      stationPower: startOf("stationPower"),
      shipPower: startOf("shipPower"),
      mastHeight: startOf("mastHeight"),
    },
    switchedLand: sources.land && (await switchedLand(settings, sources.land.blocks)),
    notes: original.notes
      .filter((note) => !voyage.notes.some(({ text }) => text === note.text))
      .map((note) => ({ ...note, text: `At the start: ${note.text}` })),
  };
  const stations = settings.stations.map(({ id, position }, like) => ({ id: id!, like, ...position }));
  return { notes: original.notes, source, available, stations, bounds: boundsOf(problem, voyage), name: settings.name };
}

async function switchedLand(settings: Settings, blocks: boolean): Promise<ScenarioSource["switchedLand"]> {
  const land = blocks ? "none" : { height: DEFAULT_LAND_HEIGHT_M };
  const { landNotes: notes } = await loadSources({ ...settings, land });
  return { settings: land, written: blocks ? "none" : { height: writtenAs(DEFAULT_LAND_HEIGHT_M, "m") }, notes };
}

/** Where the page knows the land as well as the library would. */
function boundsOf({ geometry, stations, slots }: Problem, { land }: Voyage): Box | undefined {
  if (!land?.terrain.length) return land?.coast.box;
  const onEarth = geometry!.latDeg.map((latDeg, index) => (stations[Math.floor(index / slots)]?.kind ? NaN : latDeg));
  return widened(boxAround(onEarth, geometry!.lonDeg)!, TERRAIN_REACH_M);
}
