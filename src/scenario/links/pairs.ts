import { allNodes, isStation, shipIndex } from "../../model/roles";
import { sectorGain } from "../../propagation/sector";
import type { Points } from "../voyage/points";
import { shipsWithData, type Voyage } from "../voyage/voyage";

const FIRST_BAND = [0];

/** Which nodes may send to which in one slot, and in which bands. All lists are in the order of a problem's links. */
export class Pairs {
  readonly stations: readonly number[];
  /** Those that are present. */
  ships: readonly number[] = [];
  present: readonly number[] = [];
  private readonly shore: readonly number[];
  private readonly hasUplinks: boolean;
  /** By node. */
  private readonly bands: (readonly number[])[];
  /** By node: whether a link to it is in its own bands, and not in the sender's. */
  private readonly leads: readonly boolean[];

  constructor(private readonly voyage: Voyage) {
    this.stations = voyage.stations.map((_, node) => node);
    this.shore = this.stations.filter((node) => !voyage.stations[node].satellite);
    this.hasUplinks = shipsWithData(voyage, "up").size > 0;
    this.bands = allNodes(voyage).map((node) => node.bands ?? FIRST_BAND);
    this.leads = allNodes(voyage).map(({ kind, bands }, node) => isStation(voyage, node) || Boolean(kind && bands));
  }

  /**
   * A ship with no bands of its own relays in those of the nearest shore station, whose cell it is in.
   * Among the sectors of one mast, that is the one that faces it.
   */
  update(ships: readonly number[], points: Points): void {
    const { voyage, shore } = this;
    this.ships = ships;
    this.present = [...this.stations, ...ships];
    if (!voyage.bands || shore.length === 0) return;
    const gainTo = (station: number, ship: number): number => {
      const { sector } = voyage.stations[station];
      return sector ? sectorGain(sector, points.bearingDeg(station, ship)) : 1;
    };
    for (const ship of ships) {
      if (voyage.ships[shipIndex(voyage, ship)].bands) continue;
      const nearest = shore.reduce((a, b) => {
        const nearerM = points.distanceM(a, ship) - points.distanceM(b, ship);
        return nearerM > 0 || (nearerM === 0 && gainTo(b, ship) > gainTo(a, ship)) ? b : a;
      });
      this.bands[ship] = this.bands[nearest];
    }
  }

  /** Stations receive only if a ship has something to upload. */
  get receivers(): readonly number[] {
    return this.hasUplinks ? this.present : this.ships;
  }

  /** It may hold `to` itself. */
  sendersTo(to: number): readonly number[] {
    if (isStation(this.voyage, to)) return this.ships;
    return this.voyage.relays ? this.present : this.stations;
  }

  /** A station's bands; or else those of an aircraft or a buoy that names its own; or else the sender's. */
  bandsBetween(from: number, to: number): readonly number[] {
    return this.bands[this.leads[to] && (!this.leads[from] || isStation(this.voyage, to)) ? to : from];
  }
}
