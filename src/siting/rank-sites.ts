import type { Position } from "../geo/geodesy";
import { InputError } from "../model/errors";
import type { Coast } from "../model/geometry";
import { isWarning, note, noted, ownNotes, type Note, type Noted } from "../model/notes";
import type { Status } from "../model/result";
import { refuseExtensions } from "../model/traffic";
import type { Position as WrittenPosition, Scenario } from "../scenario/definition/scenario";
import { standOnTerrain } from "../scenario/land/resolve";
import { voyageProblem } from "../scenario/links/voyage-problem";
import type { Voyage, VoyageStation } from "../scenario/voyage/voyage";
import { solve } from "../schedulers/solve";
import type { SolveOptions } from "../schedulers/options";
import { didYouMean } from "../text/suggest";
import { counted, figure, someIds } from "../text/wording";
import { AS_GIVEN, candidatesOf } from "./candidates";
import { landAround, openStudy, sampledTracks, type Study, type StudyOptions } from "./study";

/** The candidate sites of `rankSites`, and how each is tried. Give `sites` or `along`, or both. */
export interface SiteOptions extends StudyOptions {
  /** Candidate sites: positions such as `[51.08, 1.19]`, or `{ id, position }`. */
  readonly sites?: readonly (
    | WrittenPosition
    | {
        /** The site's name in the ranking. */
        readonly id: string;
        /** Where it is. */
        readonly position: WrittenPosition;
      }
  )[];
  /** Two or more points along a stretch of coast, on which `count` more candidates are placed. */
  readonly along?: readonly WrittenPosition[];
  /** How many candidates to place along the coast. Default 8. */
  readonly count?: number;
  /** The id of the station that moves. Default: the first. */
  readonly move?: string;
  /** If true, the station stays, and each site gets a new one like it. By default the station moves to each site. */
  readonly add?: boolean;
  /** The options of each `solve`, such as `{ targetGap: 0.01 }` for a quicker ranking. */
  readonly solve?: SolveOptions;
  /** Called as each site is done, with the number that are done and the number in all. */
  readonly onSite?: (done: number, all: number) => void;
}

/** One site of a ranking, with what the schedule costs when the station stands there. */
export interface RankedSite extends Position {
  /** Its place in the ranking. The best is 1. */
  readonly rank: number;
  /** The site's name. It is "as given" for the scenario unchanged. */
  readonly id: string;
  /** The height of the antenna above the sea. */
  readonly heightM: number;
  /** How the solve for this site ended. */
  readonly status: Status;
  /** The energy of its schedule. Absent if no schedule was found. */
  readonly energyJ?: number;
  /** Proved: no schedule for this site needs less energy. Present if the method gives a bound. */
  readonly lowerBoundJ?: number;
  /** The share of the energy that it saves against the scenario as given. It is negative for a worse site. */
  readonly saving?: number;
  /** Without a schedule: the share of every ship's demand that could be served. */
  readonly servedShare?: number;
}

/** What `rankSites` gives. `plots.sites` draws it. */
export interface SiteRanking extends Required<Noted> {
  /** The sites, with the least energy first. Those without a schedule come last, by the share that they serve. */
  readonly sites: readonly RankedSite[];
  /** The stations that are there whichever site is chosen. */
  readonly stations: readonly (Position & {
    /** The station's id. */
    readonly id: string;
    /** Its name, if it has one. */
    readonly name?: string;
  })[];
  /** Some of each ship's positions, to draw on the map. */
  readonly tracks: readonly (readonly Position[])[];
  /** The land to draw on the map. */
  readonly coast?: Coast;
  /** True if the scenario is on a flat plane, and not on the earth. */
  readonly plane: boolean;
}

/**
 * Finds where a station should stand. It solves the scenario once as given, and once for each candidate site. The ships
 * and their demands stay those of the scenario as given.
 *
 * @param source - A scenario, or the path of a scenario or a track file.
 * @param options - The candidates, as `sites` or as points `along` a coast. By default the first station moves to each,
 *   and `joint` solves.
 * @returns The sites from the best to the worst.
 * @example
 * ```ts
 * const sites = [{ id: "Folkestone", position: "51.08, 1.19" }];
 * const ranking = await rankSites("data/strait.yaml", { sites, solve: { method: "cellular" } });
 * console.table(ranking.sites, ["rank", "id", "energyJ", "saving"]);
 * ```
 */
