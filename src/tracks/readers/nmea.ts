import { forEachLine, type Text } from "../../files/text";
import { certain, type Readings } from "../../files/time-column";
import { dateFromOrder } from "../columns/row-times";
import { parseDegrees } from "../coordinates";
import { FixStore } from "../fix-store";
import type { Intake } from "../intake";
import { LONE_ID } from "../unnamed";
import { decodeAis, nmeaChecksum } from "./ais-message";
import type { Stamps } from "./nmea-clocks";
import { MessageParts, TagGroups, type Assembled } from "./nmea-parts";
import { clockIn, gatehouseTime, gpsTimeMs, stampIn, tagTime } from "./nmea-time";
import { Timing } from "./nmea-timing";

/** A sentence with its checksum, or an AIS sentence that a logger has saved whole but without one. */
const SENTENCE =
  /(?:[!$]|(?<![^\s\\,;"])(?=[A-Z]{2}VD))(?:([A-Z][A-Z\d]{3,5},[^*!$\\]*)\*([\dA-Fa-f]{2})|([A-Z]{2}VD[MO],\d,\d,\d?,\w?,[0-W`-w]+,[0-5])(?![\w*]))/g;

export async function readNmea(text: Text, intake: Intake): Promise<void> {
  const log = new NmeaLog(text.name, intake);
  await forEachLine(text, (line, lineNumber) => log.readLine(line, lineNumber));
  log.end();
}

/** A receiver's log of AIS messages or, if it has none, a GPS unit's log of its own position. */
class NmeaLog {
  private line = 0;
  private hasAis = false;
  private aisLines = 0;
  private hasSoundAis = false;
  /** From a line of its own, for the message that follows. */
  private announced?: Readings;
  private readonly ownFixes = new FixStore();
  private readonly addDate = dateFromOrder(false);
  private readonly groups = new TagGroups();
  private readonly timing: Timing;
  private readonly parts = new MessageParts((line) =>
    this.intake.tally.drop("corrupt", { place: `${this.name}, line ${line}` }, "a message lacks one of its parts"),
  );

  constructor(
    private readonly name: string,
    private readonly intake: Intake,
  ) {
    this.timing = new Timing(name, intake);
  }

  get place(): string {
    return `${this.name}, line ${this.line}`;
  }

  readLine(line: string, lineNumber: number): void {
    this.line = lineNumber;
    const { tally, times } = this.intake;
    if (!this.hasSoundAis && /VD[MO],/.test(line)) this.aisLines++;
    const sentences = [...line.matchAll(SENTENCE)];
    if (sentences.length === 0) {
      if (/^[\s,;]*(#|$)/.test(line)) return;
      const isCut = /[!$]|VD[MO]/.test(line);
      const tag = isCut ? undefined : tagTime(line, times, this);
      if (this.groups.of(line, tag) && !isCut) return;
      this.announce(isCut ? undefined : (tag ?? stampIn(line, times, this)));
      // A logger's own remarks are no loss.
      const reason = isCut || /\*[\dA-F]{2}\b/.test(line) ? "corrupt" : "other-message";
      if (!this.announced) tally.drop(reason, this, "no whole NMEA sentence");
    }
    let from = 0;
    for (const [k, { 0: sentence, 1: body, 2: checksum, 3: bareBody, index }] of sentences.entries()) {
      const before = line.slice(from, index);
      from = index + sentence.length;
      if (body && nmeaChecksum(body) !== parseInt(checksum, 16)) {
        this.announced = undefined;
        tally.drop("corrupt", this, "wrong checksum");
      } else this.readSentence((body ?? bareBody).split(","), before, line.slice(from, sentences[k + 1]?.index));
    }
  }

  end(): void {
    this.parts.abandon();
    this.timing.end();
    const { intake, ownFixes } = this;
    const where = { place: this.name };
    if (this.hasAis) return intake.tally.drop("other-message", where, "the receiver's own GPS", ownFixes.count);
    if (this.aisLines > 0 && !this.hasSoundAis && ownFixes.count > 0) {
      intake.doubts.push("No AIS sentence could be read, so the only ship is the receiver itself.");
    }
    ownFixes.replay((id, timeMs, latDeg, lonDeg) => {
      if (intake.admits(latDeg, lonDeg, where))
        intake.add(intake.unnamed.called(id), [timeMs, timeMs], latDeg, lonDeg, where);
    });
  }

  private announce(time: Readings | undefined): void {
    this.announced = time;
    this.carry(time);
  }

  private carry(time: Readings | undefined): void {
    if (time && time[0] === time[1]) this.timing.tick("carried", { line: this.line, timeMs: time[0] });
  }

  private readSentence(fields: string[], before: string, after: string): void {
    const { times } = this.intake;
    const tag = tagTime(before, times, this);
    const group = this.groups.of(before, tag);
    if (fields[0] === "PGHP") return fields[1] === "1" ? this.announce(gatehouseTime(fields)) : undefined;
    if (!/VD[MO]$/.test(fields[0])) return this.readGps(fields);
    // Some loggers put their time inside the sentence, as a further field.
    const tail = fields.length > 7 ? `${fields.slice(7)},${after}` : after;
    const stamps: Stamps = {
      tag,
      before: stampIn(before, times, this),
      after: stampIn(tail, times, this) ?? tagTime(after, times, this),
      announced: this.announced,
    };
    this.announced = undefined;
    const dated = tag ?? stamps.before ?? stamps.after;
    this.carry(dated);
    const clock = dated ? undefined : (clockIn(before) ?? clockIn(tail));
    stamps.undated = clock === undefined ? undefined : certain(Date.parse(`${this.addDate(clock, "")}Z`));
    if (fields.length < 6) return this.intake.tally.drop("corrupt", this, "too few fields for an AIS sentence");
    const message = this.parts.add(fields, stamps, group, this.line);
    if (message) this.readMessage(message);
  }

  private readGps(fields: string[]): void {
    const timeMs = /RMC$|ZDA$/.test(fields[0]) ? gpsTimeMs(fields) : NaN;
    if (!Number.isNaN(timeMs)) this.timing.tick("gps", { line: this.line, timeMs });
    if (!fields[0].endsWith("RMC")) return this.intake.tally.drop("other-message", this, fields[0]);
    // A receiver indoors has no fix of its own, and that is no loss to the ships that it hears.
    if (fields[2] !== "A") return this.intake.tally.drop(this.hasAis ? "other-message" : "no-position", this);
    if (Number.isNaN(timeMs)) return this.intake.tally.drop("no-time", this);
    const [latDeg, lonDeg] = [parseDegrees(fields[3] + fields[4], "lat"), parseDegrees(fields[5] + fields[6], "lon")];
    this.ownFixes.add(LONE_ID, timeMs, latDeg, lonDeg, this);
  }

  private readMessage({ payload, stamps, group }: Assembled): void {
    const { intake, line } = this;
    const message = decodeAis(payload);
    if (message.kind === "corrupt") return intake.tally.drop("corrupt", this, "the message is cut short or garbled");
    this.hasSoundAis = true;
    if (message.kind === "not-a-ship") {
      const { utcMs: timeMs, mmsi: source } = message;
      // A stamped report belongs to a stream that has a better clock.
      const isStamped = stamps.tag ?? stamps.before ?? stamps.after ?? stamps.announced;
      if (timeMs && !isStamped) this.timing.tick("station", { line, timeMs, source });
      return intake.tally.drop("not-a-ship", this, message.mmsi);
    }
    if (message.mmsi && message.name) intake.setName(message.mmsi, message.name);
    if (message.kind === "other") return intake.tally.drop("other-message", this);
    this.hasAis = intake.traits.idsAreMmsis = true;
    const { mmsi, latDeg, lonDeg, second, isCoarse } = message;
    if (!intake.admits(latDeg, lonDeg, this)) return;
    intake.statedSpeeds.add(latDeg, lonDeg, message.speedKnots ?? NaN);
    this.timing.add({ mmsi, latDeg, lonDeg, second, isCoarse, line, times: stamps, group });
  }
}
