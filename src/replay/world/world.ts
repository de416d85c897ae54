import { voyageProblem, withoutStream } from "../../scenario/links/voyage-problem";
import { streamMessages } from "../../scenario/messages/streams";
import { slotTimeMs } from "../../scenario/voyage/timeline";
import { radiatedPowerW, withRadios, type Radio } from "../../scenario/voyage/voyage";
import { findLink, isFullPower } from "../../model/links";
import { fromDb, toDb } from "../../model/math";
import type { Problem } from "../../model/problem";
import { nodeAt, shipIndex } from "../../model/roles";
import { modemSpec } from "../../propagation/modem";
import type { Measurement, Order, ShipReport } from "../past";
import { withRates } from "../rates";
import type { Setting } from "../setting";
import { Signals } from "../signals";
import { deviatedTrack, recentFixes, withTracks } from "../tracks";
import { isCertain, shipsStray } from "../uncertainty";
import { deviationAfter, drawDisturbances, isSilent, type Disturbance } from "./disturbances";
import { withShadowsAndFades } from "./true-links";

/** The links of the ships where they really are, before shadowing and fading. */
interface Calm {
  readonly problem: Problem;
  readonly signals: Signals;
}

/** What really happens in one trial. No policy is ever given it. */
export class World {
  constructor(
    private readonly setting: Setting,
    /** The true links, however slow. Its geometry says which ships are really there. */
    readonly truth: Problem,
    readonly disturbances: readonly Disturbance[],
    private readonly calm: Calm,
    /** By calm link: what shadowing and fading add to its signal. */
    private readonly gainsDb?: Float32Array,
  ) {}

  static draw(given: Setting, trial: number): World {
    const setting = withArrivalsOf(trial, given);
    const disturbances = drawDisturbances(setting, trial);
    const calm = calmLinks(setting, disturbances);
    const { problem: rough, gainsDb } = withShadowsAndFades(calm.problem, calm.signals, setting, trial);
    const { slot, from, to, rateBps } = rough.links;
    const isOff = (node: number, link: number): boolean => isSilent(disturbances[shipIndex(rough, node)], slot[link]);
    const truth = withRates(rough, (link) => (isOff(from[link], link) || isOff(to[link], link) ? 0 : rateBps[link]));
    const { messages } = setting.problem;
    const whole = { ...truth, ...(messages && { messages }), geometry: calm.problem.geometry };
    return new World(setting, whole, disturbances, calm, gainsDb);
  }

  /** Every message and limit of the voyage, on the links as they were loaded. */
  get problem(): Problem {
    return this.setting.problem;
  }

  get hasMessages(): boolean {
    return this.setting.hasMessages;
  }

  /** The truth, with the links left out that a forecast would leave out. */
  oracleProblem(): Problem {
    const { band, rateBps } = this.truth.links;
    const { radios } = this.setting;
    return withRates(this.truth, (link) => (rateBps[link] < radios[band[link]].minRateBps ? 0 : rateBps[link]));
  }

  canSend(node: number, slot: number): boolean {
    const { slots, geometry } = this.truth;
    const isAbsent = this.setting.voyage !== undefined && Number.isNaN(geometry?.latDeg[node * slots + slot]);
    return !isAbsent && !isSilent(this.disturbances[shipIndex(this.truth, node)], slot);
  }

  rateBps(slot: number, { from, to, band, powerW }: Order): number {
    const { links } = this.truth;
    const link = findLink(links, slot, from, to, powerW, band);
    if (link >= 0) return links.rateBps[link];
    // A power level that was worth listing in the forecast may not be in the truth, but it still works.
    const { voyage, radios } = this.setting;
    const full = findLink(links, slot, from, to, undefined, band);
    if (full < 0 || !voyage) return 0;
    const levelOf = (drawnW: number): number => radiatedPowerW(nodeAt(voyage, from), nodeAt(voyage, to), drawnW);
    const stepDb = toDb(levelOf(powerW) / levelOf(links.powerW[full]));
    const { law, hasCeiling } = radios[band];
    if (!hasCeiling) return law.rateBps(law.snr(links.rateBps[full]) * fromDb(stepDb));
    // It keeps the share of the rate at full power that the modem would keep at this slot's mean signal.
    const { signals } = this.calm;
    const { calmLink, gainDb } = this.behind(full);
    const fullBps = signals.rateAfterGain(calmLink, gainDb);
    return fullBps > 0 ? (links.rateBps[full] * signals.rateAfterGain(calmLink, gainDb + stepDb)) / fullBps : 0;
  }

