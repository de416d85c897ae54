/** Where the nodes are, for maps and for the notes on a schedule. Schedulers never read it. */
export interface Geometry {
  /** Start of slot 0, in milliseconds since 1970 UTC. */
  readonly startMs: number;
  /** Position at mid-slot, at index `node * slots + slot`. NaN while a node is absent. */
  readonly latDeg: Float64Array;
  readonly lonDeg: Float64Array;
  /** The voyage is on a flat plane, and the degrees stand for metres as `geo/plane` says. */
  readonly plane?: boolean;
  /** The land round the voyage, whether or not the channel heeds it. */
  readonly coast?: Coast;
  readonly channel?: ChannelFacts;
}

/** West is less than east, so a box across 180° has a longitude beyond ±180. */
export interface Box {
  readonly southDeg: number;
  readonly northDeg: number;
  readonly westDeg: number;
  readonly eastDeg: number;
}

/** The land within a box. A point is on land if more rings go round it anticlockwise than clockwise. */
export interface Coast {
  readonly box: Box;
  /** Longitude and latitude of each vertex in turn, for one ring after another. A ring's last joins its first. */
  readonly lonLatDeg: Float64Array;
  /** Where each ring ends in `lonLatDeg`. */
  readonly ringEnds: Uint32Array;
  /** Whose data this is, to print on a map. */
  readonly credit: string;
}

/** What it takes to tell whether a link is within its model's range of validity. Nodes and bands go by id. */
export interface ChannelFacts {
  /** Absent for a user's own function. */
  readonly model?: string;
  readonly ductHeightM: number;
  readonly ignoresLand: boolean;
  /** The id is empty where the problem names no bands. */
  readonly frequenciesHz: readonly { readonly band: string; readonly frequencyHz: number }[];
  /** Heights are above the water. `groundM` is that of the terrain under a mast, where there is any. */
  readonly antennas: readonly {
    readonly id: string;
    readonly heightM: number;
    readonly groundM?: number;
    readonly sector?: Sector;
  }[];
}

/** An antenna that points one way. */
export interface Sector {
  /** Of its boresight, clockwise from north. */
  readonly azimuthDeg: number;
  /** Between the two directions that are 3 dB down. */
  readonly beamwidthDeg: number;
  /** The most that any direction is down. */
  readonly frontToBackDb: number;
}

/** The sector antenna of the node with this id, if it has one. */
export function sectorOf(geometry: Geometry | undefined, id: string): Sector | undefined {
  return geometry?.channel?.antennas.find((antenna) => antenna.id === id)?.sector;
}
