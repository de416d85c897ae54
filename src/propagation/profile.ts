/** The radio-climatic zones B, A1 and A2 of ITU-R P.1812. */
export const ZONES = ["sea", "coast", "inland"] as const;

/** The ground at one point along a radio path. */
export interface ProfilePoint {
  /** Its distance from the sender. */
  readonly distanceM: number;
  /** The height of the ground above the sea. */
  readonly groundM: number;
  /** The height of whatever stands on the ground, such as buildings or trees. */
  readonly clutterM: number;
  /** Its radio-climatic zone in ITU-R P.1812: `sea` (B), `coast` (A1) or `inland` (A2). */
  readonly zone: (typeof ZONES)[number];
}

const SPACING_M = 200;
const [LEAST_STEPS, MOST_STEPS] = [10, 200];
/** P.1812 counts land above this as inland. */
const HIGHEST_COAST_M = 100;
/** A sea point this near to each shore keeps the lengths of land and sea true. */
const SHORE_M = 1;

export function seaProfile(distanceM: number): ProfilePoint[] {
  return new ProfileBuilder(distanceM).finish(0, 0);
}

/** Makes a profile of evenly spaced points from the land along a path, with more points at each shore. */
export class ProfileBuilder {
  private readonly points: ProfilePoint[] = [{ distanceM: 0, groundM: 0, clutterM: 0, zone: "sea" }];
  private readonly stepM: number;
  private lastM = 0;

  constructor(private readonly distanceM: number) {
    this.stepM = distanceM / Math.max(LEAST_STEPS, Math.min(MOST_STEPS, Math.ceil(distanceM / SPACING_M)));
  }

  /** Level land, or one sample of terrain. Calls come in order of distance. */
  land(fromM: number, toM: number, groundM: number, clutterM: number): void {
    const zone = zoneOf(groundM);
    this.add(fromM, groundM, clutterM, zone);
    this.fill(toM, groundM, clutterM, zone);
    this.add(toM, groundM, clutterM, zone);
  }

  /** The sea from the last point up to a shore. */
  sea(toM: number): void {
    if (this.lastM > 0 && this.lastM + SHORE_M < toM) this.add(this.lastM + SHORE_M, 0, 0, "sea");
    this.fill(toM - SHORE_M, 0, 0, "sea");
    if (toM < this.distanceM) this.add(toM - SHORE_M, 0, 0, "sea");
  }

  /** Takes the height of the ground under each end. */
  finish(txGroundM: number, rxGroundM: number): ProfilePoint[] {
    const end = (distanceM: number, groundM: number): ProfilePoint => {
      return { distanceM, groundM, clutterM: 0, zone: groundM > 0 ? zoneOf(groundM) : "sea" };
    };
    this.sea(this.distanceM);
    this.points[0] = end(0, txGroundM);
    this.points.push(end(this.distanceM, rxGroundM));
    return this.points;
  }

  private fill(toM: number, groundM: number, clutterM: number, zone: ProfilePoint["zone"]): void {
    for (let step = Math.ceil(this.lastM / this.stepM); step * this.stepM < toM; step++) {
      this.add(step * this.stepM, groundM, clutterM, zone);
    }
  }

  private add(distanceM: number, groundM: number, clutterM: number, zone: ProfilePoint["zone"]): void {
    if (distanceM <= this.lastM) return;
    this.points.push({ distanceM, groundM, clutterM, zone });
    this.lastM = distanceM;
  }
}

function zoneOf(groundM: number): ProfilePoint["zone"] {
  return groundM > HIGHEST_COAST_M ? "inland" : "coast";
}
