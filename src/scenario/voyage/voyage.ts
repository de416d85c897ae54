import type { Land } from "../../geo/land";
import type { Orbit } from "../../geo/orbit";
import type { Sector } from "../../model/geometry";
import type { Note } from "../../model/notes";
import type { Modem } from "../../model/radio";
import type { EnergyAccount, Objective, Ship, Station } from "../../model/problem";
import type { Direction } from "../../model/schedule";
import type { WholeMessage } from "../../model/traffic";
import type { Track } from "../../tracks/track";
import type { ChannelModel, PathLossModel, Sea } from "../../propagation/propagation";

/** A scenario with every choice made: SI numbers, a track for each ship and fixed demands. Only the links are left. */
export interface Voyage {
  readonly startMs: number;
  readonly slots: number;
  readonly slotSeconds: number;
  /** Whether positions are on a flat plane, as `geo/plane` stores it. */
  readonly plane: boolean;
  /** The one band of a voyage that has no `bands`. `radiosOf` serves both cases. */
  readonly radio: Radio;
  readonly bands?: readonly VoyageBand[];
  /** Whether there are links between ships. */
  readonly relays: boolean;
  readonly channel: Channel;
  /** Absent on a plane. Where the channel ignores land, it still serves maps and notes. */
  readonly land?: Land;
  /** Shore stations, then satellites. */
  readonly stations: readonly VoyageStation[];
  /** Vessels, then buoys and aircraft. */
  readonly ships: readonly VoyageShip[];
  /** The listed messages, and then those of the streams in the order of their release. */
  readonly messages?: readonly VoyageMessage[];
  readonly streams?: readonly Stream[];
  readonly objective?: Objective;
  readonly energyBudgetJ?: number;
  readonly notes: readonly Note[];
  /** The scenario file, if there is one, for errors. */
  readonly file?: string;
}

export interface VoyageMessage extends WholeMessage {
  /** The id of the stream that made it. Nobody knows of such a message before its release, unlike a listed one. */
  readonly stream?: string;
}

/** What is known beforehand of a stream's messages. */
export interface Stream {
  readonly id: string;
  readonly direction: Direction;
  /** Their ids. */
  readonly ships: readonly string[];
  readonly bits: number;
  /** Between two messages of one ship: exactly, or on average. */
  readonly everySeconds: number;
  /** Infinity if its messages are due at the end. */
  readonly lifeSeconds: number;
  readonly weight: number;
  readonly arrivals: "periodic" | "poisson";
}

export interface Radio {
  readonly frequencyHz: number;
  /** Of one subcarrier. */
  readonly bandwidthHz: number;
  readonly subcarriers: number;
  /** How far interference lifts the noise: (σ² + M) / σ². */
  readonly marginDb: number;
  /** σ² + M in a subcarrier, in place of thermal noise, noise figure and margin. */
  readonly noiseW?: number;
  /** Slower links are left out. */
  readonly minRateBps: number;
  /** Absent if nobody chose one. The rate is then Shannon's, and a solve warns where no real modem would reach it. */
  readonly modem?: Modem;
  /** Plan with the ergodic rate under Rician fading of this linear K; 0 is Rayleigh. Absent: |h₀|² = 1. */
  readonly ricianK?: number;
}

export interface VoyageBand extends Radio {
  readonly id: string;
}

export interface Channel extends Sea {
  readonly model: ChannelModel | PathLossModel;
  /** Whether links end at the radio horizon. */
  readonly horizon: boolean;
  /** No link is longer. Infinity if there is no such limit. */
  readonly rangeM: number;
  /** A link's rate is its mean over this many moments of the slot. */
  readonly samplesPerSlot: number;
  /** How far through a slot (0 to 1) the nodes are placed, and a single sample is taken. */
  readonly slotShare: number;
  readonly shadowing?: Shadowing;
}

