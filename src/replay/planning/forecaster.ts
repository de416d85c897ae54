import { voyageProblem } from "../../scenario/links/voyage-problem";
import { slotTimeMs } from "../../scenario/voyage/timeline";
import type { Voyage } from "../../scenario/voyage/voyage";
import { findLink, type Links } from "../../model/links";
import { noted } from "../../model/notes";
import { shipInWindow } from "../../model/window";
import type { Problem, Ship } from "../../model/problem";
import { shipIndex } from "../../model/roles";
import type { Past, ShipReport } from "../past";
import { pathKey, withRates } from "../rates";
import type { Setting } from "../setting";
import { Signals, type BandRadio } from "../signals";
import { deadReckonedTrack, deviatedTrack, recentFixes, withTracks } from "../tracks";
import { shipsStray, type ErrorModel } from "../uncertainty";
import { fadesPerSlot } from "../world/fading";

/** A measurement further from the forecast than this many standard deviations is a misplaced lobe, not shadowing. */
const MOST_SIGMAS = 2.5;
const DB_PER_NEPER = 10 / Math.LN10;

/** The links of the slot that starts now are those from `first` up to `end`. Their believed rates may be 0. */
export interface LinksNow {
  readonly links: Links;
  readonly first: number;
  readonly end: number;
  readonly rateOf: (link: number) => number;
}

/** A stretch of the voyage, whose slot 0 is the voyage's `firstSlot`. */
interface Span {
  readonly problem: Problem;
  readonly signals: Signals;
  readonly firstSlot: number;
}

/** What the planner believes. It knows the timetable and the statistics of the errors, but none of their draws. */
export class Forecaster {
  /** The forecast before the voyage starts. It lacks the messages that are not foreseen. */
  readonly prior: Problem;
  /** Whether orders name messages. `prior` cannot tell, since it may have none. */
  readonly hasMessages: boolean;
  readonly priorSignals: Signals;
  readonly errors: ErrorModel;
  readonly radios: readonly BandRadio[];
  private readonly voyage?: Voyage;

  constructor({ problem, hasMessages, foreseen, voyage, shannonProblem, errors, radios }: Setting) {
    this.hasMessages = hasMessages;
    this.errors = errors;
    this.radios = radios;
    // Recorded tracks are the future, so under dead reckoning only their state at the start is kept.
    this.voyage =
      voyage && errors.isDeadReckoned
        ? deadReckoned(
            voyage,
            voyage.ships.map((ship) => ({ fixes: recentFixes(ship, voyage.startMs) })),
          )
        : voyage;
    const forecast = this.voyage === voyage ? problem : voyageProblem(this.voyage!);
    // The notes count the messages to come.
    this.prior = foreseen ? { ...forecast, messages: foreseen, ...noted([]) } : forecast;
    this.priorSignals = new Signals(this.prior, radios, { voyage: this.voyage, shannonProblem });
  }

  /** The problem that remains: the slots from now on, the real buffers, and the links as they now look. */
  remaining(past: Past): Problem {
    const whole = this.withReportedTracks(past.reports, 0, this.prior.slots);
    const rest = withRates(whole.problem, this.believedRates(whole, past), past.slot);
    return { ...rest, ships: rest.ships.map((ship, j) => withRealBuffers(ship, this.prior.ships[j], past, j)) };
  }

  /** The links from now up to `endSlot`, as they now look. */
  ahead(past: Past, endSlot: number): Problem {
    const span = this.withReportedTracks(past.reports, Math.max(0, past.slot - 1), endSlot);
    return withRates(span.problem, this.believedRates(span, past), past.slot - span.firstSlot, endSlot - past.slot);
  }

  now(past: Past): LinksNow {
    const span = this.withReportedTracks(past.reports, Math.max(0, past.slot - 1), past.slot + 1);
    const { links } = span.problem;
    const [first, end] = [0, 1].map((ahead) => links.slotStart[past.slot - span.firstSlot + ahead]);
    return { links, first, end, rateOf: this.believedRates(span, past) };
  }

