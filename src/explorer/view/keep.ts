// The ways to keep what was found: a pin, the scenario, the schedule and the address.
import { stringify } from "yaml";
import { scheduleLines } from "../../formats/schedule-csv";
import { addressOf, readAddress } from "../address";
import { draftIn } from "../changes";
import { type State, UNCHANGED } from "../data";
import { shownValue } from "../readings";
import { valueText } from "./controls";
import { button, fill, html } from "./dom";
import type { Store } from "./store";

export type Say = (text: string) => void;

export function keepButtons(store: Store, say: Say): HTMLElement[] {
  const { source, data } = store;
  const pin = button("Pin", () => store.pin(store.state), "pin");
  const save = button("Save schedule", () => download("schedule.csv", [...scheduleLines(store.plan!.result!)]), "save");
  const reset = button("Reset", () => store.change(UNCHANGED), "reset");
  pin.disabled = save.disabled = true;
  pin.title = "Keep this state to compare with";
  store.on(["state", "solved", "plan"], () => {
    pin.disabled = store.isBusy || store.error !== undefined;
    save.disabled = pin.disabled || store.plan?.result?.energyJ === undefined;
  });
  const changers = data.controls.length > 0 || data.movesStations ? [pin, reset] : [];
  if ("problem" in source) return [...changers, save];
  const yaml = (): string =>
    stringify(draftIn(source, store.state).scenario, { lineWidth: 0, aliasDuplicateObjects: false });
  return [...changers, button("Copy YAML", () => void copy(yaml(), say), "copy"), save];
}

/** What differs from the pinned state, and the way back to it. */
export function pinnedPanel(store: Store): HTMLElement {
  const text = html("p");
  const back = button("Go back", () => store.change(store.pinned!.state));
  const unpin = button("Unpin", () => store.pin(undefined));
  const panel = html(
    "section",
    { class: "card pinned", hidden: true },
    html("h2", {}, "Since the pin"),
    text,
    back,
    unpin,
  );
  store.on(["state", "pinned"], () => {
    panel.hidden = !store.pinned;
    if (store.pinned) fill(text, differences(store, store.pinned.state).join("; ") || "Nothing has changed yet.");
  });
  return panel;
}

function differences({ data, source, state, stations }: Store, pinned: State): string[] {
  const before = pinned.stations ?? data.stations;
  return [
    ...data.controls.flatMap((control) => {
      const [old, now] = [pinned, state].map((one) => valueText(control, shownValue(source, one, control)));
      return old === now ? [] : `${control.label} ${old} → ${now}`;
    }),
    ...stations.flatMap(({ id, latDeg, lonDeg }) => {
      const old = before.find((site) => site.id === id);
      return !old ? `${id} added` : old.latDeg !== latDeg || old.lonDeg !== lonDeg ? `${id} moved` : [];
    }),
    ...before.filter(({ id }) => stations.every((site) => site.id !== id)).map(({ id }) => `${id} removed`),
  ];
}

/** Browsers refuse a page that rewrites its address on every move of a slider. */
const ADDRESS_AFTER_MS = 150;

/** Starts from the state, pin and method in the page's address, and keeps the two alike. */
export function followAddress(store: Store, say: Say): void {
  let timer: number | undefined;
  const write = (): void => {
    const method = store.method === "paper" ? "three-step" : undefined;
    history.replaceState(null, "", `#${addressOf(store.state, { pinned: store.pinned?.state, method })}`);
  };
  const read = (): void => {
    const { state, pinned, method, ignored } = readAddress(location.hash, store.data);
    if (ignored.length > 0) say(`This part of the address does not fit, and is ignored: ${ignored.join(", ")}`);
    store.change(state);
    store.showMethod(method ? "paper" : "joint");
    store.pin(pinned);
  };
  read();
  addEventListener("hashchange", read);
  store.on(["state"], () => {
    clearTimeout(timer);
    timer = window.setTimeout(write, ADDRESS_AFTER_MS);
  });
  store.on(["solved"], () => !store.isBusy && timer !== undefined && write());
  store.on(["pinned", "method"], write);
}

function download(name: string, parts: string[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function copy(text: string, say: Say): Promise<void> {
  // A sandboxed frame is often refused the clipboard, but may still use the older command.
  const copyByCommand = (): boolean => {
    const supply = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", supply);
    return isCopied;
  };
  const isCopied = await Promise.resolve()
    .then(() => navigator.clipboard.writeText(text))
    .then(() => true, copyByCommand);
  if (!isCopied) download("scenario.yaml", [text]);
  say(
    isCopied
      ? "The scenario is copied. Save it as a .yaml file to solve it anywhere."
      : "The clipboard is closed to this page, so the scenario is saved as a file.",
  );
}
