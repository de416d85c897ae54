import { note, type Note } from "../../model/notes";
import { counted, prefixed } from "../../text/wording";
import { radiosOf, type Radio, type Voyage } from "../voyage/voyage";

/** The widest LTE and NR carriers take up to about 6% of their frequency, as 35 MHz does at 600 MHz. */
const WIDEST_SHARE_OF_FREQUENCY = 0.08;
/** OFDM subcarriers of 15 to 120 kHz, and resource blocks, which are twelve of them. */
const OFDM_WIDTHS_HZ = [15e3, 30e3, 60e3, 120e3].flatMap((spacingHz) => [spacingHz, 12 * spacingHz]);
/** The resource blocks of a 5 MHz carrier. */
const FEWEST_BLOCKS = 25;

const ADVICE =
  "A ship uses one subcarrier at a time, so a subcarrier stands for one user's share of the carrier: " +
  "a 20 MHz cell that serves 4 ships at once is subcarriers: 4 and bandwidth: 4.5 MHz. See data/nr-cell.yaml.";

/** Warns of a band that no real system has. The usual cause is a count of resource blocks given as `subcarriers`. */
export function spectrumWarnings(voyage: Voyage): Note[] {
  return radiosOf(voyage).flatMap((radio, band) => {
    const doubt = doubtAbout(radio, voyage.ships.length);
    const what = `${counted(radio.subcarriers, "subcarrier")} of ${prefixed(radio.bandwidthHz, "Hz")}`;
    const where = voyage.bands ? `band ${voyage.bands[band].id}` : "the radio";
    return doubt ? note("implausible-spectrum", `${where} has ${what}, ${doubt}. ${ADVICE}`) : [];
  });
}

function doubtAbout({ subcarriers, bandwidthHz, frequencyHz }: Radio, ships: number): string | undefined {
  const totalHz = subcarriers * bandwidthHz;
  if (totalHz > WIDEST_SHARE_OF_FREQUENCY * frequencyHz) {
    return `or ${prefixed(totalHz, "Hz")} in all, which is wider than any real carrier at ${prefixed(frequencyHz, "Hz")}`;
  }
  const isOfdmGrid = OFDM_WIDTHS_HZ.includes(bandwidthHz) && subcarriers >= FEWEST_BLOCKS;
  if (isOfdmGrid && subcarriers > ships) {
    return `like the grid of an LTE or NR carrier, but ${counted(ships, "ship")} can use at most ${ships} of them`;
  }
  return undefined;
}
