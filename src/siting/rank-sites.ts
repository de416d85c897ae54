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

export interface SiteOptions extends StudyOptions {
  /** Candidate sites: positions, or `{ id, position }`. */
  readonly sites?: readonly (WrittenPosition | { readonly id: string; readonly position: WrittenPosition })[];
  /** Two or more points along a stretch of coast, on which `count` more candidates are placed. */
  readonly along?: readonly WrittenPosition[];
  /** Default 8. */
  readonly count?: number;
  /** The id of the station that moves. Default: the first. */
  readonly move?: string;
  /** The station stays, and each site gets a new one like it. */
  readonly add?: boolean;
  readonly solve?: SolveOptions;
  /** Called as each site is done. */
  readonly onSite?: (done: number, all: number) => void;
}

export interface RankedSite extends Position {
  /** From 1. */
  readonly rank: number;
  /** "as given" for the scenario unchanged. */
  readonly id: string;
  /** The antenna's, above the sea. */
  readonly heightM: number;
  readonly status: Status;
  /** Absent if no schedule was found. */
  readonly energyJ?: number;
  readonly lowerBoundJ?: number;
  /** Against the scenario as given. */
  readonly saving?: number;
  /** Without a schedule: the share of every ship's demand that could be served. */
  readonly servedShare?: number;
}

export interface SiteRanking extends Required<Noted> {
  /** The least energy first, and then those without a schedule, by the share that they serve. */
  readonly sites: readonly RankedSite[];
  /** Those that are there whatever the site. */
  readonly stations: readonly (Position & { readonly id: string; readonly name?: string })[];
  /** Each ship's positions, thinned. */
  readonly tracks: readonly (readonly Position[])[];
  readonly coast?: Coast;
  readonly plane: boolean;
}

/** Solves the scenario once for each site. The ships and their demands stay those of the scenario as given. */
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
