import type { Result } from "../../model/result";
import { bottlenecks } from "../../plots/bottlenecks";
import { diagnosisSentences } from "../../schedulers/joint/diagnosis/failure";
import { counted, someIds } from "../../text/wording";
import { valueOf, withValue } from "../data";
import { chart } from "./chart";
import { button, fill, html } from "./dom";
import { withShipNames } from "./plan";
import type { Store } from "./store";

/** What can be served and the bottlenecks, in a few lines, with a way back to a state that has a schedule. */
export function failureSummary(store: Store): HTMLElement[] {
  const { joint, state } = store.solved!;
  const { diagnosis, message } = withShipNames(joint!).failure!;
  if (!diagnosis) return [html("p", {}, message)];
  const { servedShare, bindingShips, bindingSlots, unreachableShips } = diagnosis;
  const limits = [
    ...(bindingShips.length > 0 ? [someIds(bindingShips)] : []),
    ...(bindingSlots.length > 0 ? [`the subcarriers in ${counted(bindingSlots.length, "slot")}`] : []),
  ];
  const served = html("strong", {}, `${Math.floor(100 * servedShare)}%`);
  const parts: HTMLElement[] = [
    html(
      "p",
      {},
      "The share of their data that all ships can get at once is ",
      served,
      ".",
      limits.length > 0 && ` ${unreachableShips ? "Out of reach" : "Bottlenecks"}: ${limits.join("; ")}.`,
    ),
  ];
  const slider = store.data.controls.find(({ key }) => key === "demand");
  if (slider?.kind !== "slider") return parts;
  const fitting = slider.step * Math.floor((servedShare * Number(valueOf(state, slider))) / slider.step);
  const lower = (): void => store.change(withValue(store.state, slider, fitting));
  return fitting >= slider.min ? [...parts, button(`Lower it to ${fitting}%`, lower)] : parts;
}

/** The whole diagnosis, as the library words and draws it. */
export function diagnosisPanel(store: Store): HTMLElement {
  const message = html("ul");
  const figure = chart(store, "The ships, slots and radios that limit what can be served", () => {
    const joint = store.solved?.joint;
    return joint?.failure?.diagnosis && bottlenecks(withShipNames(joint), { title: "" });
  });
  const panel = html(
    "section",
    { class: "card diagnosis", hidden: true },
    html("h2", {}, "Diagnosis"),
    message,
    figure,
  );
  store.on(["solved"], () => {
    const failure = store.solved?.joint?.failure;
    // It stays while the next state is solved, so that the page does not jump under a slider.
    if (failure || !store.isBusy) panel.hidden = !failure;
    if (failure) fill(message, ...sentencesOf(store.solved!.joint!).map((sentence) => html("li", {}, sentence)));
  });
  return panel;
}

function sentencesOf(result: Result): string[] {
  const { problem, failure } = withShipNames(result);
  const { message, diagnosis, shortfalls } = failure!;
  // The message's first sentence names no ship.
  return diagnosis
    ? [message.split(/(?<=\.) /)[0], ...diagnosisSentences(problem, { diagnosis, shortfalls })]
    : [message];
}
