import { Bullington } from "./bullington";
import { checkPositive, checkProfile } from "./checks";
import { EFFECTIVE_EARTH_RADIUS_M, wavelengthOf, type LinkPath } from "./propagation";

/**
 * What land adds to the loss over open sea, by the delta-Bullington method: `start`, then `land`, then `excessDb`.
 * The method's loss is Lbull(profile) + max(Lsphere − Lbull(smooth), 0). With the sea as the smooth surface the second
 * term is the same with and without the land, so the excess is Lbull(land and sea) − Lbull(sea).
 */
export class LandLoss {
  private readonly obstacles: Bullington;
  private readonly seaAlone: Bullington;
  private distanceM = 0;

  constructor(frequencyHz: number) {
    this.obstacles = new Bullington(wavelengthOf(frequencyHz));
    this.seaAlone = new Bullington(wavelengthOf(frequencyHz));
  }

  /** Heights are above the sea. */
  start(txHeightM: number, rxHeightM: number, distanceM: number): void {
    this.distanceM = distanceM;
    this.obstacles.start(txHeightM, rxHeightM, distanceM, EFFECTIVE_EARTH_RADIUS_M);
    this.seaAlone.start(txHeightM, rxHeightM, distanceM, EFFECTIVE_EARTH_RADIUS_M);
  }

  land(fromM: number, toM: number, groundM: number, clutterM: number): void {
    if (groundM + clutterM <= 0) return;
    if (fromM === toM) this.obstacles.addEdge(fromM, groundM + clutterM);
    else this.obstacles.addLevel(fromM, toM, groundM + clutterM);
  }

  excessDb(): number {
    if (this.obstacles.isClear()) return 0;
    this.obstacles.addLevel(0, this.distanceM, 0);
    this.seaAlone.addLevel(0, this.distanceM, 0);
    return Math.max(0, this.obstacles.lossDb() - this.seaAlone.lossDb());
  }
}

/**
 * Computes the loss that land adds to a path over the sea, by the delta-Bullington diffraction method of ITU-R P.526.
 * Add it to the loss of any model of the open sea.
 *
 * @param path - The frequency, the two antennas' heights above the sea, and the profile of the ground between them.
 * @returns The excess loss in dB. It is 0 over open water.
 * @example
 * ```ts
 * const sea = { groundM: 0, clutterM: 0, zone: "sea" } as const;
 * const island = { distanceM: 5000, groundM: 60, clutterM: 15, zone: "coast" } as const;
 * const profile = [{ ...sea, distanceM: 0 }, island, { ...sea, distanceM: 10_000 }];
 * console.log(landLossDb({ frequencyHz: 1.9e9, txHeightM: 50, rxHeightM: 20, profile }));
 * ```
 */
export function landLossDb(path: Pick<LinkPath, "frequencyHz" | "txHeightM" | "rxHeightM" | "profile">): number {
  const { frequencyHz, txHeightM, rxHeightM, profile } = path ?? {};
  checkPositive({ frequencyHz, txHeightM, rxHeightM });
  checkProfile(profile);
  const loss = new LandLoss(frequencyHz);
  loss.start(txHeightM, rxHeightM, profile[profile.length - 1].distanceM);
  for (const { distanceM, groundM, clutterM } of profile.slice(1, -1))
    loss.land(distanceM, distanceM, groundM, clutterM);
  return loss.excessDb();
}
