import { totals } from "../../analysis/totals";
import type { Result } from "../../model/result";
import { comparison } from "../../plots/comparison";
import type { Figure } from "../../plots/figure";
import { COLORS } from "../../plots/theme";
import { percentText, quantityText } from "../../text/units";
import { paperApplies } from "../worker/messages";
import { chart } from "./chart";
import { fill, html, set } from "./dom";
import { failureSummary } from "./failure";
import type { Pinned, Store } from "./store";

/** The headline energy, the two methods against the bound, and how much of the relays and subcarriers is used. */
export function energyPanel(store: Store): HTMLElement {
  const energy = html("output", { id: "energy", "aria-labelledby": "energy-title" }, "…");
  const [status, change] = [html("p", { id: "status" }), html("p", { class: "change" })];
  const failure = html("div", { class: "failure", role: "status" });
  const meters = html("div", { class: "meters" });
  const bars = chart(store, "Bars that compare the two methods with the lower bound", () => comparisonFigure(store));
  const panel = html(
    "section",
    { class: "card energy" },
    html("h2", { id: "energy-title" }, "Energy"),
    html("div", { class: "headline" }, energy, change),
    status,
    html("div", { class: "body" }, bars, failure),
    meters,
  );

  store.on(["state", "solved", "pinned"], () => {
    const { solved, isBusy, error, pinned, method } = store;
    const best = error ? undefined : store.shown;
    const hasFailed = Boolean(error ?? solved?.joint?.failure);
    set(panel, { "data-busy": isBusy, "data-failed": hasFailed });
    // A screen reader then speaks the finished figure, and none of those on the way to it.
    set(energy, { "aria-busy": String(isBusy) });
    if (!isBusy) set(energy, { "data-joules": best?.energyJ, "data-bound-joules": best?.lowerBoundJ });
    const isCurrent = solved?.state === store.state;
    set(status, { "data-gap": isCurrent ? best?.gap : undefined });
    fill(energy, headlineOf(store));
    fill(status, error ? "This state could not be solved." : isCurrent ? statusText(store) : "Solving …");
    fill(change, ...(pinned ? changeFrom(pinned, method, best?.energyJ) : []));
    fill(failure, ...(error ? [html("p", {}, error)] : hasFailed ? failureSummary(store) : []));
  });
  store.on(["plan"], () => {
    const { relayShare, occupancy } = totals(store.plan!.scheduled);
    fill(meters, meter("Data relayed", relayShare, "relay"), meter("Spectrum in use", occupancy, "downlink"));
  });
  return panel;
}

export function headlineOf({ solved, error, shown, method }: Store): string {
  const isProved = solved?.joint?.status === "infeasible";
  if (error || solved?.[method]?.failure) return !error && isProved ? "Infeasible" : "No schedule";
  return shown?.energyJ === undefined ? "…" : quantityText(shown.energyJ, "J");
}

function statusText({ solved, shown, method, isBusy }: Store): string {
  const joint = solved?.joint;
  if (!shown || (isBusy && shown.failure)) return "Solving …";
  if (method === "joint" || (shown.failure && joint?.failure)) return jointStatus(joint ?? shown, isBusy);
  if (shown.failure) return "three-step found none, but joint did.";
  const extraShare = joint?.energyJ && !isBusy ? shown.energyJ! / joint.energyJ - 1 : undefined;
  return `three-step: verified${extraShare === undefined ? "" : `, ${Math.round(1000 * extraShare) / 10}% above joint`}.`;
}

function jointStatus(best: Result, isBusy: boolean): string {
  if (best.failure)
    return best.status === "infeasible"
      ? "Proved: no schedule serves every ship."
      : "None was found, though one may exist.";
  const gap = best.gap === undefined ? "" : `, within ${Math.max(Math.ceil(1e4 * best.gap), 1) / 100}% of the optimum`;
  if (isBusy) return `Verified${gap}. Improving …`;
  return best.status === "optimal" ? "Verified, and proved optimal." : `Verified${gap}.`;
}

/** A method is compared with itself. */
function changeFrom(pin: Pinned, method: Store["method"], energyJ?: number): (Node | string)[] {
  if (!pin.energyJ) return ["pinned: …"];
  const pinnedJ = pin.energyJ[method];
  if (pinnedJ === undefined) return ["pinned: no schedule"];
  const pinned = `pinned: ${quantityText(pinnedJ, "J")}`;
  if (energyJ === undefined || pinnedJ === 0) return [pinned];
  const percent = Math.round(1000 * (energyJ / pinnedJ - 1)) / 10;
  const [sign, kind] = percent < 0 ? ["−", "less"] : percent > 0 ? ["+", "more"] : ["±", "same"];
  return [html("strong", { class: kind }, `${sign}${Math.abs(percent)}%`), pinned];
}

function meter(label: string, share: number, kind: string): HTMLElement {
  const bar = html("span", { class: `bar ${kind}` }, html("span", { style: `width:${100 * share}%` }));
  return html("p", {}, label, html("strong", {}, percentText(Math.round(100 * share) / 100)), bar);
}

/**
 * The library's comparison, for a narrow column: each name and figure stands above its bar, and the bound has a bar
 * of its own. Its three rows keep their places while `joint` has no schedule yet.
 */
function comparisonFigure({ solved, error }: Store): Figure | undefined {
  const { paper, joint } = solved ?? {};
  const results = [paper, joint].filter((result) => result !== undefined);
  if (error || results.length === 0 || joint?.failure) return undefined;
  const { data, layout } = comparison(results, { title: "" });
  const bound = data.find(({ type }) => type !== "bar");
  const rows = results.map((result) => (result === paper ? 0 : 1));
  const texts = [
    paperApplies(results[0].problem) ? "…" : "plans one direction only",
    "…",
    joint?.lowerBoundJ === undefined ? "…" : quantityText(joint.lowerBoundJ, "J"),
  ];
  rows.forEach((row, k) => (texts[row] = layout.annotations[k].text));
  const annotations = ["The paper’s method", "joint", "Lower bound"].map((name, y) => {
    return { text: `<b>${name}</b>  ${texts[y]}`, x: 0, y, xanchor: "left", xshift: -1, yshift: 16, showarrow: false };
  });
  const bars = data
    .filter(({ type }) => type === "bar")
    .map((bar) => ({ ...bar, y: rows, hovertemplate: bar.hovertemplate.replace("%{y}: ", "") }));
  const boundBar = bound && {
    ...bars[0],
    x: [bound.x[0]],
    y: [2],
    marker: { color: COLORS.pale },
    name: "No schedule costs less",
  };
  return {
    data: [...bars, ...(boundBar ? [boundBar] : [])],
    layout: {
      font: layout.font,
      height: 122,
      margin: { l: 0, r: 0, t: 0, b: 0 },
      barmode: "stack",
      bargap: 0.68,
      hovermode: "closest",
      showlegend: false,
      xaxis: { visible: false, range: [0, layout.xaxis.range[1] / 1.36] },
      yaxis: { visible: false, range: [2.3, -0.7] },
      annotations,
    },
  };
}
