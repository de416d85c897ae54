// The explorer's page: it puts the parts together, and starts the worker.
import { isWarning, noteLine, notesOf } from "../../model/notes";
import { linkTimeline } from "../../plots/timeline";
import { counted, timeSpan } from "../../text/wording";
import {
  EXPLORER_FORMAT,
  type ExplorerData,
  READABLE_FORMATS,
  type ExplorerSource,
  UNCHANGED,
  upgradedSource,
} from "../data";
import { unpack } from "../pack";
import type { FrameMessage } from "../page";
import { paperApplies } from "../worker/messages";
import { chart } from "./chart";
import { controlsPanel } from "./controls";
import { button, fill, html, set } from "./dom";
import { energyPanel } from "./energy";
import { diagnosisPanel } from "./failure";
import { followCard, shipChooser } from "./follow";
import { followAddress, keepButtons, pinnedPanel, type Say } from "./keep";
import { mapView } from "./map/map";
import { Store } from "./store";
import { followTheme } from "./theme";
import { timelinePanel } from "./timeline";

/** The bundler fills it in from style.css. */
declare const STYLE: string;

const TOAST_MS = 5000;
const isFramed = "framed" in document.documentElement.dataset;

async function start(): Promise<void> {
  const stored = <Value>(id: string): Value => JSON.parse(document.getElementById(id)!.textContent!);
  const data = stored<ExplorerData>("data");
  if (!READABLE_FORMATS.includes(data.format)) {
    throw new Error(
      `It was saved as "${data.format}", and this Sealane reads "${EXPLORER_FORMAT}". Run its cell again.`,
    );
  }
  const store = new Store(data, upgradedSource(await unpack<ExplorerSource>(data.source)), stored<string>("worker"));
  const [toast, say] = toaster();
  const facts = html("p");
  const actions = html("div", { class: "actions" }, ...keepButtons(store, say), followTheme(store, isFramed));
  const page = html(
    "main",
    {},
    html("header", {}, html("div", {}, html("h1", {}, data.title), facts), actions),
    data.notes.length > 0 && html("div", { class: "notes" }, ...data.notes.map((note) => html("p", {}, note))),
    html("div", { class: "column" }, stage(store, say), timelinePanel(store), diagnosisPanel(store)),
    html("div", { class: "column" }, energyPanel(store), controlsPanel(store), followCard(store), pinnedPanel(store)),
    assumptions(store),
    toast,
  );
  document.body.append(page);
  store.on(["plan"], () => {
    const { ships, slots, slotSeconds, stations } = store.plan!.problem;
    const parts = [counted(ships.length, "ship"), `${counted(slots, "slot")} of ${timeSpan(slotSeconds)}`];
    fill(facts, [...parts, counted(stations.length, "station")].join(" · "));
  });
  if (isFramed) store.change(UNCHANGED);
  else followAddress(store, say);
}

/** The map, or the link timeline for a problem that has no positions. */
function stage(store: Store, say: Say): HTMLElement {
  const methods = (["joint", "paper"] as const).map((method) => {
    const choice = button(method === "paper" ? "three-step" : method, () => store.showMethod(method));
    store.on(["solved"], () =>
      set(choice, {
        "aria-pressed": String(store.method === method),
        hidden: !store.solved || !paperApplies(store.solved.problem),
      }),
    );
    return choice;
  });
  const tools = html(
    "div",
    { class: "tools" },
    html("div", { class: "segments", role: "group", "aria-label": "Schedule shown" }, ...methods),
    shipChooser(store),
  );
  const hasMap = !("problem" in store.source) || store.source.problem.geometry;
  const view = hasMap
    ? mapView(store, tools, say)
    : chart(
        store,
        "What each ship’s radio does in each slot",
        () => store.plan && linkTimeline(store.plan.scheduled, { title: "" }),
      );
  return html("section", { class: `card stage${hasMap ? "" : " plain"}` }, tools, view);
}

/** The defaults and warnings that the library would print. */
function assumptions(store: Store): HTMLElement {
  const [summary, list] = [html("summary"), html("ul")];
  const details = html("details", { hidden: true }, summary, list);
  let warningsShown = 0;
  store.on(["plan"], () => {
    const { problem, result } = store.plan!;
    const notes = notesOf({ ...result, problem });
    const warnings = notes.filter(isWarning).length;
    // A warning that is folded away goes unread. The reader may still close it, until there are more.
    if (warnings > warningsShown) details.open = true;
    warningsShown = Math.max(warningsShown, warnings);
    details.hidden = notes.length === 0;
    fill(summary, "What is assumed", warnings > 0 && ` (${counted(warnings, "warning")})`);
    fill(list, ...notes.map((note) => html("li", {}, noteLine(note))));
  });
  return details;
}

function toaster(): [HTMLElement, Say] {
  const toast = html("p", { class: "toast", role: "status" });
  let timer: number | undefined;
  const say: Say = (text) => {
    fill(toast, text);
    clearTimeout(timer);
    timer = window.setTimeout(() => fill(toast), TOAST_MS);
  };
  return [toast, say];
}

document.head.append(html("style", {}, STYLE));
start()
  .catch((error: Error) =>
    document.body.append(html("p", { role: "alert" }, `The explorer could not start. ${error.message}`)),
  )
  .then(() => {
    const tellHeight = (): void =>
      parent.postMessage({ heightPx: document.body.offsetHeight } satisfies FrameMessage, "*");
    if (isFramed) new ResizeObserver(tellHeight).observe(document.body);
  });
