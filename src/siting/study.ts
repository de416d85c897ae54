// What a coverage map and a ranking of sites both start from.
import { openInput } from "../formats/input";
import type { LoadOptions } from "../formats/load-options";
import type { Position } from "../geo/geodesy";
import type { Land } from "../geo/land";
import { InputError } from "../model/errors";
import type { Note } from "../model/notes";
import { isStation, nodeCount } from "../model/roles";
import { checkScenario } from "../scenario/definition/read-scenario";
import type { Scenario } from "../scenario/definition/scenario";
import type { Settings } from "../scenario/definition/schema";
import { resolveLand } from "../scenario/land/resolve";
import type { Site } from "../scenario/land/settings";
import { LinkBudget } from "../scenario/links/link-budget";
import { evenlyFrom } from "../scenario/links/size";
import { loadFleet } from "../scenario/sources";
import { voyageOf } from "../scenario/voyage-of";
import { slotTimeMs } from "../scenario/voyage/timeline";
import { type Voyage, type VoyageStation } from "../scenario/voyage/voyage";

export interface Study {
  readonly settings: Settings;
  readonly voyage: Voyage;
  readonly site: Site;
  /** The stations that are no satellites. They have the first node numbers. */
  readonly shore: readonly VoyageStation[];
  /** By shore station: the height of the terrain under it. */
  readonly groundM: readonly number[];
}

/** What `coverage` and `rankSites` both take. */
export interface StudyOptions {
  /** How to read a track file, as for `loadProblem`. */
  readonly load?: LoadOptions;
}

export async function openStudy(source: string | Scenario, { load }: StudyOptions): Promise<Study> {
  const input = await openInput(source, load);
  if (input.kind !== "scenario") {
    throw new InputError(
      "A scenario or a track file is needed here, since links alone say nothing of other places.",
      input.files[0],
    );
  }
  const settings = await checkScenario(input.scenario);
  const { sources, fleet } = await loadFleet(settings);
  const voyage = voyageOf(settings, sources, fleet);
  const shore = voyage.stations.filter(({ satellite }) => !satellite);
  if (shore.length === 0) settings.fail(["stations"], "A shore station is needed here, for its radio and its mast.");
  const water = { levelM: voyage.land?.waterLevelM ?? 0, notes: [] };
  const site: Site = { land: voyage.land?.blocks ? (settings.land ?? {}) : "none", water };
  return { settings, voyage, site, shore, groundM: sources.groundM ?? [] };
}

/** The study's land, read again so that it takes in more places, and the gaps in its terrain. */
export async function landAround(
  { voyage, site, shore }: Study,
  around: readonly Position[],
): Promise<{ land?: Land; warnings: Note[] }> {
  if (voyage.plane) return { warnings: [] };
  const [startMs, endMs] = [voyage.startMs, slotTimeMs(voyage, voyage.slots, 0)];
  const tracks = voyage.ships.map(({ track }) => track);
  const { land, notes } = await resolveLand(site, { stations: shore, tracks, startMs, endMs, around });
  return {
    land,
    warnings: notes.filter(({ code }) => code === "terrain-gap"),
  };
}

const MOST_SAMPLED_SLOTS = 60;

/** Each ship's positions in evenly spaced slots, with whether a shore station reaches it there. */
export function sampledTracks({ voyage, shore }: Study): (Position & { isReached: boolean })[][] {
  const budget = new LinkBudget(voyage, { shadowing: false });
  const tracks = Array.from({ length: nodeCount(voyage) }, (): (Position & { isReached: boolean })[] => []);
  for (const slot of evenlyFrom(voyage.slots, MOST_SAMPLED_SLOTS)) {
    for (const ship of budget.moveTo(slot).ships) {
      tracks[ship].push({ ...budget.placement.positionOf(ship), isReached: shoreRateBps(budget, shore, ship) > 0 });
    }
  }
  return tracks.filter((_, node) => !isStation(voyage, node));
}

/** The rate on one subcarrier from the best shore station, at full power. */
export function shoreRateBps(budget: LinkBudget, shore: readonly VoyageStation[], ship: number): number {
  let bestBps = 0;
  shore.forEach((_, node) => {
    for (const band of budget.pairs.bandsBetween(node, ship)) {
      bestBps = Math.max(bestBps, budget.fullRateBps(node, ship, band));
    }
  });
  return bestBps;
}
