import { kindOf, type Scheduled, type UsedLink, usedLinks } from "../analysis/used-links";
import type { Problem } from "../model/problem";
import { category, rowAxis, rowsHeightPx, slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { shortText } from "./text";
import { COLORS, ROLE } from "./theme";

/** One link, used without a pause from the start of `slot` for `slots` slots. */
export interface Run {
  readonly from: string;
  readonly to: string;
  readonly slot: number;
  slots: number;
}

/** Past this many bars, the names of their other ends would be most of the figure's size. */
const MOST_NAMED_RUNS = 2000;
/** A link holds its subcarrier however small its η, so it must show. */
const LEAST_DRAWN_ETA = 0.1;
/** Past this many slots, a share of one is under a pixel or two, and whole slots are drawn. */
const MOST_SLOTS_WITH_SHARES = 150;

export function runsOf(problem: Problem, links: readonly UsedLink[]): Run[] {
  const runs: Run[] = [];
  const latest = new Map<string, Run>();
  for (const { from, to, slot, eta, toStation } of links) {
    const share = problem.slots > MOST_SLOTS_WITH_SHARES || eta > 0.995 ? 1 : Math.max(eta, LEAST_DRAWN_ETA);
    // A station receives from several ships at once.
    const key = toStation ? from : to;
    const run = latest.get(key);
    if (run?.from === from && run.to === to && run.slot + run.slots === slot) {
      run.slots += share;
    } else {
      runs.push({ from, to, slot, slots: share });
      latest.set(key, runs[runs.length - 1]);
    }
  }
  return runs;
}

/** Horizontal bars on a slot axis, in the row of one end of each run. */
export function runBars(runs: readonly Run[], end: "from" | "to", extra: Attributes): Attributes {
  return {
    type: "bar",
    orientation: "h",
    y: runs.map((run) => category(run[end])),
    base: runs.map((run) => run.slot - 0.5),
    x: runs.map((run) => Number(run.slots.toFixed(2))),
    ...extra,
  };
}

/**
 * Plots when each ship receives and sends. A bar fills η, the share of its slot in which the link sends.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.linkTimeline(result));
 * ```
 */
export function linkTimeline(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOfSchedule("Link timeline", result, options, () => {
    const links = usedLinks(result);
    const [direct, relayed, uplinks] = (["downlink", "relay", "uplink"] as const).map((kind) =>
      runsOf(
        result.problem,
        links.filter((link) => kindOf(link) === kind),
      ),
    );
    const named = direct.length + uplinks.length + 2 * relayed.length <= MOST_NAMED_RUNS;
    const bars = (name: string, color: string, runs: Run[], end: "from" | "to"): Attributes => {
      const hover = named && { hovertext: runs.map((run) => `${shortText(run.from)} → ${shortText(run.to)}`) };
      return runBars(runs, end, {
        name,
        marker: { color },
        width: 0.7,
        hoverinfo: named ? "text" : "y+name",
        ...hover,
      });
    };
    const data = [
      ...(direct.length > 0 || uplinks.length === 0
        ? [bars("Receives from a station", ROLE.station, direct, "to")]
        : []),
      ...(uplinks.length > 0 ? [bars("Sends to a station", ROLE.uplink, uplinks, "from")] : []),
      bars("Receives from a ship", ROLE.relay, relayed, "to"),
      { ...bars("Sends to a ship", COLORS.ink, relayed, "from"), width: 0.3 },
    ];
    const ids = result.problem.ships.map((ship) => ship.id);
    const layout = {
      height: rowsHeightPx(ids.length),
      barmode: "overlay",
      showlegend: true,
      // A fourth entry takes the legend to a second line.
      ...(data.length > 3 && { margin: { t: 52 } }),
      xaxis: slotAxis(result.problem),
      yaxis: rowAxis("Ship", ids, { showgrid: ids.length <= 50 }),
    };
    return { data, layout };
  });
}