  private believedRates(span: Span, past: Past): (link: number) => number {
    const { links, slotSeconds } = span.problem;
    if (!this.errors.shadowing && !this.errors.dropout) return (link) => links.rateBps[link];
    const shadowsDb = this.shadowsDb(span, past);
    const memorySlots = (this.errors.shadowing?.seconds ?? 1) / slotSeconds;
    const silentSlots = Math.ceil((this.errors.dropout?.seconds ?? 0) / slotSeconds);
    const isOff = (node: number, slot: number): boolean =>
      slot <
      (past.reports[shipIndex(this.prior, node)]?.silentSinceSlot ?? -Infinity) +
        Math.min(silentSlots, this.prior.slots);
    return (link) => {
      const [slot, from, to, band] = [
        span.firstSlot + links.slot[link],
        links.from[link],
        links.to[link],
        links.band[link],
      ];
      if (isOff(from, slot) || isOff(to, slot)) return 0;
      const shadowDb = (shadowsDb.get(pathKey(from, to, band)) ?? 0) * Math.exp((past.slot - 1 - slot) / memorySlots);
      return span.signals.rateAfterGain(link, shadowDb);
    };
  }

  /** At least the slots from `firstSlot` up to `endSlot`, with the ships where their reports put them. */
  private withReportedTracks(reports: readonly ShipReport[], firstSlot: number, endSlot: number): Span {
    const { voyage, errors } = this;
    if (!voyage || !(errors.isDeadReckoned || shipsStray(errors)))
      return { problem: this.prior, signals: this.priorSignals, firstSlot: 0 };
    const reported = errors.isDeadReckoned
      ? deadReckoned(voyage, reports)
      : withTracks(voyage, ({ track }, j) => deviatedTrack(track, reports[j].deviation!));
    // The shadowing that the planner knows is drawn forward from slot 0.
    const first = voyage.channel.shadowing ? 0 : firstSlot;
    const slots = endSlot - first;
    const ships = reported.ships.map((ship) => shipInWindow(ship, first, slots));
    // A stretch is for its links alone. Every message stays in it, since the messages decide whether there are uplinks.
    const stations = reported.stations.map((station) => ({ ...station, battery: undefined }));
    const messages = reported.messages?.map((message) => ({ ...message, releaseSlot: 0, deadlineSlot: slots - 1 }));
    const stretch = { ...reported, startMs: slotTimeMs(voyage, first, 0), slots, stations, ships, messages };
    const problem = voyageProblem(stretch);
    return { problem, signals: new Signals(problem, this.radios, { voyage: stretch }), firstSlot: first };
  }

  /** Each path's shadowing in the last slot: how far its measurement was off, less the share that is fading. */
  private shadowsDb({ problem: { links, slotSeconds }, signals, firstSlot }: Span, past: Past): Map<number, number> {
    const { radios, errors } = this;
    const shadowsDb = new Map<number, number>();
    if (!errors.shadowing) return shadowsDb;
    const { sigmaDb } = errors.shadowing;
    const ricianK = errors.fading?.ricianK;
    const fadeVariance = ricianK === undefined ? 0 : (2 * ricianK + 1) / (ricianK + 1) ** 2;
    const trust =
      sigmaDb ** 2 / (sigmaDb ** 2 + (DB_PER_NEPER ** 2 * fadeVariance) / fadesPerSlot(errors, slotSeconds));
    for (const { from, to, band, rateBps, snr = radios[band].law.snr(rateBps) } of past.measurements) {
      const link = findLink(links, past.slot - 1 - firstSlot, from, to, undefined, band);
      if (link < 0) continue;
      const offDb = trust * DB_PER_NEPER * Math.log(snr / signals.snr(link));
      shadowsDb.set(pathKey(from, to, band), Math.max(-MOST_SIGMAS * sigmaDb, Math.min(offDb, MOST_SIGMAS * sigmaDb)));
    }
    return shadowsDb;
  }
}

function deadReckoned(voyage: Voyage, reports: readonly ShipReport[]): Voyage {
  const endMs = slotTimeMs(voyage, voyage.slots, 0);
  return withTracks(voyage, ({ id }, j) => deadReckonedTrack(id, reports[j].fixes!, endMs));
}

/** A ship has one upload, so what it carries for others waits with its own if that is not ready yet. */
function withRealBuffers(
  ship: Ship,
  { uploadBits = 0, uploadSlot = 0 }: Ship,
  { slot, heldBits }: Past,
  j: number,
): Ship {
  const dueBits = heldBits.up[j] + (uploadSlot > slot ? uploadBits : 0);
  return { ...ship, initialBits: heldBits.down[j], ...((dueBits > 0 || uploadBits > 0) && { uploadBits: dueBits }) };
}
