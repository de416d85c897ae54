import { SaxesParser } from "saxes";
import { checkLimit } from "../../files/limits";
import { pieces, type Text } from "../../files/text";
import { parseDegrees } from "../coordinates";
import type { Intake } from "../intake";
import { LONE_ID } from "../unnamed";

const POINTS = ["trkpt", "rtept", "wpt"];
/** What a GPS unit calls a track until its owner names it. */
const DEFAULT_NAME = /^(track|route|active log|current track|new track|untitled|unnamed)[\W\d_]*$/i;

/** Reads GPX 1.0 and 1.1. Each track or route is a ship, known by its name. Waypoints count only if there is neither. */
export async function readGpx(text: Text, intake: Intake): Promise<void> {
  const parser = new SaxesParser();
  const where = {
    get place() {
      return `${text.name}, line ${parser.line}`;
    },
  };
  const open: string[] = [];
  const waypoints: (typeof point)[] = [];
  let point = { latDeg: NaN, lonDeg: NaN, time: "" };
  let [id, content, paths, unparsedBytes, isInPoint] = ["", "", 0, 0, false];

  // With a handler, the parser carries on after a fault, so a file that a GPS unit never closed still loads.
  let isFaulty = false;
  parser.on("error", (error) => {
    if (!isFaulty)
      intake.tally.note(
        `${where.place}: The XML is faulty (${error.message.replace(/^[\d:]+ /, "")}). Points may be missing.`,
      );
    isFaulty = true;
  });
  parser.on("opentag", ({ name, attributes }) => {
    const tag = name.slice(name.indexOf(":") + 1).toLowerCase();
    checkLimit("nesting", open.push(tag), text.name);
    [content, unparsedBytes] = ["", 0];
    if (tag === "trk" || tag === "rte") [id, paths] = ["", paths + 1];
    if (tag === "rte") intake.traits.mayBeTimetable = true;
    if (!POINTS.includes(tag)) return;
    if (isInPoint) intake.tally.drop("corrupt", where, "a point is not closed");
    isInPoint = true;
    point = {
      latDeg: parseDegrees(attributes.lat ?? "", "lat"),
      lonDeg: parseDegrees(attributes.lon ?? "", "lon"),
      time: "",
    };
  });
  parser.on("text", (piece) => (content += piece));
  parser.on("cdata", (piece) => (content += piece));
  parser.on("closetag", () => {
    const [tag, parent] = [open.pop()!, open.at(-1)!];
    const name = tag === "name" && (parent === "trk" || parent === "rte") ? content.trim() : "";
    if (name !== "") id = DEFAULT_NAME.test(name) ? intake.unnamed.called(name) : name;
    if (tag === "time" && POINTS.includes(parent)) point.time = content.trim();
    if (!POINTS.includes(tag) || !isInPoint) return;
    isInPoint = false;
    if (tag === "wpt") waypoints.push(point);
    else intake.addRecord(id || intake.unnamed.called(`track-${paths}`), point.time, point.latDeg, point.lonDeg, where);
  });

  for await (const piece of pieces(text)) {
    checkLimit("lineBytes", unparsedBytes, where.place);
    unparsedBytes += piece.length;
    parser.write(parser.position === 0 ? piece.trimStart() : piece);
  }
  if (isInPoint) intake.tally.drop("corrupt", where, "a point is not closed");
  parser.close();
  const file = { place: text.name };
  if (paths > 0) intake.tally.drop("other-message", file, "a waypoint", waypoints.length);
  else
    for (const { time, latDeg, lonDeg } of waypoints)
      intake.addRecord(intake.unnamed.called(LONE_ID), time, latDeg, lonDeg, file);
}
