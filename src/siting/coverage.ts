import { boxAround, METRES_PER_DEGREE, sidesM, squeezeAt, widened } from "../geo/box";
import { shoreOf } from "../geo/coast/shore";
import { wrapLonDeg, type Position } from "../geo/geodesy";
import { InputError } from "../model/errors";
import type { Box, Coast, Sector } from "../model/geometry";
import { note, noted, type Noted } from "../model/notes";
import { shipNode } from "../model/roles";
import type { Quantity, Scenario } from "../scenario/definition/scenario";
import { LinkBudget } from "../scenario/links/link-budget";
import type { Voyage, VoyageShip } from "../scenario/voyage/voyage";
import { figure } from "../text/wording";
import { anchored, trackOf } from "../tracks/route";
import { landAround, openStudy, sampledTracks, shoreRateBps, type Study, type StudyOptions } from "./study";

/** The area and the grid of `coverage`. */
export interface CoverageOptions extends StudyOptions {
  /** How far round the stations to look, such as `"20 km"`. Default: as far as they reach the fleet. */
  readonly around?: Quantity;
  /** How many cells the grid has from west to east. Default 150. */
  readonly cells?: number;
}

/** The rate from the stations over the water, on a grid. `plots.coverage` draws it. */
export interface Coverage extends Required<Noted> {
  /** The area that the grid covers. */
  readonly box: Box;
  /** The latitude of the centre of each row, from the south. */
  readonly latDeg: readonly number[];
  /** The longitude of the centre of each column, from the west. */
  readonly lonDeg: readonly number[];
  /**
   * The rate on one subcarrier from the best station, as `[row][column]`. It is 0 where there is no link, and NaN
   * inland.
   */
  readonly rateBps: readonly (readonly number[])[];
  /** The share of the water in the box that has a link. */
  readonly coveredShare: number;
  /** The shore stations. */
  readonly stations: readonly (Position & {
    /** The station's id. */
    readonly id: string;
    /** Its name, if it has one. */
    readonly name?: string;
    /** Where its antenna points, if it is a sector antenna. */
    readonly sector?: Sector;
  })[];
  /** The land to draw on the map. */
  readonly coast?: Coast;
  /** True if the scenario is on a flat plane, and not on the earth. */
  readonly plane: boolean;
}

/** Width over height, as of a figure. */
const ASPECT = 1.4;
const LEAST_SIDE_M = 2000;
/** A cell's rate is the mean of four points, as shares of the cell from its centre, so that lobes leave no moiré. */
const SAMPLES = [
  [-0.375, -0.125],
  [-0.125, 0.375],
  [0.125, -0.375],
  [0.375, 0.125],
];

/**
 * Computes the rate that a ship would get from the shore stations at each place on the water. The ship is the fleet's
 * ship of median height, and shadowing is left out.
 *
 * @param source - A scenario, or the path of a scenario or a track file.
 * @param options - By default the grid is 150 cells wide, and goes as far as the stations reach the fleet.
 * @returns The grid of rates, which `plots.coverage` draws.
 * @example
 * ```ts
 * const grid = await coverage("data/strait.yaml", { around: "30 km", cells: 40 });
 * console.log(grid.coveredShare);
 * ```
 */