export async function rankSites(source: string | Scenario, options: SiteOptions): Promise<SiteRanking> {
  const study = await openStudy(source, options ?? {});
  const places = (await import("./schema.js")).checkSiteOptions(options, study.voyage.plane);
  const moved = movedIndex(study, options.move);
  const model = study.shore[moved];
  const { land, warnings } = await landAround(study, [
    ...(places.sites ?? []).map(({ position }) => position),
    ...(places.along ?? []),
  ]);
  const mastM = model.heightM - (study.groundM[moved] ?? 0);
  const masts = candidatesOf(places, land?.coast).map((site) => ({ ...site, heightM: mastM }));
  const candidates = await standOnTerrain(study.site, masts);

  const base = { ...study.voyage, land };
  const rows: Omit<RankedSite, "rank">[] = [];
  const found: { warning: Note; site: string }[] = [];
  for (const site of [undefined, ...candidates]) {
    const { id, latDeg, lonDeg, heightM } = site ?? { ...model, id: AS_GIVEN };
    const voyage = site ? withStation(base, moved, { ...model, latDeg, lonDeg, heightM }, options.add) : base;
    const problem = voyageProblem(voyage);
    refuseExtensions(problem, "rankSites");
    const result = await solve(problem, options.solve);
    const { status, energyJ, lowerBoundJ, failure } = result;
    found.push(
      ...ownNotes(result)
        .filter(isWarning)
        .map((warning) => ({ warning, site: id })),
    );
    options.solve?.signal?.throwIfAborted();
    const givenJ = site ? rows[0].energyJ : energyJ;
    const saving = energyJ !== undefined && givenJ ? 1 - energyJ / givenJ : undefined;
    const servedShare = failure?.diagnosis?.servedShare;
    rows.push({
      id,
      latDeg,
      lonDeg,
      heightM,
      status,
      energyJ,
      lowerBoundJ: failure ? undefined : lowerBoundJ,
      saving,
      servedShare,
    });
    options.onSite?.(rows.length, candidates.length + 1);
  }
  rows.sort((a, b) => (a.energyJ ?? Infinity) - (b.energyJ ?? Infinity) || (b.servedShare ?? 0) - (a.servedShare ?? 0));

  const change = options.add ? `adds a station like ${model.id}` : `takes the place of ${model.id}`;
  const rule = `Sites: each of ${counted(candidates.length, "candidate")} ${change}, on a mast of ${figure(mastM)} m. The ships and their demands stay the same.`;
  const staying = study.shore.filter((_, index) => options.add || index !== moved);
  return {
    sites: rows.map((row, index) => ({ rank: index + 1, ...row })),
    stations: staying.map(({ id, name, latDeg, lonDeg }) => ({ id, name, latDeg, lonDeg })),
    tracks: sampledTracks(study).map((track) =>
      track.filter(({ isReached }) => isReached).map(({ latDeg, lonDeg }) => ({ latDeg, lonDeg })),
    ),
    coast: land?.coast,
    plane: base.plane,
    ...noted([
      ...base.notes,
      ...warnings,
      ...worstOfEachCode(found),
      ...[rule, ...closeCall(rows)].map((text) => note("siting", text)),
    ]),
  };
}

function movedIndex({ shore }: Study, id: string | undefined): number {
  const ids = shore.map((station) => station.id);
  if (id === undefined || ids.includes(id)) return id === undefined ? 0 : ids.indexOf(id);
  throw new InputError(`"${id}" is no shore station of this scenario.${didYouMean(String(id), ids)}`, "move");
}

function withStation(voyage: Voyage, index: number, station: VoyageStation, add?: boolean): Voyage {
  const stations = [...voyage.stations];
  let id = station.id;
  while (add && [...stations, ...voyage.ships].some((node) => node.id === id)) id += "+";
  stations.splice(index, add ? 0 : 1, { ...station, id });
  return { ...voyage, stations };
}

/** The solves' warnings, each with the sites at which it arose. */
function worstOfEachCode(found: readonly { warning: Note; site: string }[]): Note[] {
  return [...new Set(found.map(({ warning }) => warning.code))].flatMap((code) => {
    const ofCode = found.filter(({ warning }) => warning.code === code);
    const hasShare = ofCode[0].warning.share !== undefined;
    const sitesOf = (cases: typeof found): string => someIds([...new Set(cases.map(({ site }) => site))]);
    if (!hasShare) {
      return [...new Set(ofCode.map(({ warning }) => warning.text))].map((text) =>
        note(code, `${text} Sites: ${sitesOf(ofCode.filter(({ warning }) => warning.text === text))}.`),
      );
    }
    const { warning, site } = ofCode.reduce((a, b) => (b.warning.share! > a.warning.share! ? b : a));
    return { ...warning, text: `${warning.text} Sites: ${sitesOf(ofCode)}. The share is that at the worst, ${site}.` };
  });
}

/** A ranking is no finer than the solver's gap. */
function closeCall([best, ...others]: readonly Omit<RankedSite, "rank">[]): string[] {
  const rivals = others.filter(({ lowerBoundJ = Infinity }) => lowerBoundJ < (best.energyJ ?? 0)).map(({ id }) => id);
  return rivals.length === 0 ? [] : [`Within the solver's gap, ${rivals.join(", ")} may be as good as ${best.id}.`];
}