  /** What the ships have said by the start of a slot. A silence is noticed once a slot of it has passed. */
  reportsAt(slot: number): ShipReport[] {
    const { voyage, errors } = this.setting;
    return this.disturbances.map((disturbance, ship) => {
      const silentSinceSlot = isSilent(disturbance, slot - 1) ? disturbance.silentFrom : undefined;
      if (!voyage) return { silentSinceSlot };
      if (errors.isDeadReckoned)
        return { silentSinceSlot, fixes: recentFixes(voyage.ships[ship], slotTimeMs(voyage, slot, 0)) };
      return { silentSinceSlot, deviation: deviationAfter(disturbance, slot * voyage.slotSeconds) };
    });
  }

  measurementsBefore(slot: number): Measurement[] {
    const { links } = this.truth;
    const { errors, radios } = this.setting;
    const measurements: Measurement[] = [];
    for (let link = links.slotStart[slot - 1] ?? 0; link < links.slotStart[slot]; link++) {
      if (isFullPower(links, link))
        measurements.push({
          from: links.from[link],
          to: links.to[link],
          band: links.band[link],
          rateBps: links.rateBps[link],
          ...(errors.shadowing && radios[links.band[link]].hasCeiling && { snr: this.snr(link) }),
        });
    }
    return measurements;
  }

  private snr(link: number): number {
    const { calmLink, gainDb } = this.behind(link);
    return this.calm.signals.snr(calmLink) * fromDb(gainDb);
  }

  /** The calm link that a true one came from, and what was added to its signal. */
  private behind(link: number): { calmLink: number; gainDb: number } {
    const { slot, from, to, powerW, band } = this.truth.links;
    const calmLink = findLink(this.calm.problem.links, slot[link], from[link], to[link], powerW[link], band[link]);
    return { calmLink, gainDb: this.gainsDb?.[calmLink] ?? 0 };
  }
}

function withArrivalsOf(trial: number, setting: Setting): Setting {
  const { problem, foreseen = [], voyage, errors, seed } = setting;
  if (errors.arrivals !== "redrawn" || !voyage?.streams) return setting;
  const messages = [...foreseen, ...streamMessages(voyage.streams, voyage, seed, trial).map(withoutStream)];
  return { ...setting, problem: { ...problem, messages } };
}

function calmLinks(setting: Setting, disturbances: readonly Disturbance[]): Calm {
  const { problem, voyage, errors, radios } = setting;
  if (!voyage || isCertain(errors)) return { problem, signals: new Signals(problem, radios, setting) };
  const sailed = shipsStray(errors)
    ? withTracks(voyage, ({ track }, j) =>
        deviatedTrack(track, disturbances[j].deviation, disturbances[j].stretch, voyage.startMs),
      )
    : voyage;
  const isRough = Boolean(errors.fading || errors.shadowing);
  const everyLink = withRadios(sailed, (radio) => ({ minRateBps: 0, ...(isRough && withLinksInOutage(radio)) }));
  const calm = voyageProblem(everyLink);
  return { problem: calm, signals: new Signals(calm, radios, { voyage: everyLink }) };
}

/**
 * A link under a table's first threshold has no rate, but shadowing or a fade can lift it over. A token scheme keeps
 * it listed until its true rate is worked out, which is done with the real table.
 */
function withLinksInOutage({ modem }: Radio): Partial<Radio> {
  const spec = modemSpec(modem);
  if (!("table" in spec)) return {};
  return { modem: { table: [{ snrDb: spec.table[0].snrDb - 30, efficiency: 1e-9 }, ...spec.table] } };
}