export async function coverage(source: string | Scenario, options: CoverageOptions = {}): Promise<Coverage> {
  const { around: rangeM, cells: columns = 150 } = (await import("./schema.js")).checkCoverageOptions(options);
  const study = await openStudy(source, options);
  const box = boxOf(study, rangeM);
  const corners = [box.southDeg, box.northDeg].flatMap((latDeg) =>
    [box.westDeg, box.eastDeg].map((lonDeg) => ({ latDeg, lonDeg })),
  );
  const { land, warnings } = await landAround(study, corners);
  const shore = land && shoreOf(land.coast);

  const rows = Math.max(2, Math.round(columns / ASPECT));
  const [latStepDeg, lonStepDeg] = [(box.northDeg - box.southDeg) / rows, (box.eastDeg - box.westDeg) / columns];
  const latDeg = Array.from({ length: rows }, (_, row) => box.southDeg + (row + 0.5) * latStepDeg);
  const lonDeg = Array.from({ length: columns }, (_, column) => box.westDeg + (column + 0.5) * lonStepDeg);
  const ship = typicalShip(study.voyage);
  const channel = { ...study.voyage.channel, samplesPerSlot: 1, shadowing: undefined };
  const voyage = { ...study.voyage, slots: 1, stations: study.shore, channel, land };
  let [water, covered] = [0, 0];
  const rateBps = latDeg.map((lat) => {
    const inlandM = lonDeg.map((lon) => shore?.inlandM(lat, lon) ?? 0);
    // A cell that the coast cuts is kept, so that the colours reach the shore.
    const wet = [...lonDeg.keys()].filter((column) => inlandM[column] <= 0.71 * latStepDeg * METRES_PER_DEGREE);
    const points = wet.flatMap((column) =>
      SAMPLES.map(([north, east]) => ({
        latDeg: lat + north * latStepDeg,
        lonDeg: wrapLonDeg(lonDeg[column] + east * lonStepDeg),
      })),
    );
    const ratesBps = ratesAt(voyage, ship, points);
    const row = lonDeg.map(() => NaN);
    wet.forEach((column, k) => {
      row[column] = SAMPLES.reduce((sum, _, sample) => sum + ratesBps[k * SAMPLES.length + sample], 0) / SAMPLES.length;
      water += Number(inlandM[column] === 0);
      covered += Number(inlandM[column] === 0 && row[column] > 0);
    });
    return row;
  });

  const stations = study.shore.map(({ id, name, latDeg, lonDeg, sector }) => ({
    id,
    name,
    latDeg,
    lonDeg,
    ...(sector && { sector }),
  }));
  const receiver = `Coverage: for a ship with an antenna of ${figure(ship.receiveGainDbi)} dBi, ${figure(ship.heightM)} m high.`;
  const notes = [...study.voyage.notes, ...warnings, note("siting", receiver)];
  return {
    box,
    latDeg,
    lonDeg,
    rateBps,
    coveredShare: covered / water || 0,
    stations,
    coast: land?.coast,
    plane: voyage.plane,
    ...noted(notes),
  };
}

function boxOf(study: Study, rangeM?: number): Box {
  const reached = rangeM
    ? []
    : sampledTracks(study)
        .flat()
        .filter(({ isReached }) => isReached);
  const places = [...study.shore, ...reached];
  const inner = boxAround(
    places.map(({ latDeg }) => latDeg),
    places.map(({ lonDeg }) => lonDeg),
  )!;
  const box = widened(inner, rangeM ?? Math.max(LEAST_SIDE_M / 2, 0.08 * Math.max(...sidesM(inner))));
  const [widthM, heightM] = sidesM(box);
  const moreLatDeg = Math.max(0, widthM / ASPECT - heightM) / 2 / METRES_PER_DEGREE;
  const moreLonDeg =
    Math.max(0, heightM * ASPECT - widthM) / 2 / METRES_PER_DEGREE / squeezeAt((box.southDeg + box.northDeg) / 2);
  const [southDeg, northDeg] = [Math.max(-90, box.southDeg - moreLatDeg), Math.min(90, box.northDeg + moreLatDeg)];
  return { southDeg, northDeg, westDeg: box.westDeg - moreLonDeg, eastDeg: box.eastDeg + moreLonDeg };
}

/** The vessel whose antenna is of median height. */
function typicalShip({ ships, file }: Voyage): VoyageShip {
  const vessels = ships.filter(({ kind }) => !kind).sort((a, b) => a.heightM - b.heightM);
  if (vessels.length === 0) throw new InputError("A coverage map needs a ship, for its antenna.", file);
  return vessels[vessels.length >> 1];
}

/** Through the scenario's own link budget, with a copy of the ship at anchor at each point. */
function ratesAt(voyage: Voyage, ship: VoyageShip, points: readonly Position[]): number[] {
  const ships = points.map((point) => {
    return { ...ship, track: trackOf(ship.id, anchored(point, voyage.startMs)), maxGapSeconds: Infinity };
  });
  const budget = new LinkBudget({ ...voyage, ships });
  budget.moveTo(0);
  return points.map((_, k) => shoreRateBps(budget, voyage.stations, shipNode(voyage, k)));
}
