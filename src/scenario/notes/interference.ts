import { fromDb, toDb } from "../../model/math";
import { note, type Note } from "../../model/notes";
import { figure, prefixed } from "../../text/wording";
import { LinkBudget } from "../links/link-budget";
import { evenlyFrom } from "../links/size";
import { fullPowerW, type Voyage, type VoyageBand } from "../voyage/voyage";

/** Interference 6 dB under σ² + M costs a link 1 dB. */
const HARMFUL_RATIO = fromDb(-6);
const SAMPLED_SLOTS = 120;
const SAMPLED_SHIPS = 64;
const MOST_WARNINGS = 5;

/** A station's signal at a ship, over σ² + M. */
interface Signal {
  readonly station: number;
  readonly band: number;
  readonly snr: number;
}

/** A band's subcarriers lie side by side, about its frequency. */
function overlap(a: VoyageBand, b: VoyageBand): boolean {
  const halfWidthsHz = (a.subcarriers * a.bandwidthHz + b.subcarriers * b.bandwidthHz) / 2;
  return a !== b && Math.abs(a.frequencyHz - b.frequencyHz) < halfWidthsHz * (1 - 1e-9);
}

/** The problem takes bands not to interfere. Says where bands on one frequency make that false. */
export function interferenceWarnings(voyage: Voyage): Note[] {
  const { bands = [], stations, ships } = voyage;
  if (!bands.some((a) => bands.some((b) => overlap(a, b)))) return [];
  const hasBand = (nodes: Voyage["stations" | "ships"], band: number): boolean =>
    nodes.some((node) => node.bands?.includes(band));
  const ofRelays = bands.flatMap((own, band) => {
    const other = bands.find((it, k) => overlap(own, it) && (hasBand(stations, k) || (k < band && hasBand(ships, k))));
    if (!other || !voyage.relays || hasBand(stations, band) || !hasBand(ships, band)) return [];
    return `the relays' band ${own.id} overlaps band ${other.id} at ${prefixed(own.frequencyHz, "Hz")}, so they do interfere. Give it another frequency.`;
  });
  const ofStations = clashesOf(voyage).map(([wanted, unwanted]) => {
    const [first, second] = [wanted, unwanted].map(
      ({ station, band }) => `${stations[station].id} in band ${bands[band].id}`,
    );
    return (
      `${first} and ${second} share ${prefixed(bands[wanted.band].frequencyHz, "Hz")} and are near enough to interfere. ` +
      `At a ship that both reach, the weaker lifts the noise by up to ${figure(Number(toDb(1 + unwanted.snr).toPrecision(2)))} dB, ` +
      "which the rates leave out. Give them one band, or different frequencies."
    );
  });
  return [...ofStations, ...ofRelays].slice(0, MOST_WARNINGS).map((text) => note("interference", text));
}

/** For each two stations that clash, their signals at the ship where the weaker one is strongest. The worst come first. */
function clashesOf(voyage: Voyage): [Signal, Signal][] {
  const { bands = [], stations } = voyage;
  const budget = new LinkBudget(voyage, { shadowing: false });
  const worst = new Map<string, [Signal, Signal]>();
  for (const slot of evenlyFrom(voyage.slots, SAMPLED_SLOTS)) {
    const { ships } = budget.moveTo(slot);
    for (const ship of evenlyFrom(ships.length, SAMPLED_SHIPS).map((k) => ships[k])) {
      const signals = stations
        .flatMap((sender, station) =>
          budget.pairs.bandsBetween(station, ship).map((band) => ({
            station,
            band,
            snr: budget.tune(station, ship, band, HARMFUL_RATIO) ? budget.snr(fullPowerW(sender)) : 0,
          })),
        )
        .filter(({ snr }) => snr >= HARMFUL_RATIO)
        .sort((a, b) => b.snr - a.snr);
      signals.forEach((weaker, rank) => {
        for (const stronger of signals.slice(0, rank)) {
          if (!overlap(bands[stronger.band], bands[weaker.band])) continue;
          const key = [stronger.station, weaker.station].sort().join();
          if (weaker.snr > (worst.get(key)?.[1].snr ?? 0)) worst.set(key, [stronger, weaker]);
        }
      });
    }
  }
  return [...worst.values()].sort((a, b) => b[1].snr - a[1].snr);
}
