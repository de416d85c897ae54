import { fromDb } from "../../model/math";
import { quantityText } from "../../text/units";
import { prefixed } from "../../text/wording";
import { clamped, type Control, type Slider, type Value, valueOf, withValue } from "../data";
import { idleReason, scaleOf, shownValue } from "../readings";
import { fill, html, set } from "./dom";
import type { Store } from "./store";

export function controlsPanel(store: Store): HTMLElement {
  const { controls } = store.data;
  const rows = (isSlider: boolean): HTMLElement[] =>
    controls.filter(({ kind }) => (kind === "slider") === isSlider).map((control) => controlRow(store, control));
  const attributes = { class: "card controls", "aria-label": "Controls", hidden: controls.length === 0 };
  return html("section", attributes, ...rows(true), html("div", { class: "choices" }, ...rows(false)));
}

export function valueText(control: Control, value: Value): string {
  if (control.kind === "slider") return `${Number(Number(value).toFixed(1))}${control.unit.replace(/^\w/, " $&")}`;
  return control.kind === "switch" ? (value ? "on" : "off") : String(value);
}

function controlRow(store: Store, control: Control): HTMLElement {
  const id = `control-${control.key}`;
  const label = html("label", { for: id }, control.label);
  const choose = (value: Value): void => store.change(withValue(store.state, control, value));
  const whenChanged = (show: (value: Value) => void): void =>
    store.on(["state", "pinned"], () => show(valueOf(store.state, control)));

  if (control.kind === "choice") {
    const select = html("select", { id }, ...control.choices.map((choice) => html("option", {}, choice)));
    select.onchange = () => choose(select.value);
    whenChanged((value) => (select.value = String(value)));
    return html("div", { class: "choice" }, label, select);
  }
  if (control.kind === "switch") {
    const box = html("input", { id, type: "checkbox" });
    box.onchange = () => choose(box.checked);
    whenChanged((value) => (box.checked = Boolean(value)));
    return html("div", { class: "switch" }, box, label);
  }
  return sliderRow(store, control, label);
}

function sliderRow(store: Store, control: Control & Slider, label: HTMLLabelElement): HTMLElement {
  const { source } = store;
  const input = html("input", { id: label.htmlFor, type: "range", step: control.step });
  const [reading, pin] = [html("span", { class: "reading" }), html("span", { class: "pin-mark" })];
  input.oninput = () => {
    const { factor, offset } = scaleOf(source, store.state, control);
    // Rounded, so that the way back to the start leaves no change behind.
    const value = Number(((input.valueAsNumber - offset) / factor).toPrecision(12));
    store.change(withValue(store.state, control, clamped(value, control.min, control.max)));
  };
  store.on(["state", "pinned", "plan"], () => {
    const { factor, offset } = scaleOf(source, store.state, control);
    const [min, max] = [Math.ceil(factor * control.min + offset), Math.floor(factor * control.max + offset)];
    const shareOf = (value: Value): number => clamped((Number(value) - min) / (max - min), 0, 1);
    const value = shownValue(source, store.state, control);
    const idle = store.plan && idleReason(control, store.plan.problem, isRelaying(store));
    const [text, aside] = [valueText(control, value), idle ?? asideText(control, Number(value))];
    set(input, { min, max, disabled: idle !== undefined, "aria-valuetext": text, style: `--share:${shareOf(value)}` });
    input.value = String(value);
    fill(reading, aside && html("span", {}, aside), html("strong", {}, text));
    const pinned = store.pinned && shownValue(source, store.pinned.state, control);
    set(pin, { hidden: pinned === undefined || pinned === value, style: `--share:${shareOf(pinned ?? min)}` });
  });
  return html("div", { class: "slider" }, label, reading, input, pin);
}

function isRelaying({ source, state }: Store): boolean {
  return (state.values.relaying ?? ("problem" in source || source.settings.relays)) !== false;
}

/** The same value in the other unit that people think in. */
function asideText({ unit, wholeBits }: Slider, value: number): string | undefined {
  if (wholeBits) return prefixed((wholeBits * value) / 800, "B");
  return unit === "dBm" ? quantityText(Number(fromDb(value - 30).toPrecision(2)), "W") : undefined;
}
