// Upper bounds on the models' gains, by which a pair of nodes is ruled out without computing its path.
import { fromDb } from "../model/math";
import { SphericalDiffraction } from "./diffraction";
import { spreading } from "./flat-earth";
import { DEFAULT_SEA, radioHorizonM, wavelengthOf } from "./propagation";
import type { ChannelModel, Gain, PathLossModel, Sea } from "./propagation";

/** P.452's fits for distance and height each change formula once, with a step of under 0.02 dB. */
const FIT_STEPS_DB = 0.1;
/** P.1812 rounds the constant of free space from 92.45 dB down to 92.4 dB. */
const P1812_ROUNDING_DB = 0.05;

/**
 * A gain that the model cannot exceed over any land, with antennas this high or lower, at this distance or further.
 * Land only ever adds loss to a model of the sea, so each bound is that of open water.
 */
export function gainCeilingOf(model: ChannelModel | PathLossModel, frequencyHz: number, sea: Sea): Gain {
  // All that is known of a user's model is that its loss is 0 dB or more.
  if (typeof model === "function") return () => 1;
  const wavelengthM = wavelengthOf(frequencyHz);
  const timesFreeSpace = (factor: number): Gain => {
    return (_txHeightM, _rxHeightM, distanceM) => factor * spreading(wavelengthM, distanceM);
  };
  switch (model) {
    case "free-space":
      return timesFreeSpace(1);
    case "two-ray":
      // |sin a| is at most 1, and at most a.
      return (txHeightM, rxHeightM, distanceM) => {
        const sine = Math.min(1, (2 * Math.PI * txHeightM * rxHeightM) / (wavelengthM * distanceM));
        return 4 * sine * sine * spreading(wavelengthM, distanceM);
      };
    case "three-ray":
      // Three rays in phase have three times the field of one.
      return timesFreeSpace(9);
    case "round-earth": {
      // Inside the horizon, two rays at best add in phase. Beyond it, the loss grows with distance and falls with height.
      const diffraction = new SphericalDiffraction(frequencyHz, sea.polarization);
      return (txHeightM, rxHeightM, distanceM) =>
        spreading(wavelengthM, distanceM) *
        (distanceM < radioHorizonM(txHeightM, rxHeightM)
          ? 4
          : fromDb(FIT_STEPS_DB - diffraction.beyondHorizonDb(txHeightM, rxHeightM, distanceM)));
    }
    case "p1812": {
      // Even with a duct, equation (69) keeps the loss at or over that of line of sight, in which (9) has this focusing.
      const focusingDb = 2.6 * Math.log10(50 / (sea.timePercent ?? DEFAULT_SEA.timePercent));
      return timesFreeSpace(fromDb(P1812_ROUNDING_DB + focusingDb));
    }
  }
}