export interface Shadowing {
  readonly sigmaDb: number;
  /** The correlation falls to 1/e once the two ends have sailed this far between them... */
  readonly distanceM: number;
  /** ...or once this long has passed. Infinity if only movement changes it. */
  readonly seconds: number;
  readonly seed: number;
}

/** The radio of a station or a ship. */
export interface Terminal extends Pick<EnergyAccount, "battery" | "energyWeight"> {
  readonly id: string;
  readonly name?: string;
  readonly heightM: number;
  readonly gainDbi: number;
  readonly receiveGainDbi: number;
  readonly noiseFigureDb: number;
  /** Band numbers. A ship without any relays in those of the nearest shore station. */
  readonly bands?: readonly number[];
  /** Radiated powers, rising. The last is full power. */
  readonly powerLevelsW: readonly number[];
  /** The share of the amplifier's power that is radiated. */
  readonly amplifierEfficiency: number;
  /** Drawn on top of the amplifier's power while sending. */
  readonly circuitPowerW: number;
  /** Drawn for each link that ends here, while it is in use. */
  readonly receivePowerW: number;
}

/** A satellite's position and height are those at the start. */
export interface VoyageStation extends Terminal, Pick<Station, "kind"> {
  readonly satellite?: Satellite;
  /** Absent for an antenna that is alike in all directions. */
  readonly sector?: Sector;
  readonly latDeg: number;
  readonly lonDeg: number;
}

export interface Satellite {
  readonly orbit: Orbit;
  readonly minElevationDeg: number;
  /** Of the antenna that a ship points at it. */
  readonly shipGainDbi: number;
}

/** An aircraft's altitude at each stop of its timetable. It changes at a steady rate between them. */
export type Altitudes = readonly { readonly timeMs: number; readonly altitudeM: number }[];

export interface VoyageShip extends Terminal, Omit<Ship, "powerW" | "receivePowerW"> {
  readonly track: Track;
  /** Where they are given, `heightM` is the greatest of them. */
  readonly altitudes?: Altitudes;
  /** The ship is absent during a longer gap between two fixes. */
  readonly maxGapSeconds: number;
}

/** The ids of the ships at which data starts (`up`) or ends (`down`), or may do so when a stream's message arrives. */
export function shipsWithData({ ships, messages = [], streams = [] }: Voyage, direction: Direction): Set<string> {
  return new Set([
    ...ships.filter((ship) => (direction === "up" ? ship.uploadBits : ship.demandBits)).map(({ id }) => id),
    ...messages.flatMap(({ from, to }) => (direction === "up" ? from : to) ?? []),
    ...streams.flatMap((stream) => (stream.direction === direction ? stream.ships : [])),
  ]);
}

export function fullPowerW(terminal: Terminal): number {
  return terminal.powerLevelsW[terminal.powerLevelsW.length - 1];
}

/** What a sender draws while it radiates `levelW`. A link's power is this and its receiver's `receivePowerW`. */
export function sendingPowerW({ amplifierEfficiency, circuitPowerW }: Terminal, levelW: number): number {
  return levelW / amplifierEfficiency + circuitPowerW;
}

/** The level at which a link that draws `linkPowerW` in all radiates. */
export function radiatedPowerW(sender: Terminal, receiver: Terminal, linkPowerW: number): number {
  return (linkPowerW - receiver.receivePowerW - sender.circuitPowerW) * sender.amplifierEfficiency;
}

/** By band number. */
export function radiosOf({ radio, bands }: Pick<Voyage, "radio" | "bands">): readonly Radio[] {
  return bands ?? [radio];
}

/** The same voyage with one change made to the radio of every band. */
export function withRadios(voyage: Voyage, change: (radio: Radio) => Partial<Radio>): Voyage {
  const bands = voyage.bands?.map((band) => ({ ...band, ...change(band) }));
  return { ...voyage, radio: { ...voyage.radio, ...change(voyage.radio) }, bands };
}
