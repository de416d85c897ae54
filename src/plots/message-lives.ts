// What becomes of each message: when it moves, and through which nodes.
import { type MessageTotals, messageOfPath, totalsByMessage } from "../analysis/delivery";
import { type TracedPath, tracedPaths } from "../analysis/paths";
import { checkScheduled, kindOf, type Scheduled } from "../analysis/used-links";
import type { Problem } from "../model/problem";
import { messagesOf, type WholeMessage } from "../model/traffic";
import { category, rowAxis, rowsHeightPx, slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { percent } from "./numbers";
import { chosen, titleOfSome } from "./panels";
import { plotText, shortText } from "./text";
import { COLORS, ROLE, seriesStyle, translucent } from "./theme";

/** What `plots.messageTimeline` and `plots.messageRoutes` take. */
export interface MessagesOptions extends PlotOptions {
  /** Ids of the messages to show. Each plot says which it shows by default. */
  readonly messages?: readonly string[];
}

const MOST_ROWS = 36;
/** In a paper's column, a longer id takes several lines, and there is room for half as many rows. */
const LONGEST_ONE_LINE_ID = 24;
const MOST_ROUTES = 4;
const NO_MESSAGES = "There is no message to show.";

const FATES = {
  whole: { name: "Delivered", color: COLORS.pale },
  part: { name: "In part", color: translucent(COLORS.purple, 0.4) },
  none: { name: "Lost", color: translucent(ROLE.alert, 0.8) },
};

const HOPS = {
  downlink: { name: "From a station", color: ROLE.station, symbol: "triangle-down" },
  relay: { name: "Between ships", color: ROLE.relay, symbol: "circle" },
  uplink: { name: "To a station", color: ROLE.uplink, symbol: "triangle-up" },
};

/**
 * A row for each message: a bar from its release to its deadline, which says whether it arrived, and a marker for each hop.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The messages to show, a title and a height. By default up to 36, spread evenly over the releases.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { targetGap: 0.02 });
 * const figure = plots.messageTimeline(result);
 * ```
 */
export function messageTimeline(result: Scheduled, options: MessagesOptions = {}): Figure {
  checkScheduled(result);
  const all = messagesOf(result.problem).sort((a, b) => a.releaseSlot - b.releaseSlot);
  const messages = options.messages ? chosen(all, options.messages, "message", "messages") : evenlySpread(all);
  return plotOfSchedule(
    titleOfSome("Lives of messages", messages.length, all.length, "messages"),
    result,
    options,
    () => {
      if (messages.length === 0) return NO_MESSAGES;
      const ids = messages.map(({ id }) => id);
      const rows = totalsByMessage(result).filter(({ message }) => ids.includes(message));
      const hops = tracedPaths(result).flatMap(({ path, hops }) => {
        const message = messageOfPath(path);
        return ids.includes(message) ? hops.map((hop) => ({ ...hop, message })) : [];
      });
      const lives = Object.entries(FATES).map(([fate, { name, color }]) => {
        const own = rows.filter((row) => fateOf(row) === fate);
        return {
          ...lifeBars(
            own,
            own.map(({ message }) => message),
          ),
          name,
          marker: { color },
          width: 0.7,
          hovertext: own.map((row) => `${endsText(row)}: ${percent(row.deliveredBits / row.bits)} delivered`),
          hoverinfo: "y+text",
        };
      });
      const markers = Object.entries(HOPS).map(([kind, { name, color, symbol }]) => {
        // Several paths of one message may share a hop.
        const own = [
          ...new Map(
            hops.filter((hop) => kindOf(hop) === kind).map((hop) => [`${hop.link} ${hop.message}`, hop]),
          ).values(),
        ];
        return {
          type: "scatter",
          mode: "markers",
          name,
          x: own.map(({ slot }) => slot),
          y: own.map(({ message }) => category(message)),
          marker: { color, symbol, size: kind === "relay" ? 6 : 8 },
          cliponaxis: false,
          hovertext: own.map((hop) => `Slot ${hop.slot}: ${endsText(hop)}`),
          hoverinfo: "text",
        };
      });
      const data = [...lives, ...markers].filter((trace: Attributes) => trace.y.length > 0);
      const layout = {
        height: rowsHeightPx(ids.length),
        barmode: "overlay",
        showlegend: true,
        ...(data.length > 4 && { margin: { t: 52 } }),
        xaxis: slotAxis(result.problem),
        yaxis: rowAxis("Message", ids),
      };
      return { data, layout };
    },
  );
}

/** Horizontal bars from each message's release to its deadline, in the rows with these names. */
export function lifeBars(
  lives: readonly Pick<WholeMessage, "releaseSlot" | "deadlineSlot">[],
  rows: readonly string[],
): Attributes {
  return {
    type: "bar",
    orientation: "h",
    base: lives.map(({ releaseSlot }) => releaseSlot - 0.5),
    x: lives.map(({ releaseSlot, deadlineSlot }) => deadlineSlot + 1 - releaseSlot),
    y: rows.map(category),
  };
}

/**
 * The routes of a few messages through the nodes and through time. A level stretch is a wait, and a slope is a hop.
 * A message that is split has a line for each part.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The messages to show, a title and a height. By default 4, with the longest routes that differ.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { targetGap: 0.02 });
 * const figure = plots.messageRoutes(result, { messages: ["waves:Outer:1", "chart"] });
 * ```
 */
export function messageRoutes(result: Scheduled, options: MessagesOptions = {}): Figure {
  checkScheduled(result);
  const { problem } = result;
  const all = messagesOf(problem);
  const traced = result.failure ? [] : tracedPaths(result);
  const messages = chosen(all, options.messages ?? longestRoutes(traced, all), "message", "messages");
  return plotOfSchedule(titleOfSome("Routes", messages.length, all.length, "messages"), result, options, () => {
    if (messages.length === 0) return options.messages ? NO_MESSAGES : "No message is sent.";
    const shore = shoreName(problem);
    const routes = messages.map((message) =>
      traced.filter(({ path }) => messageOfPath(path) === message.id).map((one) => stopsOf(one, message, shore)),
    );
    const visited = new Set([...routes.flat(2).map(({ place }) => place), ...messages.map(({ from = shore }) => from)]);
    const places = [shore, ...problem.ships.map(({ id }) => id)].filter((place) => visited.has(place));
    const data = messages.map(({ id, from = shore, releaseSlot, deadlineSlot }, k) => {
      const unsent = [releaseSlot - 0.5, deadlineSlot + 0.5].map((time) => ({ place: from, time }));
      const stops = (routes[k].length > 0 ? routes[k] : [unsent]).flatMap((route) => [...route, undefined]);
      const { color, dash, symbol } = seriesStyle(k);
      return {
        type: "scatter",
        mode: "lines+markers",
        name: plotText(id),
        x: stops.map((stop) => stop?.time ?? null),
        y: stops.map((stop) => (stop ? category(stop.place) : null)),
        line: { color, dash, width: 2 },
        marker: { color, symbol, size: 6 },
        cliponaxis: false,
        hoverinfo: "y+name",
      };
    });
    const axes = { xaxis: slotAxis(problem), yaxis: rowAxis("Node", places, { showgrid: true }) };
    return { data, layout: { height: 60 + rowsHeightPx(places.length), showlegend: true, ...axes } };
  });
}

/** Where a part of a message is, at each moment at which it starts or stops moving. */
function stopsOf(
  { hops, isDelivered }: TracedPath,
  message: WholeMessage,
  shore: string,
): { place: string; time: number }[] {
  const stops = hops.flatMap(({ from, to, fromStation, toStation, slot }) => [
    { place: fromStation ? shore : from, time: slot - 0.5 },
    { place: toStation ? shore : to, time: slot + 0.5 },
  ]);
  const stranded = isDelivered ? [] : [{ place: stops.at(-1)!.place, time: message.deadlineSlot + 0.5 }];
  return [{ place: stops[0].place, time: message.releaseSlot - 0.5 }, ...stops, ...stranded];
}

/** Messages whose routes differ come first, and among those the ones with the most hops. */
function longestRoutes(traced: readonly TracedPath[], messages: readonly WholeMessage[]): string[] {
  const known = new Set(messages.map(({ id }) => id));
  const ranked = [...traced].sort((a, b) => b.hops.length - a.hops.length || b.path.bits - a.path.bits);
  const routes = new Set<string>();
  const distinct = ranked.filter(
    ({ hops }) => routes.size < routes.add(JSON.stringify([hops[0].from, ...hops.map(({ to }) => to)])).size,
  );
  const ids = new Set([...distinct, ...ranked].map(({ path }) => messageOfPath(path)));
  return [...ids].filter((id) => known.has(id)).slice(0, MOST_ROUTES);
}

/** The name of the stations' row, which no ship has. */
function shoreName({ stations, ships }: Problem): string {
  return stations.length === 1 || ships.some(({ id }) => id === "Shore") ? stations[0].id : "Shore";
}

function evenlySpread(messages: readonly WholeMessage[]): WholeMessage[] {
  const areLong = messages.some(({ id }) => id.length > LONGEST_ONE_LINE_ID);
  const length = Math.min(messages.length, areLong ? MOST_ROWS / 2 : MOST_ROWS);
  return Array.from({ length }, (_, k) => messages[Math.floor((k * messages.length) / length)]);
}

function fateOf({ completedSlot, deliveredBits }: MessageTotals): keyof typeof FATES {
  return completedSlot !== undefined ? "whole" : deliveredBits > 0 ? "part" : "none";
}

function endsText({ from = "shore", to = "shore" }: { from?: string; to?: string }): string {
  return `${shortText(from)} → ${shortText(to)}`;
}
