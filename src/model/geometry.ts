/** Where the nodes are, for maps and for the notes on a schedule. Schedulers never read it. */
export interface Geometry {
  /** Start of slot 0, in milliseconds since 1970 UTC. */
  readonly startMs: number;
  /**
   * Each node's latitude in the middle of each slot, at index `node * slots + slot`. Stations are numbered first, and
   * then ships. It is NaN while a node is absent.
   */
  readonly latDeg: Float64Array;
  /** The longitudes, in the same order. */
  readonly lonDeg: Float64Array;
  /**
   * True if the voyage is on a flat plane. The degrees then stand for metres north and east, and name no place on the
   * earth.
   */
  readonly plane?: boolean;
  /** The land round the voyage, whether or not the channel heeds it. */
  readonly coast?: Coast;
  /** The channel model and the antennas that gave the rates. */
  readonly channel?: ChannelFacts;
}

/**
 * An area between two latitudes and two longitudes. West is less than east, so a box across 180° has a longitude beyond
 * ±180.
 */
export interface Box {
  /** The latitude of its southern edge. */
  readonly southDeg: number;
  /** The latitude of its northern edge. */
  readonly northDeg: number;
  /** The longitude of its western edge. */
  readonly westDeg: number;
  /** The longitude of its eastern edge. */
  readonly eastDeg: number;
}

/** The land within a box. A point is on land if more rings go round it anticlockwise than clockwise. */
export interface Coast {
  /** The area that it covers. */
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
  /** The name of the channel model. Absent for a function of your own. */
  readonly model?: string;
  /** The height of the evaporation duct, which the model `three-ray` uses. */
  readonly ductHeightM: number;
  /** True if the rates were computed as if there were no land. */
  readonly ignoresLand: boolean;
  /** The carrier frequency of each band. */
  readonly frequenciesHz: readonly {
    /** The band's id. It is empty where the problem names no bands. */
    readonly band: string;
    /** Its carrier frequency. */
    readonly frequencyHz: number;
  }[];
  /** The antenna of each node. */
  readonly antennas: readonly {
    /** The node's id. */
    readonly id: string;
    /** The antenna's height above the water. */
    readonly heightM: number;
    /** The height of the terrain under the mast, above the water. Absent without terrain. */
    readonly groundM?: number;
    /** Where it points. Absent if it is alike in all directions. */
    readonly sector?: Sector;
  }[];
}

/** An antenna that points one way. */
export interface Sector {
  /** The direction of its boresight, clockwise from north. */
  readonly azimuthDeg: number;
  /** The angle between the two directions in which the gain is 3 dB down. */
  readonly beamwidthDeg: number;
  /** The most by which the gain in any direction lies under that of the boresight. */
  readonly frontToBackDb: number;
}

/** The sector antenna of the node with this id, if it has one. */
export function sectorOf(geometry: Geometry | undefined, id: string): Sector | undefined {
  return geometry?.channel?.antennas.find((antenna) => antenna.id === id)?.sector;
}
